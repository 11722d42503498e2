// What lies along the foot of a map: its scale bar, and whom its data is from.
import { widthOf } from "./pens.js";

/**
 * @import { Pen } from "./pens.js"
 * @import { Head, View } from "./scene.js"
 */

/**
 * @param {Pen} pen
 * @param {View} view
 * @param {Head} head
 * @param {number} scale The pixels to a unit of places.
 * @returns {number[][]} The left end, the middle and the width of each part, for labels to keep clear of.
 */
export function drawMargin(pen, { width, height, colours }, { metres, credit }, scale) {
  const taken = [];
  const y = height - 13;
  if (metres > 0) {
    const most = (Math.min(110, width / 5) * metres) / scale;
    const power = 10 ** Math.floor(Math.log10(most));
    const length = ([5, 2].find((digit) => digit * power <= most) ?? 1) * power;
    const [left, right] = [12, 12 + (length * scale) / metres];
    const bar = [left, y - 4, left, y + 2, left, y + 2, right, y + 2, right, y + 2, right, y - 4];
    const text = length >= 1000 ? `${length / 1000} km` : `${Number(length.toPrecision(1))} m`;
    pen.lines({ colour: colours.surface, width: 4.5 }, bar);
    pen.lines({ colour: colours.ink, width: 1.5 }, bar);
    pen.text(text, right + 6, y, false);
    taken.push([left, y, right + widthOf(text, false)]);
  }
  if (credit) {
    const across = widthOf(credit, false);
    pen.text(credit, width - across - 10, y, false);
    taken.push([width - across - 10, y, across]);
  }
  return taken;
}
