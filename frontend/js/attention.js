// Keeps the keyboard's place, and brings what the user must see into sight.
import { isTextField } from "./drafts.js";

/** @param {Element} element */
const canHoldFocus = (element) => element.isConnected && !element.matches(":disabled");

/**
 * Call it before a morph.
 * @returns {() => void} Call that afterwards. If the focused element has gone, the focus moves to the
 * nearest of what was around it, and not to the top of the page.
 */
export function holdFocus() {
  /** @type {Element[]} */
  const around = [];
  for (let at = document.activeElement; at && at !== document.body; at = at.parentElement) around.push(at);
  return () => {
    const focused = document.activeElement;
    if (around.length === 0 || (focused && focused !== document.body && canHoldFocus(focused))) return;
    const heir = [document.getElementById(around[0].id), ...around].find(
      (element, i) =>
        element && canHoldFocus(element) && (i < 2 || element.matches("section, form, [tabindex]")),
    );
    if (!(heir instanceof HTMLElement || heir instanceof SVGElement)) return;
    if (heir.tabIndex < 0) heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  };
}

/** @type {WeakMap<Element, string | null>} What each alert said when it was last brought into sight. */
const announced = new WeakMap();

/** Scrolls to an error that is new, unless the user is typing and it does not answer a form that they sent. */
export function revealAlerts() {
  const field = isTextField(document.activeElement) ? document.activeElement : null;
  const card = field?.form?.closest("section, .card");
  for (const alert of document.querySelectorAll("[role=alert]")) {
    if (announced.get(alert) === alert.textContent) continue;
    announced.set(alert, alert.textContent);
    if (!field || card?.contains(alert)) alert.scrollIntoView({ block: "nearest" });
  }
}
