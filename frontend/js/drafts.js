// What the user has typed and Go has not been told. No redraw changes it.
//
// A field with data-change is a draft until it is committed. A field of a form is one until Go draws
// another value there, so it outlasts a visit elsewhere and a reload. Under data-input Go hears every
// keystroke, and there is no draft.
import { ifAllowed } from "./web-storage.js";

/**
 * @typedef {HTMLInputElement | HTMLTextAreaElement} TextField
 * @typedef {{value: string, drawn: string, submitted?: boolean}} Draft `drawn` is Go's value beneath it.
 */

const textFields = "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])";
const key = `twoforest-drafts-1:${location.pathname}`;

/** @type {Map<string, Draft>} Of the forms, by the field's id. */
const inForms = ifAllowed(() => new Map(JSON.parse(sessionStorage.getItem(key) ?? "[]"))) ?? new Map();
/** @type {Set<TextField>} */
const uncommitted = new Set();

/**
 * @param {unknown} target
 * @returns {target is TextField}
 */
export function isTextField(target) {
  return target instanceof Element && target.matches(textFields);
}

/** @param {TextField} field It has just been typed in. */
export function noteTyping(field) {
  if (field.closest("[data-change]")) uncommitted.add(field);
  else if (!field.closest("[data-input]"))
    inForms.set(field.id, { value: field.value, drawn: field.defaultValue });
}

/** @param {HTMLFormElement} form */
export function noteSubmitted(form) {
  for (const { id } of form.elements) {
    const draft = inForms.get(id);
    if (draft) draft.submitted = true;
  }
}

/**
 * Ends the drafts of the fields with data-change.
 * @param {Element | null} spared One that is still being typed in.
 * @returns {TextField[]} Those whose value Go must now be told.
 */
export function takeUncommitted(spared) {
  const fields = [...uncommitted].filter((field) => field !== spared);
  for (const field of fields) uncommitted.delete(field);
  return fields.filter((field) => field.isConnected);
}

/** @param {TextField} field */
function textOf(field) {
  if (uncommitted.has(field)) return field.value;
  const draft = inForms.get(field.id);
  if (draft && field === document.activeElement && !draft.submitted) draft.drawn = field.defaultValue;
  if (draft?.drawn === field.defaultValue) return draft.value;
  inForms.delete(field.id);
  return field.defaultValue;
}

/**
 * Call it before a morph, which may change only the fields' default values.
 * @returns {() => void} Call that afterwards, to give each field its text.
 */
export function holdFields() {
  const focused = isTextField(document.activeElement) ? document.activeElement : null;
  const { value, selectionStart, selectionEnd } = focused ?? {};
  return () => {
    for (const field of /** @type {NodeListOf<TextField>} */ (
      document.querySelectorAll(`#app :is(${textFields})`)
    )) {
      const text = textOf(field);
      if (field.value === text) continue;
      field.value = text;
      // A draft in a closed fold would be submitted unseen.
      if (text && inForms.has(field.id)) field.closest("details")?.setAttribute("open", "");
    }
    // Whoever had the text selected, as after Tab, is about to type over it.
    const selected = selectionStart !== selectionEnd || value === "";
    if (focused === document.activeElement && focused?.value !== value && selected) focused?.select();
  };
}

/** Call it when the page may be about to end. */
export function secureDrafts() {
  ifAllowed(() => sessionStorage.removeItem(key));
  if (inForms.size > 0) ifAllowed(() => sessionStorage.setItem(key, JSON.stringify([...inForms])));
}

export function clearDrafts() {
  inForms.clear();
  secureDrafts();
}
