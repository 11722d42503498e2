// Light, dark, or as the system has it; and the theme's colours for what draws on a canvas.

const key = "twoforest-theme-1";
const themes = new EventTarget();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
  themes.dispatchEvent(new Event("change")),
);

/** @returns {string} */
export function savedTheme() {
  try {
    return localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

/** @param {string} theme "light", "dark", or "" for the system's. */
export function applyTheme(theme) {
  document.documentElement.style.colorScheme = theme;
  themes.dispatchEvent(new Event("change"));
  // Where storage is blocked, the choice lasts as long as the tab.
  try {
    if (theme) localStorage.setItem(key, theme);
    else localStorage.removeItem(key);
  } catch {}
}

/** @param {() => void} changed */
export function onTheme(changed) {
  themes.addEventListener("change", changed);
}

/**
 * @param {string} token A custom property of tokens.css, without its dashes.
 * @param {number} [opacity]
 * @returns {string} The colour in the current theme, as rgba().
 */
export function colour(token, opacity = 1) {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.color = `var(--${token})`;
  const [red, green, blue] = getComputedStyle(probe).color.match(/[\d.]+/g) ?? [];
  probe.remove();
  return `rgba(${red}, ${green}, ${blue}, ${opacity})`;
}
