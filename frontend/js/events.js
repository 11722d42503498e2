// Turns DOM events on elements with data-* attributes into the events of package app.
import { isTextField, noteSubmitted, noteTyping, secureDrafts, takeUncommitted } from "./drafts.js";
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

/**
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @param {string} type
 * @returns {Record<string, unknown> | null} Its event, if Go listens for that.
 */
function report(field, type) {
  const element = owner(field, type);
  const checked = "checked" in field && field.checked;
  return element && { ...describe(element, type), name: field.name, value: field.value, checked };
}

/**
 * Tells Go of what was typed. It comes before every action, since that may read it.
 * @param {Element | null} [spared] A field that is still being typed in.
 */
function commit(spared = null) {
  if (morphing) return;
  for (const event of takeUncommitted(spared).map((field) => report(field, "change"))) if (event) send(event);
}

const clickable = "button, a, summary, label, [data-click]";

/**
 * @type {{element: Element | null, event?: object} | null} What the mouse is down on. A click does what its
 * button said when it was pressed, and until then nothing is committed, which could move the button away.
 */
let pressed = null;

/** @param {MouseEvent} event */
function onPress(event) {
  const { target } = event;
  // The tail of a double click on a button must neither select text nor take the focus.
  if (event.detail > 1 && firstClick.meaning) event.preventDefault();
  const element = owner(target, "click");
  const onButton = target instanceof Element && target.closest(clickable) && !target.closest("select");
  pressed =
    onButton && !isTextField(target)
      ? { element, event: element ? describe(element, "click") : undefined }
      : null;
}

function onRelease() {
  const press = pressed;
  setTimeout(() => {
    if (pressed !== press) return;
    pressed = null;
    commit(document.activeElement);
  });
}

/**
 * @param {EventTarget | null} target
 * @returns {string} What a click there does, or "" if nothing.
 */
function meaningOf(target) {
  const element = target instanceof Element ? target.closest("button, a, [data-click]") : null;
  return element ? `${element.id} ${element.getAttribute("data-click") ?? element.getAttribute("href")}` : "";
}

let firstClick = { meaning: "", x: 0, y: 0 };

/**
 * Reports whether a click is the tail of a double click, whose head has submitted a form or put something
 * else under the pointer.
 * @param {MouseEvent} event
 */
function isStray(event) {
  if (event.detail < 2) {
    firstClick = { meaning: meaningOf(event.target), x: event.clientX, y: event.clientY };
    return false;
  }
  const { meaning, x, y } = firstClick;
  const submits = event.target instanceof Element && event.target.closest("form button:not([type=button])");
  return meaning !== "" && (Boolean(submits) || meaning !== meaningOf(document.elementFromPoint(x, y)));
}

/** @param {Element} menu */
function closeMenu(menu) {
  if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus({ preventScroll: true });
  menu.removeAttribute("open");
}

/** @param {MouseEvent} event */
function onClick(event) {
  if (isStray(event)) {
    event.preventDefault();
    return;
  }
  const element = owner(event.target, "click");
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (element || !event.composedPath().includes(menu)) closeMenu(menu);
  }
  if (owner(event.target, "prints")) window.print();
  if (!element) return;
  const click = (pressed?.element === element && pressed.event) || describe(element, "click");
  commit();
  if (send({ ...click, ...modifiers(event) })) event.preventDefault();
}

/** @param {Event} event An input or a change. */
function onField(event) {
  const field = /** @type {HTMLInputElement} */ (event.target);
  const [told, files] = [report(field, event.type), [...(field.files ?? [])]];
  if (isTextField(event.target)) {
    if (event.type === "input" || field.value !== field.defaultValue) noteTyping(field);
    if (event.type === "change") return onLeave();
  } else if (told) commit();
  if (told) send(told, files);
  // So that picking the same file again is a change.
  if (told && files.length > 0) field.value = "";
}

function onLeave() {
  if (!pressed) commit();
}

/** @param {ClipboardEvent} event */
function onPaste(event) {
  const told = isTextField(event.target) && report(event.target, "paste");
  if (!told || !send({ ...told, value: event.clipboardData?.getData("text/plain") })) return;
  event.preventDefault();
  // The paste has taken the place of anything typed there.
  for (const field of takeUncommitted(null)) field.value = field.defaultValue;
}

/** @param {SubmitEvent} event */
function onSubmit(event) {
  event.preventDefault();
  const element = owner(event.target, "submit");
  if (!(element instanceof HTMLFormElement)) return;
  const form = Object.fromEntries(new FormData(element, event.submitter));
  commit();
  noteSubmitted(element);
  send({ ...describe(element, "submit"), form });
}

/**
 * Has Page Down move on through a film or a series, where a slider would go down.
 * @param {KeyboardEvent} event
 */
function turnPage(event) {
  const [slider, direction] = [event.target, { PageDown: 1, PageUp: -1 }[event.key]];
  if (!direction || !(slider instanceof HTMLInputElement && slider.hasAttribute("data-scrubber"))) return;
  event.preventDefault();
  slider.valueAsNumber += direction * Math.ceil(Number(slider.max) / 10);
  slider.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * Clicks the button for undo or for redo. A text field that has something to undo keeps those keys.
 * @param {KeyboardEvent} event
 * @returns {boolean} Whether it did.
 */
function takeShortcut(event) {
  const name = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  const button = name && modifiers(event).ctrl && document.querySelector(`[data-shortcut=${name}]`);
  if (!button || (isTextField(event.target) && event.target.value !== "")) return false;
  event.preventDefault();
  commit();
  send(describe(button, "click"));
  return true;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const target = /** @type {Element} */ (event.target);
  const menu = target.closest("details.menu[open]");
  if (event.key === "Escape" && menu) return closeMenu(menu);
  if (event.key === "Enter" && !event.isComposing) commit();
  // The keys of a whole view work wherever the focus is.
  const element = owner(target, "key") ?? document.querySelector("#view > * > [data-key]");
  if (element) {
    const arg = owner(target, "arg")?.getAttribute("data-arg") ?? "";
    const tag = target.localName;
    if (send({ ...describe(element, "key"), ...modifiers(event), target: arg, key: event.key, tag })) {
      event.preventDefault();
      return;
    }
  }
  if (takeShortcut(event)) return;
  if ((event.key === "Enter" || event.key === " ") && target.matches("[data-click]:not(button, a, input)")) {
    event.preventDefault();
    send({ ...describe(target, "click"), ...modifiers(event) });
  }
  turnPage(event);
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
  commit();
  send(drop, [...event.dataTransfer.files]);
}

function onAddress() {
  commit();
  send({ type: "address", action: "app.address" });
}

function onHide() {
  commit();
  send({ type: "hide", action: "app.store" });
  secureWork();
  secureDrafts();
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
    ["mousedown", onPress],
    ["mouseup dragend contextmenu", onRelease],
    ["click", onClick],
    ["input change", onField],
    ["focusout", onLeave],
    ["paste", onPaste],
    ["submit", onSubmit],
    ["keydown", onKey],
    ["pointerover pointerout focusin focusout", onHover],
    ["pointerdown pointermove pointerup pointercancel", onPointer],
    ["dragover dragleave drop", onDrag],
    ["hashchange", onAddress],
    ["visibilitychange", () => document.hidden && onHide()],
    ["pagehide", onHide],
    ["beforeprint afterprint", onPrint],
    ["fullscreenchange", onFullScreen],
  ];
  for (const [types, handler] of handlers) {
    for (const type of types.split(" ")) window.addEventListener(type, handler);
  }
}
