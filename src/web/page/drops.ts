/** Files from a drop anywhere on the page, or from the Open button. */
import { part } from "./dom.js";

export function watchForFiles(onFiles: (files: File[]) => void): void {
  const picker = part("input", "picker");
  part("button", "open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    onFiles([...(picker.files ?? [])]);
    // So that choosing the same file again counts as a change.
    picker.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") onFiles([...event.dataTransfer.files]);
    });
  }
}
