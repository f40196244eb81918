/** The left panel's tabs. */
import { part } from "./dom.js";

const tabs = [...document.querySelectorAll<HTMLElement>('[role="tab"]')];
const panelOf = (tab: HTMLElement): string => tab.getAttribute("aria-controls") ?? "";

export function showTab(panel: string): void {
  for (const tab of tabs) {
    const chosen = panelOf(tab) === panel;
    tab.ariaSelected = `${chosen}`;
    tab.tabIndex = chosen ? 0 : -1;
    part("div", panelOf(tab)).hidden = !chosen;
  }
}

export function createTabs(): void {
  for (const [k, tab] of tabs.entries()) {
    tab.addEventListener("click", () => showTab(panelOf(tab)));
    tab.addEventListener("keydown", ({ key }) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!move) return;
      const next = tabs[(k + move + tabs.length) % tabs.length];
      next.click();
      next.focus();
    });
  }
  showTab("examples");
}
