// Light, dark, or as the system has it; and the theme's colours for what draws on a canvas.
import { ifAllowed } from "./web-storage.js";

const key = "twoforest-theme-1";
const themes = new EventTarget();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
  themes.dispatchEvent(new Event("change")),
);

/** @returns {string} */
export function savedTheme() {
  return ifAllowed(() => localStorage.getItem(key)) ?? "";
}

/** @param {string} theme "light", "dark", or "" for the system's. */
export function applyTheme(theme) {
  document.documentElement.style.colorScheme = theme;
  themes.dispatchEvent(new Event("change"));
  // Where storage is blocked, the choice lasts as long as the tab.
  ifAllowed(() => (theme ? localStorage.setItem(key, theme) : localStorage.removeItem(key)));
}

/** @param {() => void} changed */
export function onTheme(changed) {
  themes.addEventListener("change", changed);
}

/**
 * @param {string} token A custom property of tokens.css, without its dashes.
 * @param {number} [opacity]
 * @param {boolean} [onPaper] In the light theme, and not the current one.
 * @returns {string} The colour, as rgb() or rgba().
 */
export function colour(token, opacity = 1, onPaper = false) {
  const probe = document.body.appendChild(document.createElement("span"));
  if (onPaper) probe.style.colorScheme = "light";
  probe.style.color = `var(--${token})`;
  const [red, green, blue] = getComputedStyle(probe).color.match(/[\d.]+/g) ?? [];
  probe.remove();
  return opacity === 1 ? `rgb(${red}, ${green}, ${blue})` : `rgba(${red}, ${green}, ${blue}, ${opacity})`;
}
