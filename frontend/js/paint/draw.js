// Draws a scene as a camera sees it.
import { drawMargin } from "./margin.js";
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
    this.scale = scale;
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
   * @param {number[]} ends One line for each.
   * @param {number} width
   * @returns {number[]} Their arrowheads and loops, once there is room to see those.
   */
  #details(edges, ends, width) {
    if (this.gap < 12) return [];
    const { ends: nodes, head } = this.scene;
    const loops = edges.filter((i) => this.#isRing(i) && this.shows(nodes[2 * i]));
    const circles = rings(loops.flatMap((i) => this.#loop(nodes[2 * i])));
    return head.arrows ? circles.concat(heads(ends, 2 + this.radius * 0.8 + width, this.radius)) : circles;
  }

  /** @param {number} edge A loop with no course of its own is drawn as a ring. */
  #isRing(edge) {
    const { ends, reach } = this.scene;
    return ends[2 * edge] === ends[2 * edge + 1] && !(edge < reach.length && reach[edge] > 0);
  }

  /**
   * Adds an edge's lines, if it may be in sight. Bends too small to see are left out.
   * @param {number} edge
   * @param {number[]} ends
   */
  #trace(edge, ends) {
    const { at, scene, view } = this;
    const [u, v] = [2 * scene.ends[2 * edge], 2 * scene.ends[2 * edge + 1]];
    const reach = edge < scene.reach.length ? scene.reach[edge] * this.scale : 0;
    const outside =
      Math.max(at[u] + reach, at[v]) < 0 ||
      Math.min(at[u] - reach, at[v]) > view.width ||
      Math.max(at[u + 1] + reach, at[v + 1]) < 0 ||
      Math.min(at[u + 1] - reach, at[v + 1]) > view.height;
    if (outside || (u === v && reach === 0)) return;
    const [right, below] = scene.head.arrows ? this.#aside(u, v) : straight;
    let [x, y] = [at[u] + right, at[u + 1] + below];
    for (let k = reach > 3 ? scene.bent[edge] : 0; reach > 3 && k < scene.bent[edge + 1]; k += 2) {
      const [toX, toY] = [this.pixel(scene.bends[k], 0) + right, this.pixel(scene.bends[k + 1], 1) + below];
      if (Math.abs(toX - x) + Math.abs(toY - y) < 2) continue;
      ends.push(x, y, toX, toY);
      [x, y] = [toX, toY];
    }
    ends.push(x, y, at[v] + right, at[v + 1] + below);
  }

  /**
   * @param {number[]} edges
   * @returns {{ends: number[], longest: number[]}} The lines of those in sight, and the longest line of each.
   */
  #lines(edges) {
    /** @type {number[]} */
    const ends = [];
    const longest = this.scene.bent.length > 0 ? [] : ends;
    /** @param {number} i */
    const length = (i) => Math.hypot(ends[i + 2] - ends[i], ends[i + 3] - ends[i + 1]);
    for (const edge of edges) {
      let best = ends.length;
      this.#trace(edge, ends);
      if (longest === ends || best === ends.length) continue;
      for (let i = best + 4; i < ends.length; i += 4) if (length(i) > length(best)) best = i;
      longest.push(ends[best], ends[best + 1], ends[best + 2], ends[best + 3]);
    }
    return { ends, longest };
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
      ...this.#lines(members),
    }));
    this.#thin(edges);
    for (const { style, members, ends, longest, opacity } of edges.filter(({ style }) => !style.mark)) {
      const width = style.size * this.thickness;
      const details = this.#details(members, longest, width);
      pen.lines(
        { colour: view.colours[style.colour], width, opacity, dashed: style.dashed },
        ends.concat(details),
      );
    }
    const nodes = scene.nodes.map(({ style, members }) => {
      const centres = members
        .filter((u) => this.shows(u))
        .flatMap((u) => [this.at[2 * u], this.at[2 * u + 1]]);
      return { style, centres };
    });
    const marked = edges
      .filter(({ style }) => style.mark)
      .map((group) => ({
        ...group,
        short: group.longest.length > 4 * 100 ? undefined : this.#short(group.members),
      }));
    const markLines = () => {
      for (const { style, members, ends, longest, short } of marked) {
        this.#markLines(pen, style, ends, short);
        const details = this.#details(members, longest, style.size);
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
    for (const { style, short = [] } of marked.filter(({ style }) => style.dashed)) {
      const circles = short.flatMap((x, i) => (i % 2 ? [x, 3 * style.size] : [x]));
      if (short.length > 0) pen.lines({ colour: view.colours[style.colour], width: 2 }, rings(circles));
    }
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
   * @param {number[]} edges
   * @returns {number[]} The middles of those so short that they would be lost among the rest.
   */
  #short(edges) {
    const middles = [];
    for (const edge of edges) {
      const [u, v] = [2 * this.scene.ends[2 * edge], 2 * this.scene.ends[2 * edge + 1]];
      const [x, y, toX, toY] = [this.at[u], this.at[u + 1], this.at[v], this.at[v + 1]];
      const span = Math.max(Math.hypot(toX - x, toY - y), (this.scene.reach[edge] ?? 0) * this.scale);
      if (span < 32 && u !== v && this.shows(u / 2)) middles.push((x + toX) / 2, (y + toY) / 2);
    }
    return middles;
  }

  /**
   * @param {Pen} pen
   * @param {Style} style
   * @param {number[]} ends
   * @param {number[]} [short] The middles of those that get a disc, unless many are in sight.
   */
  #markLines(pen, { colour, size, dashed }, ends, short) {
    const { colours } = this.view;
    if (short) pen.dots(colours[colour], 3 * size, short, 0.18);
    if (short) pen.lines({ colour: colours.surface, width: size + 2.5 }, ends);
    pen.lines({ colour: colours[colour], width: short ? size : size / 3, dashed }, ends);
  }

  /**
   * Writes each label that has room. The more nodes are in sight, the more room a name asks for.
   * @param {Pen} pen
   * @param {number} inSight
   */
  #label(pen, inSight) {
    const { scene, view } = this;
    const taken = drawMargin(pen, view, scene.head, this.scale);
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
   * @param {number} edge
   * @param {number} x
   * @param {number} y
   * @returns {number} The square of that from a pixel.
   */
  #distance(edge, x, y) {
    if (this.#isRing(edge) && this.gap >= 12) {
      const [middleX, middleY, radius] = this.#loop(this.scene.ends[2 * edge]);
      return (Math.hypot(middleX - x, middleY - y) - radius) ** 2;
    }
    /** @type {number[]} */
    const ends = [];
    this.#trace(edge, ends);
    let least = Infinity;
    for (let i = 0; i < ends.length; i += 4) {
      const [fromX, fromY] = [ends[i] - x, ends[i + 1] - y];
      const [across, down] = [ends[i + 2] - ends[i], ends[i + 3] - ends[i + 1]];
      const along = clamp(0, -(fromX * across + fromY * down) / (across ** 2 + down ** 2 || 1), 1);
      least = Math.min(least, (fromX + along * across) ** 2 + (fromY + along * down) ** 2);
    }
    return least;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {boolean} touch A finger is less precise.
   * @returns {{node?: number, edge?: number, name?: string}} What lies at a pixel, or near it.
   */
  pick(x, y, touch) {
    const { at, scene } = this;
    const node = { i: -1, distance: Infinity };
    for (let u = 0; 2 * u < at.length; u++) {
      const distance = (at[2 * u] - x) ** 2 + (at[2 * u + 1] - y) ** 2;
      if (distance < node.distance) Object.assign(node, { i: u, distance });
    }
    const found = { node: node.i, name: scene.names[node.i] };
    if (node.distance < Math.max(this.radius + 2, Math.min(this.gap / 4, touch ? 14 : 7)) ** 2) return found;
    return { ...(node.distance < 16 ** 2 ? found : {}), ...this.#nearest(scene.edges, x, y, touch ? 14 : 6) };
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {{edge?: number}} The nearest that is not in the background.
   */
  point(x, y) {
    const shown = this.scene.edges.filter(({ style }) => style.layer > 0);
    return this.#nearest(shown, x, y, 12);
  }

  /**
   * @param {Scene["edges"]} groups
   * @param {number} x
   * @param {number} y
   * @param {number} within
   * @returns {{edge?: number}} Of two that lie on one another, the first.
   */
  #nearest(groups, x, y, within) {
    const { at, scene } = this;
    let [edge, least] = [-1, within ** 2];
    for (const { members } of groups) {
      for (const i of members) {
        const [u, v] = [2 * scene.ends[2 * i], 2 * scene.ends[2 * i + 1]];
        const span = Math.abs(at[u] - at[v]) + (i < scene.reach.length ? scene.reach[i] * this.scale : 0);
        if (Math.abs(at[u] - x) > span + within + 4 * this.radius) continue;
        const distance = this.#distance(i, x, y);
        if (distance < least || (distance === least && i < edge)) [edge, least] = [i, distance];
      }
    }
    return edge < 0 ? {} : { edge };
  }
}
