// Turns what is on the page into what Go rendered, keeping focus, typing and CSS transitions.
import { Idiomorph } from "idiomorph";
import { holdFocus, revealAlerts } from "./attention.js";
import { holdFields, isTextField } from "./drafts.js";
import { settle, whileMorphing } from "./events.js";

const callbacks = {
  /**
   * @param {Node} old
   * @param {Node} rendered
   */
  beforeNodeMorphed(old, rendered) {
    if (!(old instanceof Element && rendered instanceof Element)) return true;
    if (old.hasAttribute("data-foreign") && old.id === rendered.id) {
      // A library owns the children; only the attributes are Go's.
      for (const { name, value } of rendered.attributes) {
        if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      }
      return false;
    }
    if (isTextField(old) && isTextField(rendered) && old.defaultValue !== rendered.defaultValue) {
      old.defaultValue = rendered.defaultValue;
    }
    // Most of a page stays as it is, and the browser can tell far sooner than a morph can.
    return !old.isEqualNode(rendered) || old.matches(controls) || old.querySelector(controls) !== null;
  },
  /**
   * @param {string} name
   * @param {Element} element
   * @param {string} change "update" or "remove"
   */
  beforeAttributeUpdated(name, element, change) {
    if (name === "open") return !(element instanceof HTMLDetailsElement);
    if (name === "tabindex") return change !== "remove" || element !== document.activeElement;
    return !(name === "value" && isTextField(element));
  },
};

// Their state is not in their markup.
const controls = "select, option, input[type=checkbox], input[type=radio], input[type=range]";

/**
 * @param {string} id
 * @param {string} html The element with that id, whole.
 */
export function morph(id, html) {
  const target = document.getElementById(id);
  if (!target) return;
  const template = document.createElement("template");
  const inSVG = target instanceof SVGElement && target.ownerSVGElement !== null;
  template.innerHTML = inSVG ? `<svg>${html}</svg>` : html;
  const rendered = (inSVG ? template.content.firstElementChild : template.content)?.firstElementChild;
  if (!rendered) return;
  whileMorphing(() => {
    const [restoreFocus, restoreFields] = [holdFocus(), holdFields()];
    Idiomorph.morph(target, rendered, { callbacks });
    restoreFocus();
    restoreFields();
  });
  revealAlerts();
  settle();
}
