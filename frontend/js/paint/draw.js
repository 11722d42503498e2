// Draws a scene as a camera sees it.
import { widthOf } from "./pens.js";
import { fittingScale } from "./scene.js";
import { heads, rings } from "./shapes.js";

/**
 * @import { Pen } from "./pens.js"
 * @import { Scene, Style, View } from "./scene.js"
 */

/**
 * @param {number} low
 * @param {number} x
 * @param {number} high
 */
const clamp = (low, x, high) => Math.max(low, Math.min(x, high));

const straight = [0, 0];

/** A scene in the pixels of a view. */
export class Frame {
  /**
   * @param {Scene} scene
   * @param {View} view
   */
  constructor(scene, view) {
    const { x = 0, y = 0, zoom = 1 } = view.camera;
    const scale = zoom * fittingScale(scene.size, view.width, view.height);
    this.scene = scene;
    this.view = view;
    /** @type {(place: number, axis: number) => number} */
    this.pixel = (place, axis) =>
      axis === 0 ? view.width / 2 + (place - x) * scale : view.height / 2 + (place - y) * scale;
    this.at = scene.places.map((place, i) => this.pixel(place, i % 2));
    this.gap = scene.spacing * scale;
    this.radius = clamp(0.5, this.gap / 7, 6);
    this.thickness = clamp(0.5, this.gap / 8, 1.4);
  }

  /** @param {number} u */
  shows(u) {
    const [x, y] = [this.at[2 * u], this.at[2 * u + 1]];
    return x > -10 && y > -10 && x < this.view.width + 10 && y < this.view.height + 10;
  }

  /**
   * An arc keeps to its own right, so that the way back has a line of its own.
   * @param {number} u
   * @param {number} v Both are places in `at`.
   * @returns {[number, number]}
   */
  #aside(u, v) {
    const [across, down] = [this.at[v] - this.at[u], this.at[v + 1] - this.at[u + 1]];
    const share = (0.5 * this.radius) / (Math.hypot(across, down) || 1);
    return [-down * share, across * share];
  }

  /**
   * @param {number} u
   * @returns {[number, number, number]} The middle and the radius of its loop, which points away from the drawing's middle.
   */
  #loop(u) {
    const angle = Math.atan2(this.scene.places[2 * u + 1] - 0.01, this.scene.places[2 * u]);
    const radius = 1.5 * this.radius;
    const reach = radius + 0.5 * this.radius;
    return [this.at[2 * u] + reach * Math.cos(angle), this.at[2 * u + 1] + reach * Math.sin(angle), radius];
  }

  /**
   * @param {number[]} edges
   * @param {number[]} ends Their lines.
   * @param {number} width
   * @returns {number[]} Their arrowheads and loops, once there is room to see those.
   */
  #details(edges, ends, width) {
    if (this.gap < 12) return [];
    const { ends: nodes, head } = this.scene;
    const loops = edges.filter((i) => nodes[2 * i] === nodes[2 * i + 1] && this.shows(nodes[2 * i]));
    const circles = rings(loops.flatMap((i) => this.#loop(nodes[2 * i])));
    return head.arrows ? circles.concat(heads(ends, 2 + this.radius * 0.8 + width, this.radius)) : circles;
  }

  /**
   * @param {number[]} edges
   * @returns {number[]} The ends of those that may be in sight.
   */
  #lines(edges) {
    const { at, scene, view } = this;
    const ends = [];
    for (const edge of edges) {
      const [u, v] = [2 * scene.ends[2 * edge], 2 * scene.ends[2 * edge + 1]];
      const outside =
        Math.max(at[u], at[v]) < 0 ||
        Math.min(at[u], at[v]) > view.width ||
        Math.max(at[u + 1], at[v + 1]) < 0 ||
        Math.min(at[u + 1], at[v + 1]) > view.height;
      if (u === v || outside) continue;
      const [x, y] = scene.head.arrows ? this.#aside(u, v) : straight;
      ends.push(at[u] + x, at[u + 1] + y, at[v] + x, at[v + 1] + y);
    }
    return ends;
  }

  /**
   * Where lines would cover each other many times, each is fainter, so that their density shows.
   * A group's opacity depends only on its own lines and on those of the groups above it.
   * @param {{style: Style, ends: number[], opacity: number}[]} groups
   */
  #thin(groups) {
    const side = 32;
    const { width, height } = this.view;
    const columns = Math.ceil(width / side);
    const cover = new Float32Array(columns * Math.ceil(height / side));
    let [sum, squares] = [0, 0];
    for (const group of groups.toReversed()) {
      const { ends, style } = group;
      for (let i = 0; i < ends.length; i += 4) {
        const x = (ends[i] + ends[i + 2]) / 2;
        const cell = Math.floor(x / side) + columns * Math.floor((ends[i + 1] + ends[i + 3]) / 2 / side);
        if (x < 0 || x >= width || cover[cell] === undefined) continue;
        const length = Math.min(
          Math.abs(ends[i] - ends[i + 2]) + Math.abs(ends[i + 1] - ends[i + 3]),
          2 * side,
        );
        const ink = (length * style.size * this.thickness) / side ** 2;
        sum += ink;
        squares += ink * (2 * cover[cell] + ink);
        cover[cell] += ink;
      }
      if (sum > 0) group.opacity = clamp(0.04, (0.9 * sum) / squares, 1);
    }
  }

  /** @param {Pen} pen */
  draw(pen) {
    const { scene, view } = this;
    const edges = scene.edges.map(({ style, members }) => ({
      style,
      members,
      opacity: 1,
      ends: this.#lines(members),
    }));
    this.#thin(edges);
    for (const { style, members, ends, opacity } of edges.filter(({ style }) => !style.mark)) {
      const width = style.size * this.thickness;
      const details = this.#details(members, ends, width);
      pen.lines({ colour: view.colours[style.colour], width, opacity }, ends.concat(details));
    }
    const nodes = scene.nodes.map(({ style, members }) => {
      const centres = members
        .filter((u) => this.shows(u))
        .flatMap((u) => [this.at[2 * u], this.at[2 * u + 1]]);
      return { style, centres };
    });
    const markLines = () => {
      for (const { style, members, ends } of edges.filter(({ style }) => style.mark)) {
        this.#markLines(pen, style, ends);
        const details = this.#details(members, ends, style.size);
        if (details.length > 0)
          pen.lines({ colour: view.colours[style.colour], width: style.size / 1.5 }, details);
      }
    };
    const crowded = this.gap < 12;
    if (!crowded) markLines();
    for (const { style, centres } of nodes.filter(({ style }) => !style.mark)) {
      // Plain nodes that touch would only hide the edges.
      if (style.colour === "node" && style.size === 1 && crowded) continue;
      pen.dots(view.colours[style.colour], style.size * this.radius, centres);
    }
    if (crowded) markLines();
    for (const { style, centres } of nodes.filter(({ style }) => style.mark)) {
      pen.dots(view.colours[style.colour], 2.2 * style.size, centres, 0.25);
      pen.dots(view.colours.surface, style.size + 1.5, centres);
      pen.dots(view.colours[style.colour], style.size, centres);
    }
    this.#label(
      pen,
      nodes.reduce((sum, { centres }) => sum + centres.length / 2, 0),
    );
  }

  /**
   * A short line would be lost among the rest, so it gets a disc, unless there are many.
   * @param {Pen} pen
   * @param {Style} style
   * @param {number[]} ends
   */
  #markLines(pen, { colour, size, dashed }, ends) {
    const { colours } = this.view;
    const many = ends.length > 4 * 100;
    const middles = [];
    for (let i = 0; i < ends.length; i += 4) {
      const [x, y, toX, toY] = ends.slice(i, i + 4);
      if (Math.hypot(toX - x, toY - y) < 32) middles.push((x + toX) / 2, (y + toY) / 2);
    }
    if (!many) pen.dots(colours[colour], 3 * size, middles, 0.18);
    if (!many) pen.lines({ colour: colours.surface, width: size + 2.5 }, ends);
    pen.lines({ colour: colours[colour], width: many ? size / 3 : size, dashed }, ends);
  }

  /**
   * Writes each label that has room. The more nodes are in sight, the more room a name asks for.
   * @param {Pen} pen
   * @param {number} inSight
   */
  #label(pen, inSight) {
    const { scene, view } = this;
    /** @type {number[][]} */
    const taken = [];
    /** @type {(text: string, x: number, y: number, room: number, note?: {over: boolean}) => void} */
    const write = (text, x, y, room, note) => {
      const [bold, reach] = note ? [true, note.over ? 7 : 14] : [false, this.radius + 4];
      const short = text.length > 36 ? `${[...text].slice(0, 35).join("")}…` : text;
      const width = widthOf(short, bold);
      const corners = [
        [x + reach, y],
        [x - reach - width, y],
        [x - width / 2, y - reach - 7],
        [x - width / 2, y + reach + 7],
      ];
      if (note?.over) corners.push(...corners.splice(0, 2));
      const free = corners.find(
        ([left, middle]) =>
          left > 0 &&
          left + width < view.width &&
          middle > 7 &&
          middle < view.height - 7 &&
          !taken.some(
            ([l, m, w]) => left < l + w + room && l < left + width + room && Math.abs(m - middle) < 13 + room,
          ),
      );
      if (!free) return;
      taken.push([...free, width]);
      pen.text(short, free[0], free[1], bold);
    };
    for (const note of scene.head.notes ?? [])
      write(note.text, this.pixel(note.x, 0), this.pixel(note.y, 1), 2, note);
    const pixelsEach = (view.width * view.height) / inSight;
    const room = clamp(2, 1.2e5 / pixelsEach - 12, 120);
    let tries = 400;
    for (const u of scene.named) {
      // In a crowd, a bare number tells nobody where they are.
      if (!this.shows(u) || (room > 40 && !/\p{L}/u.test(scene.names[u]))) continue;
      write(scene.names[u], this.at[2 * u], this.at[2 * u + 1], room);
      if (--tries === 0) break;
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {{node?: number, edge?: number, name?: string}} What lies at a pixel, or near it.
   */
  pick(x, y) {
    const { at, scene } = this;
    const node = { i: -1, distance: Infinity };
    for (let u = 0; 2 * u < at.length; u++) {
      const distance = (at[2 * u] - x) ** 2 + (at[2 * u + 1] - y) ** 2;
      if (distance < node.distance) Object.assign(node, { i: u, distance });
    }
    const found = { node: node.i, name: scene.names[node.i] };
    if (node.distance < (this.radius + 2) ** 2) return found;
    const edge = { i: -1, distance: 6 ** 2 };
    for (let i = 0; 2 * i < scene.ends.length; i++) {
      const u = 2 * scene.ends[2 * i];
      const v = 2 * scene.ends[2 * i + 1];
      const across = at[v] - at[u];
      const down = at[v + 1] - at[u + 1];
      const [right, below] = scene.head.arrows ? this.#aside(u, v) : straight;
      const [fromX, fromY] = [at[u] + right - x, at[u + 1] + below - y];
      const along = clamp(0, -(fromX * across + fromY * down) / (across ** 2 + down ** 2), 1);
      let distance = (fromX + along * across) ** 2 + (fromY + along * down) ** 2;
      if (u === v && this.gap >= 12) {
        const [middleX, middleY, radius] = this.#loop(u / 2);
        distance = (Math.hypot(middleX - x, middleY - y) - radius) ** 2;
      }
      if (distance < edge.distance) Object.assign(edge, { i, distance });
    }
    const near = node.distance < 16 ** 2 ? found : {};
    return edge.i >= 0 ? { ...near, edge: edge.i } : near;
  }
}
