// Shows a scene in an element, and lets the user move about in it. A worker paints each view,
// and until it has, the last picture is stretched to stand in.
import { select } from "d3-selection";
import { zoom, zoomIdentity } from "d3-zoom";
import { startWorker } from "./assets.js";
import { send } from "./events.js";
import { coloursOf, fittingScale } from "./paint/scene.js";
import { colour, onTheme } from "./theme.js";

/** @import { Camera, View } from "./paint/scene.js" */

/** @type {Map<HTMLElement, Viewport>} */
const viewports = new Map();
onTheme(() => {
  for (const shown of viewports.values()) shown.repaint();
});

class Viewport {
  #element;
  #canvas = document.createElement("canvas");
  #worker = startWorker("paint-worker.js", "painter");
  /** @type {Map<number, {resolve: (value: any) => void, reject: (error: Error) => void}>} */
  #asked = new Map();
  #count = 0;
  #zoom = zoom().scaleExtent([0.5, 5000]).clickDistance(4);
  #resizing = new ResizeObserver(() => this.#resized());

  /** @type {Camera} */
  #camera = {};
  /** @type {[number, number] | undefined} Of the scene. */
  #size;
  /** @type {string[]} */
  #tokens = [];
  /** @type {Record<string, string> | undefined} */
  #colours;
  /** @type {{bitmap: ImageBitmap, view: View} | undefined} */
  #painted;
  #painting = false;
  #stale = false;
  #pointing = false;
  /** @type {PointerEvent | undefined} The last move that has not been looked at. */
  #pointer;
  /** @type {number | undefined} */
  #pointed;
  #touch = false;

  /** @param {HTMLElement} element Its data-scene is the action of the events "pick" and "camera", and if data-points is true of "point". */
  constructor(element) {
    this.#element = element;
    element.replaceChildren(this.#canvas);
    this.#worker.onmessage = ({ data: { id, value, error } }) => {
      if (error) this.#asked.get(id)?.reject(new Error(error));
      else this.#asked.get(id)?.resolve(value);
      this.#asked.delete(id);
    };
    this.#worker.onerror = () => {
      for (const { reject } of this.#asked.values()) reject(new Error("its worker failed"));
    };
    this.#zoom.on("zoom", ({ transform, sourceEvent }) => sourceEvent && this.#moved(transform));
    this.#zoom.on("end", ({ sourceEvent }) => sourceEvent && this.#tell("camera", this.#camera));
    select(/** @type {Element} */ (this.#canvas)).call(this.#zoom);
    this.#canvas.onclick = async (event) => this.#tell("pick", await this.#pick(event));
    this.#canvas.onpointerdown = ({ pointerType }) => {
      this.#touch = pointerType === "touch";
    };
    this.#canvas.onpointermove = (event) => {
      this.#pointer = event.buttons ? undefined : event;
      this.#point();
    };
    this.#resizing.observe(element);
  }

  /**
   * @param {string} op
   * @param {object} request
   * @param {Transferable[]} [transfer]
   * @returns {Promise<any>}
   */
  #ask(op, request, transfer = []) {
    this.#worker.postMessage({ ...request, op, id: ++this.#count }, transfer);
    return new Promise((resolve, reject) => this.#asked.set(this.#count, { resolve, reject }));
  }

  /**
   * @param {string} type
   * @param {object} value
   */
  #tell(type, value) {
    const action = this.#element.dataset.scene;
    if (action) send({ type, action, value: JSON.stringify(value) });
  }

  /** @param {MouseEvent} event */
  #pick({ offsetX, offsetY }) {
    return this.#ask("pick", { x: offsetX, y: offsetY, touch: this.#touch });
  }

  async #point() {
    const event = this.#pointer;
    if (!event || this.#pointing || this.#painting) return;
    [this.#pointing, this.#pointer] = [true, undefined];
    const points = this.#element.dataset.points === "true";
    const {
      name = "",
      node,
      edge,
    } = await (points ? this.#ask("point", { x: event.offsetX, y: event.offsetY }) : this.#pick(event));
    if (points && edge !== undefined && edge !== this.#pointed) this.#tell("point", { edge });
    this.#canvas.title = edge === undefined ? name : "";
    this.#canvas.style.cursor = (node ?? edge) === undefined ? "" : "pointer";
    [this.#pointing, this.#pointed] = [false, edge];
    this.#point();
  }

  /** @param {ArrayBuffer} packed */
  async load(packed) {
    this.#tokens = coloursOf(packed);
    this.#colours = undefined;
    this.#size = await this.#ask("load", { packed }, [packed]);
    await this.steer(this.#camera);
  }

  /** @param {boolean} [onPaper] In the light theme, whatever the page's. */
  #view(onPaper = false) {
    const read = () => Object.fromEntries(this.#tokens.map((token) => [token, colour(token, 1, onPaper)]));
    if (!onPaper) this.#colours ??= read();
    const { clientWidth: width, clientHeight: height } = this.#element;
    return { width, height, camera: this.#camera, colours: (onPaper ? read() : this.#colours) ?? {} };
  }

  /**
   * @param {View} view
   * @returns {{scale: number, left: number, top: number}} Where the origin of the places lies in it.
   */
  #origin({ width, height, camera: { x = 0, y = 0, zoom = 1 } }) {
    const scale = zoom * fittingScale(this.#size ?? [1, 1], width, height);
    return { scale, left: width / 2 - x * scale, top: height / 2 - y * scale };
  }

  /** @param {Camera} camera */
  steer(camera) {
    this.#camera = camera;
    const { left, top } = this.#origin(this.#view());
    const transform = zoomIdentity.translate(left, top).scale(camera.zoom ?? 1);
    this.#zoom.transform(select(/** @type {Element} */ (this.#canvas)), transform);
    return this.#refresh();
  }

  /** @param {import("d3-zoom").ZoomTransform} transform */
  #moved({ x, y, k }) {
    const view = { ...this.#view(), camera: { zoom: k } };
    const { scale, left, top } = this.#origin(view);
    this.#camera = { x: (left - x) / scale, y: (top - y) / scale, zoom: k };
    this.#refresh();
  }

  #resized() {
    if (this.#element.isConnected) {
      this.steer(this.#camera);
      return;
    }
    this.#resizing.disconnect();
    this.#worker.terminate();
    viewports.delete(this.#element);
  }

  repaint() {
    this.#colours = undefined;
    this.#refresh();
  }

  async #refresh() {
    this.#show();
    this.#stale = true;
    if (this.#painting) return;
    this.#painting = true;
    try {
      for (
        let view = this.#view();
        this.#stale && this.#size && Math.min(view.width, view.height) > 40;
        view = this.#view()
      ) {
        this.#stale = false;
        const bitmap = await this.#ask("paint", { view, ratio: devicePixelRatio });
        this.#painted?.bitmap.close();
        this.#painted = { bitmap, view };
        this.#show();
        this.#canvas.dataset.frames = String(Number(this.#canvas.dataset.frames ?? 0) + 1);
      }
    } finally {
      this.#painting = false;
      this.#point();
    }
  }

  #show() {
    const [view, pen] = [this.#view(), this.#canvas.getContext("2d", { willReadFrequently: true })];
    if (!this.#painted || !pen) return;
    const [width, height] = [view.width, view.height].map((side) => Math.round(side * devicePixelRatio));
    if (this.#canvas.width !== width || this.#canvas.height !== height)
      Object.assign(this.#canvas, { width, height });
    const [was, now] = [this.#origin(this.#painted.view), this.#origin(view)];
    const grown = now.scale / was.scale;
    const box = [
      now.left - was.left * grown,
      now.top - was.top * grown,
      this.#painted.view.width * grown,
      this.#painted.view.height * grown,
    ];
    const [left, top, across, down] = box.map((length) => Math.round(length * devicePixelRatio));
    pen.clearRect(0, 0, width, height);
    pen.drawImage(this.#painted.bitmap, left, top, across, down);
  }

  /**
   * @param {boolean} svg
   * @param {number} pixels
   * @returns {Promise<Blob>}
   */
  figure(svg, pixels) {
    return this.#ask("figure", { view: this.#view(true), svg, pixels });
  }
}

/**
 * @param {string} id
 * @returns {Viewport | undefined} That of the element, if it is on the page.
 */
export function viewportOf(id) {
  const element = document.getElementById(id);
  if (!element) return undefined;
  if (!viewports.has(element)) viewports.set(element, new Viewport(element));
  return viewports.get(element);
}
