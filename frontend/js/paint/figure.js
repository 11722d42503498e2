// A drawing with its legend beneath, as a file.
import { Frame } from "./draw.js";
import { canvasPen, svgPen, widthOf } from "./pens.js";
import { canvasSize } from "./scene.js";

/**
 * @import { Pen } from "./pens.js"
 * @import { Entry, Scene, View } from "./scene.js"
 */

/** The width that the lettering is made for: about a page's. */
const width = 800;
const margin = 20;
const lineHeight = 20;
const sampleWidth = 30;

/**
 * Sets each key on a line of its own, or on more if it is long.
 * @param {Scene} scene
 * @param {boolean} cropped
 * @returns {{x: number, row: number, text: string, entry?: Entry}[]}
 */
function setLegend(scene, cropped) {
  const items = [];
  let row = -1;
  for (const { title, entries } of scene.head.legend ?? []) {
    items.push({ x: margin, row: ++row, text: title });
    let x = margin + widthOf(title, true) + 14;
    for (const entry of entries) {
      const length = sampleWidth + widthOf(entry.label, false);
      if (x + length > width - margin) [x, row] = [2 * margin, row + 1];
      items.push({ x, row, text: entry.label, entry });
      x += length + 14;
    }
  }
  if (cropped)
    items.push({ x: margin, row: ++row, text: "A detail. Counts and ranges are of the whole network." });
  return items;
}

/**
 * @param {Scene} scene
 * @param {View} view What is on the screen.
 * @param {boolean} svg Or else PNG.
 * @param {number} pixels Across.
 * @returns {Promise<Blob>}
 */
export async function figure(scene, view, svg, pixels) {
  const whole = (view.camera.zoom ?? 1) < 1.01; // wherever it has been dragged to
  const shape = whole ? scene.size[1] / scene.size[0] : view.height / view.width;
  const top = Math.round(width * Math.max(0.35, Math.min(shape, 1.1)));
  const frame = new Frame(scene, { ...view, camera: whole ? {} : view.camera, width, height: top });
  const cropped = frame.at.some((pixel, i) => pixel < 0 || pixel > (i % 2 ? top : width));
  const legend = setLegend(scene, cropped);
  const height = top + (legend.length > 0 ? margin + lineHeight * (legend[legend.length - 1].row + 1) : 0);
  const { colours } = view;

  /** @param {Pen} pen */
  function draw(pen) {
    frame.draw(pen);
    const band = height - top; // A line as wide as that covers what has spilt over.
    if (band > 0)
      pen.lines({ colour: colours.surface, width: band }, [
        -band,
        top + band / 2,
        width + band,
        top + band / 2,
      ]);
    for (const { x, row, text, entry } of legend) {
      const y = top + margin + lineHeight * row;
      pen.text(text, entry ? x + sampleWidth : x, y, !entry);
      if (!entry) continue;
      const [colour, ends] = [colours[entry.colour], [x + 2, y, x + sampleWidth - 8, y]];
      if (!entry.line) pen.dots(colour, entry.size * Math.max(frame.radius, 2.5), [x + sampleWidth / 2, y]);
      else if (entry.mark) pen.lines({ colour, width: entry.size, dashed: entry.dashed }, ends);
      else pen.lines({ colour, width: entry.size * frame.thickness }, ends);
    }
  }

  const ratio = pixels / width;
  if (!svg) {
    const canvas = new OffscreenCanvas(...canvasSize(pixels, height * ratio));
    draw(canvasPen(canvas, canvas.width / width, colours));
    return canvas.convertToBlob();
  }
  const elements = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${pixels}" height="${Math.round(height * ratio)}">`,
    `<rect width="${width}" height="${height}" fill="${colours.surface}"/>`,
  ];
  draw(svgPen(elements, colours));
  return new Blob([elements.join("\n"), "\n</svg>\n"]);
}
