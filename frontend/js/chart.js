// Adapts a widget.Plot to uPlot.
import uPlot from "uplot";
import { send } from "./events.js";
import { colour } from "./theme.js";

/**
 * @typedef {(number | null)[]} Values
 * @typedef {{label: string, colour: string, x: number[], y: Values, low?: Values, high?: Values,
 *   dash?: number[], points?: boolean, noLine?: boolean}} Series
 * @typedef {{label: string, log?: boolean, time?: boolean, whole?: boolean, range?: [number, number]}} Axis
 * @typedef {{x: Axis, y: Axis, series: Series[], height: number, marker?: number, click?: string}} Plot
 */

const font = "12px system-ui, sans-serif";

/**
 * @param {number | null} value
 * @param {number} digits
 */
function format(value, digits) {
  if (value === null) return "";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return Number(value.toPrecision(digits)).toExponential();
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

/**
 * Powers of ten, with 2 and 5 between them while there is room. uPlot's own rule draws all nine and labels few.
 * @type {(plot: uPlot, axis: number, low: number, high: number) => number[]}
 */
function logTicks(_plot, _axis, low, high) {
  const decades = Math.log10(high / low);
  const ticks = [];
  for (let e = Math.floor(Math.log10(low)); e <= Math.log10(high); e += decades > 7 ? 2 : 1) {
    ticks.push(...(decades > 2.1 ? [1] : [1, 2, 5]).map((m) => Number(`${m}e${e}`)));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/**
 * @param {Axis} axis
 * @param {boolean} upright
 * @returns {uPlot.Axis}
 */
function axisOptions(axis, upright) {
  const line = { stroke: colour("rule"), width: 1 };
  /** @type {uPlot.Axis} */
  const options = { label: axis.label, font, labelFont: font, labelSize: 20, stroke: colour("muted") };
  Object.assign(options, { grid: line, ticks: { ...line, size: 4 } });
  if (!axis.time) options.values = (_plot, ticks) => ticks.map((tick) => format(tick, 10));
  if (axis.log) options.splits = logTicks;
  if (axis.log) options.filter = (_plot, ticks) => ticks;
  if (axis.whole)
    options.incrs = [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((e) => [1, 2, 5].map((m) => m * 10 ** e));
  if (upright) options.size = (_plot, labels) => 14 + 7 * Math.max(2, ...(labels ?? []).map((l) => l.length));
  else Object.assign(options, { size: axis.time ? 44 : 26, space: 70 });
  return options;
}

/**
 * @param {Axis} axis
 * @returns {uPlot.Scale}
 */
function scaleOptions(axis) {
  return { time: axis.time ?? false, distr: axis.log ? 3 : 1 };
}

/** One chart, which is rebuilt only when more than its numbers change. */
export class Chart {
  /** @type {uPlot | undefined} */
  #plot;
  /** @type {Plot | undefined} */
  #spec;
  #shape = "";
  #element;
  #resizing = new ResizeObserver(() => requestAnimationFrame(() => this.#plot?.setSize(this.#size())));

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
    this.#resizing.observe(element);
  }

  /** @param {Plot} spec */
  show(spec) {
    this.#spec = spec;
    const numbers = ["x", "y", "low", "high", "range"];
    const shape = JSON.stringify({ ...spec, marker: 0 }, (key, value) =>
      numbers.includes(key) && Array.isArray(value) ? 0 : value,
    );
    if (shape === this.#shape) {
      this.#plot?.setData(table(spec));
    } else {
      this.#shape = shape;
      this.rebuild();
    }
  }

  rebuild() {
    const spec = this.#spec;
    if (!spec) return;
    this.#plot?.destroy();
    const scales = { x: scaleOptions(spec.x), y: scaleOptions(spec.y) };
    if (spec.x.range) scales.x.range = () => this.#spec?.x.range ?? [0, 1];
    if (spec.y.range) scales.y.range = () => this.#spec?.y.range ?? [0, 1];
    const plot = new uPlot(
      {
        ...this.#size(),
        ...seriesOptions(spec),
        scales,
        axes: [axisOptions(spec.x, false), axisOptions(spec.y, true)],
        padding: [10, 24, 0, 0],
        tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
        cursor: { y: false, drag: { x: false }, points: { size: 6 } },
        hooks: { draw: [(drawn) => this.#drawMarker(drawn)] },
      },
      table(spec),
      this.#element,
    );
    plot.over.addEventListener("click", ({ offsetX }) => {
      if (spec.click) send({ type: "click", action: spec.click, x: plot.posToVal(offsetX, "x") });
    });
    this.#plot = plot;
  }

  destroy() {
    this.#resizing.disconnect();
    this.#plot?.destroy();
  }

  /** @returns {HTMLCanvasElement} The chart on paper, with a key below it. */
  picture() {
    const canvas = document.createElement("canvas");
    const pen = canvas.getContext("2d");
    if (!this.#plot || !this.#spec || !pen) return canvas;
    const { width, height } = this.#plot;
    const columns = Math.max(1, Math.floor(width / 190));
    const rows = Math.ceil(this.#spec.series.length / columns);
    Object.assign(canvas, { width: 2 * width, height: 2 * (height + 20 * rows + 10) });
    pen.fillStyle = colour("surface");
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.scale(2, 2);
    pen.drawImage(this.#plot.ctx.canvas, 0, 0, width, height);
    Object.assign(pen, { font, lineWidth: 2, fillStyle: colour("ink"), textBaseline: "middle" });
    this.#spec.series.forEach((series, i) => {
      const [x, y] = [20 + 190 * (i % columns), height + 12 + 20 * Math.floor(i / columns)];
      pen.strokeStyle = colour(series.colour);
      pen.setLineDash(series.dash ?? []);
      pen.stroke(new Path2D(`M${x} ${y}h28`));
      pen.fillText(series.label, x + 34, y);
    });
    return canvas;
  }

  #size() {
    return { width: Math.max(this.#element.clientWidth, 200), height: this.#spec?.height ?? 0 };
  }

  /** @param {uPlot} plot */
  #drawMarker({ ctx, bbox, valToPos }) {
    if (this.#spec?.marker === undefined) return;
    ctx.save();
    ctx.fillStyle = colour("ink");
    ctx.fillRect(valToPos(this.#spec.marker, "x", true), bbox.top, uPlot.pxRatio, bbox.height);
    ctx.restore();
  }
}

/**
 * Puts every series on one x axis. A null is a gap; an x that a series lacks is passed over.
 * @param {Plot} spec
 * @returns {uPlot.AlignedData}
 */
function table({ series }) {
  if (series.length === 0) return [[]];
  return uPlot.join(series.map(({ x, y, low, high }) => (low && high ? [x, y, high, low] : [x, y])));
}

/**
 * @param {Plot} spec
 * @returns {{series: uPlot.Series[], bands: uPlot.Band[]}}
 */
function seriesOptions(spec) {
  /** @type {uPlot.Series.Value} */
  const value = (_plot, number) => format(number ?? null, 7);
  /** @type {uPlot.Series[]} */
  const series = [spec.x.time ? { label: spec.x.label } : { label: spec.x.label, value }];
  /** @type {uPlot.Band[]} */
  const bands = [];
  for (const line of spec.series) {
    const stroke = colour(line.colour);
    series.push({
      label: line.label,
      stroke,
      value,
      width: 2,
      dash: line.dash?.map((length) => length * uPlot.pxRatio),
      points: { show: Boolean(line.points || line.noLine), size: 5, fill: stroke },
      ...(line.noLine ? { paths: () => null } : {}),
    });
    if (!line.low) continue;
    bands.push({ series: [series.length, series.length + 1], fill: colour(line.colour, 0.16) });
    const edge = { class: "band-edge", stroke: "transparent", value, points: { show: false } };
    series.push({ ...edge, label: `${line.label}, high` }, { ...edge, label: `${line.label}, low` });
  }
  return { series, bands };
}
