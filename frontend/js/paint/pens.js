// One drawing goes to a canvas or to SVG, through a pen.
import { safeSVG } from "../safe.js";

/**
 * @typedef {{colour: string, width: number, opacity?: number, dashed?: boolean}} Stroke
 *
 * @typedef {object} Pen
 * @property {(stroke: Stroke, ends: number[]) => void} lines Four numbers for each line. One that starts where the last ended goes on from it.
 * @property {(colour: string, radius: number, centres: number[], opacity?: number) => void} dots
 * @property {(text: string, x: number, y: number, bold: boolean) => void} text From its left end and its middle.
 */

const family = "system-ui, Helvetica, Arial, sans-serif";
const fontSize = 12;
/** @param {boolean} bold */
const font = (bold) => `${bold ? 600 : 400} ${fontSize}px ${family}`;

/** Overlaps darken only between paths, and some programs fail on a very long one. */
const numbersPerPath = 256;

/**
 * @param {number[]} ends
 * @param {number} i Where a line's numbers begin.
 */
const goesOn = (ends, i) =>
  i > 0 && i < ends.length && ends[i] === ends[i - 2] && ends[i + 1] === ends[i - 1];

/** @param {OffscreenCanvas} canvas */
function contextOf(canvas) {
  // Software is quicker than a graphics card at many thin lines, and leaves the page's own alone.
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("the browser can't draw at this size");
  return context;
}

const ruler = contextOf(new OffscreenCanvas(1, 1));

/**
 * @param {string} text
 * @param {boolean} bold
 */
export function widthOf(text, bold) {
  ruler.font = font(bold);
  return ruler.measureText(text).width;
}

/**
 * @param {OffscreenCanvas} canvas
 * @param {number} ratio Its pixels to one of the drawing's.
 * @param {Record<string, string>} colours
 * @returns {Pen}
 */
export function canvasPen(canvas, ratio, colours) {
  const pen = contextOf(canvas);
  pen.fillStyle = colours.surface;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(ratio, ratio);
  Object.assign(pen, { lineJoin: "round", textBaseline: "middle" });
  return {
    lines({ colour, width, opacity = 1, dashed }, ends) {
      const lineCap = width * ratio > 2 && !dashed ? "round" : "butt";
      Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineCap });
      pen.setLineDash(dashed ? [2 * width, width] : []);
      for (let i = 0; i < ends.length; i += 4) {
        if (!goesOn(ends, i)) {
          pen.beginPath();
          pen.moveTo(ends[i], ends[i + 1]);
        }
        pen.lineTo(ends[i + 2], ends[i + 3]);
        if (!goesOn(ends, i + 4)) pen.stroke();
      }
    },
    dots(colour, radius, centres, opacity = 1) {
      Object.assign(pen, { fillStyle: colour, globalAlpha: opacity });
      for (let i = 0; i < centres.length; i += 2) {
        if (radius * ratio < 1.2) {
          pen.fillRect(centres[i] - radius, centres[i + 1] - radius, 2 * radius, 2 * radius);
          continue;
        }
        pen.beginPath();
        pen.arc(centres[i], centres[i + 1], radius, 0, 2 * Math.PI);
        pen.fill();
      }
    },
    text(text, x, y, bold) {
      pen.setLineDash([]);
      Object.assign(pen, { font: font(bold), globalAlpha: 1, lineWidth: 3 });
      Object.assign(pen, { strokeStyle: colours.surface, fillStyle: colours.ink });
      pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
    },
  };
}

/**
 * Spells a user's text for SVG.
 * @param {string} text
 */
function spell(text) {
  return safeSVG(text).replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/**
 * @param {string[]} elements Where it writes.
 * @param {Record<string, string>} colours
 * @returns {Pen}
 */
export function svgPen(elements, colours) {
  /** @param {number} x */
  const short = (x) => Math.round(100 * x) / 100;
  return {
    lines({ colour, width, opacity = 1, dashed }, ends) {
      const ending = dashed ? `stroke-dasharray="${2 * width} ${width}"` : `stroke-linecap="round"`;
      elements.push(
        `<g fill="none" stroke-linejoin="round" stroke="${colour}" stroke-width="${short(width)}" stroke-opacity="${short(opacity)}" ${ending}>`,
      );
      for (let first = 0; first < ends.length; first += numbersPerPath) {
        const part = ends.slice(first, first + numbersPerPath);
        const steps = part.map((x, i) =>
          i % 4 < 2 && goesOn(part, i - (i % 4)) ? "" : "M L "[i % 4] + short(x),
        );
        elements.push(`<path d="${steps.join("")}"/>`);
      }
      elements.push("</g>");
    },
    dots(colour, radius, centres, opacity = 1) {
      elements.push(`<g fill="${colour}" fill-opacity="${opacity}">`);
      for (let i = 0; i < centres.length; i += 2) {
        elements.push(
          `<circle cx="${short(centres[i])}" cy="${short(centres[i + 1])}" r="${short(radius)}"/>`,
        );
      }
      elements.push("</g>");
    },
    text(text, x, y, bold) {
      const at = `x="${short(x)}" y="${short(y + fontSize / 3)}"`;
      const face = `font-family="${family}" font-size="${fontSize}" font-weight="${bold ? 600 : 400}"`;
      const halo = `stroke="${colours.surface}" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`;
      elements.push(`<text ${at} ${face} fill="${colours.ink}" ${halo}>${spell(text)}</text>`);
    },
  };
}
