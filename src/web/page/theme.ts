/** Light or dark: the system's choice, unless the user has made one. */
import { type Palette, paletteOf } from "../shared/palette.js";
import { part } from "./dom.js";

const STORED = "gyrosav-theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const choice = part("select", "theme");

export const isDark = (): boolean => (choice.value === "" ? system.matches : choice.value === "dark");
export const palette = (): Palette => paletteOf(isDark());

/** A browser that blocks storage throws at the mere mention of it. The choice then lasts for this visit. */
function withStorage(action: (storage: Storage) => void): void {
  try {
    action(localStorage);
  } catch {
    return;
  }
}

export function watchTheme(onChange: () => void): void {
  withStorage((storage) => {
    choice.value = storage.getItem(STORED) ?? "";
  });
  document.documentElement.dataset.theme = choice.value;
  system.addEventListener("change", onChange);
  choice.addEventListener("change", () => {
    withStorage((storage) => storage.setItem(STORED, choice.value));
    document.documentElement.dataset.theme = choice.value;
    onChange();
  });
}
