// Turns DOM events on elements with data-* attributes into the events of package app.
import { secureWork } from "./storage.js";

/** @type {(json: string, files: File[]) => boolean} */
let dispatch = () => false;
let morphing = false;

/**
 * @param {Record<string, unknown>} event
 * @param {File[]} [files]
 * @returns {boolean} Whether Go asked to prevent the browser's own response.
 */
export function send(event, files = []) {
  // Removing a focused field fires events at once, while Go is still drawing.
  if (morphing) {
    queueMicrotask(() => send(event, files));
    return false;
  }
  return dispatch(JSON.stringify(event), files);
}

/** @param {() => void} change */
export function whileMorphing(change) {
  morphing = true;
  try {
    change();
  } finally {
    morphing = false;
  }
}

/**
 * @param {EventTarget | null} target
 * @param {string} kind
 */
function owner(target, kind) {
  return target instanceof Element ? target.closest(`[data-${kind}]`) : null;
}

/**
 * @param {Element} element
 * @param {string} kind
 * @param {string} [type]
 */
function describe(element, kind, type = kind) {
  return { type, action: element.getAttribute(`data-${kind}`), arg: element.getAttribute("data-arg") ?? "" };
}

/** @param {MouseEvent | KeyboardEvent} event */
function modifiers(event) {
  return { shift: event.shiftKey, ctrl: event.ctrlKey || event.metaKey, alt: event.altKey };
}

/** @param {MouseEvent} event */
function onClick(event) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (owner(event.target, "click") || !event.composedPath().includes(menu)) menu.removeAttribute("open");
  }
  if (owner(event.target, "prints")) window.print();
  const element = owner(event.target, "click");
  if (element && send({ ...describe(element, "click"), ...modifiers(event) })) event.preventDefault();
}

/** @param {Event} event An input or a change. */
function onField(event) {
  const element = owner(event.target, event.type);
  if (!element) return;
  const field = /** @type {HTMLInputElement} */ (event.target);
  const files = [...(field.files ?? [])];
  const state = { name: field.name, value: field.value, checked: field.checked };
  send({ ...describe(element, event.type), ...state }, files);
  // So that picking the same file again is a change.
  if (files.length > 0) field.value = "";
}

/** @param {SubmitEvent} event */
function onSubmit(event) {
  event.preventDefault();
  const element = owner(event.target, "submit");
  if (!(element instanceof HTMLFormElement)) return;
  send({ ...describe(element, "submit"), form: Object.fromEntries(new FormData(element, event.submitter)) });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const target = /** @type {Element} */ (event.target);
  const menu = target.closest("details.menu[open]");
  if (event.key === "Escape" && menu) {
    menu.removeAttribute("open");
    menu.querySelector("summary")?.focus();
    return;
  }
  const element = owner(target, "key");
  if (element) {
    const arg = owner(target, "arg")?.getAttribute("data-arg") ?? "";
    const tag = target.localName;
    if (send({ ...describe(element, "key"), ...modifiers(event), target: arg, key: event.key, tag })) {
      event.preventDefault();
      return;
    }
  }
  if ((event.key === "Enter" || event.key === " ") && target.matches("[data-click]:not(button, a, input)")) {
    event.preventDefault();
    send({ ...describe(target, "click"), ...modifiers(event) });
  }
}

/** @param {PointerEvent | FocusEvent} event */
function onHover(event) {
  const element = owner(event.target, "hover");
  if (!element || element === owner(event.relatedTarget, "hover")) return;
  send(describe(element, "hover", /over|in$/.test(event.type) ? "enter" : "leave"));
}

/** @type {Element | null} The element in which a pointer went down and has not come up. */
let dragged = null;

/** @param {PointerEvent} event */
function onPointer(event) {
  if (!event.isPrimary) return;
  const type = event.type.slice("pointer".length);
  if (type === "down" && event.button === 0) dragged = owner(event.target, "pointer");
  const element = dragged;
  if (!element) return;
  if (type === "up" || type === "cancel") dragged = null;
  const box = element.getBoundingClientRect();
  const toScreen = element instanceof SVGGraphicsElement ? element.getScreenCTM() : null;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
    (toScreen ? DOMMatrix.fromMatrix(toScreen) : new DOMMatrix().translate(box.x, box.y)).inverse(),
  );
  const under = owner(document.elementFromPoint(event.clientX, event.clientY), "arg");
  const target = under?.getAttribute("data-arg") ?? "";
  const touch = event.pointerType === "touch";
  if (send({ ...describe(element, "pointer", type), ...modifiers(event), x, y, target, touch })) {
    event.preventDefault();
  }
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.documentElement.classList.toggle("dropping", event.type === "dragover");
  if (event.type !== "drop") return;
  const element = owner(event.target, "drop");
  const drop = element ? describe(element, "drop") : { type: "drop", action: "source.file" };
  send(drop, [...event.dataTransfer.files]);
}

function onHide() {
  send({ type: "hide", action: "app.store" });
  secureWork();
}

/** @type {Element[]} The folds that were opened only for the printer. */
let unfolded = [];

/** @param {Event} event Before printing or after. */
function onPrint(event) {
  for (const fold of unfolded) fold.removeAttribute("open");
  const element = event.type === "beforeprint" ? document.querySelector("[data-print]") : null;
  if (element) send(describe(element, "print"));
  unfolded = [...(element?.querySelectorAll("details:not([open], .menu)") ?? [])];
  for (const fold of unfolded) fold.setAttribute("open", "");
}

let filling = false;

/** Fills the screen while an element asks for that. Where the browser refuses, the window will do. */
function settleFullScreen() {
  const wanted = document.querySelector("[data-fullscreen]") !== null;
  if (wanted && !filling) document.documentElement.requestFullscreen?.().catch(() => {});
  if (!wanted && filling && document.fullscreenElement) document.exitFullscreen().catch(() => {});
  filling = wanted;
}

function onFullScreen() {
  const element = document.querySelector("[data-fullscreen]");
  if (element && !document.fullscreenElement) send(describe(element, "fullscreen"));
}

const sightings = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      send(describe(target, "visible", isIntersecting ? "show" : "hide"));
    }
  },
  { rootMargin: "-15% 0px" },
);
/** @type {Set<Element>} */
const watched = new Set();

/** Brings the screen and the set of watched elements up to date after a morph. */
export function settle() {
  settleFullScreen();
  for (const element of watched) {
    if (element.isConnected && element.hasAttribute("data-visible")) continue;
    sightings.unobserve(element);
    watched.delete(element);
  }
  for (const element of document.querySelectorAll("[data-visible]")) {
    sightings.observe(element);
    watched.add(element);
  }
}

/** @param {typeof dispatch} receive */
export function listen(receive) {
  dispatch = receive;
  /** @type {[string, (event: any) => void][]} */
  const handlers = [
    ["click", onClick],
    ["input change", onField],
    ["submit", onSubmit],
    ["keydown", onKey],
    ["pointerover pointerout focusin focusout", onHover],
    ["pointerdown pointermove pointerup pointercancel", onPointer],
    ["dragover dragleave drop", onDrag],
    ["hashchange", () => send({ type: "address", action: "app.address" })],
    ["visibilitychange", () => document.hidden && onHide()],
    ["pagehide", onHide],
    ["beforeprint afterprint", onPrint],
    ["fullscreenchange", onFullScreen],
  ];
  for (const [types, handler] of handlers) {
    for (const type of types.split(" ")) window.addEventListener(type, handler);
  }
}
