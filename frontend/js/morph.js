// Turns what is on the page into what Go rendered, keeping focus, typing and CSS transitions.
import { Idiomorph } from "idiomorph";
import { settle, whileMorphing } from "./events.js";

/** @type {WeakSet<Node>} Fields whose rendered value is as before, so that what was typed stays. */
const typedIn = new WeakSet();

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
    if (isTextField(old) && isTextField(rendered)) {
      if (old.defaultValue === rendered.defaultValue) typedIn.add(old);
      else typedIn.delete(old);
      return true;
    }
    // Most of a page stays as it is, and the browser can tell far sooner than a morph can.
    return !old.isEqualNode(rendered) || old.matches(controls) || old.querySelector(controls) !== null;
  },
  /**
   * @param {string} name
   * @param {Element} element
   */
  beforeAttributeUpdated(name, element) {
    if (name === "open" && element instanceof HTMLDetailsElement) return false;
    return !(name === "value" && typedIn.has(element));
  },
};

// Their state is not in their markup.
const controls = "select, option, input[type=checkbox], input[type=radio], input[type=range]";

/**
 * @param {Element} element
 * @returns {element is HTMLInputElement | HTMLTextAreaElement}
 */
function isTextField(element) {
  return element.matches("textarea, input:not([type=checkbox], [type=radio], [type=range])");
}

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
  whileMorphing(() => Idiomorph.morph(target, rendered, { callbacks }));
  settle();
}
