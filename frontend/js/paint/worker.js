// Paints one scene, off the page's thread. Each message gets one reply, in order.
import { Frame } from "./draw.js";
import { figure } from "./figure.js";
import { canvasPen } from "./pens.js";
import { unpack } from "./scene.js";

/** @import { Scene, View } from "./scene.js" */

/** @type {Scene} */
let scene;
/** @type {Frame | undefined} The last that was painted. */
let frame;

const operations = {
  /** @param {{packed: ArrayBuffer}} request */
  load({ packed }) {
    scene = unpack(packed, scene);
    return scene.size;
  },
  /** @param {{view: View, ratio: number}} request */
  paint({ view, ratio }) {
    const canvas = new OffscreenCanvas(Math.round(view.width * ratio), Math.round(view.height * ratio));
    frame = new Frame(scene, view);
    frame.draw(canvasPen(canvas, ratio, view.colours));
    return canvas.transferToImageBitmap();
  },
  /** @param {{x: number, y: number, touch: boolean}} request */
  pick: ({ x, y, touch }) => frame?.pick(x, y, touch) ?? {},
  /** @param {{x: number, y: number}} request */
  point: ({ x, y }) => frame?.point(x, y) ?? {},
  /** @param {{view: View, svg: boolean, pixels: number}} request */
  figure: ({ view, svg, pixels }) => figure(scene, view, svg, pixels),
};

self.onmessage = async (/** @type {MessageEvent<any>} */ { data }) => {
  try {
    const value = await operations[/** @type {keyof typeof operations} */ (data.op)](data);
    self.postMessage({ id: data.id, value }, { transfer: value instanceof ImageBitmap ? [value] : [] });
  } catch (error) {
    self.postMessage({ id: data.id, error: /** @type {Error} */ (error).message });
  }
};
