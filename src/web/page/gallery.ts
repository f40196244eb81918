import { EXAMPLES, type Example } from "../../library/examples/examples.js";
import { element, part } from "./dom.js";

/** The comment that heads an example. */
const blurbOf = ({ text }: Example): string => (/^(#.*\n)*/.exec(text)?.[0] ?? "").replace(/^# ?/gm, "").trim();

/** Lists the examples. The function that it gives marks the one, if any, whose title a text has. */
export function createGallery(onChoose: (example: Example) => void): (text: string) => void {
  const buttons = EXAMPLES.map((example) =>
    element(
      "button",
      { type: "button", className: "example", name: example.name, onclick: () => onChoose(example) },
      element("b", {}, example.title),
      element("span", {}, blurbOf(example)),
    ),
  );
  part("div", "examples").append(...buttons);
  return (text) => {
    for (const [k, button] of buttons.entries()) button.ariaCurrent = `${text.includes(`"${EXAMPLES[k].title}"`)}`;
  };
}
