// Draws a large graph with sigma.
import { UndirectedGraph } from "graphology";
import Sigma from "sigma";
import { send } from "./events.js";
import { colour, onTheme } from "./theme.js";

/**
 * @typedef {object} Scene
 * @property {string[]} names
 * @property {number[]} selected
 * @property {string} click The action of a click on a node.
 * @property {{colour: string, width: number}[]} palette
 * @property {Int32Array} ends
 * @property {Float32Array} places
 * @property {Uint8Array} tones For each edge, its entry of the palette.
 */

/** @type {Map<HTMLElement, {scene: Scene, sigma?: Sigma}>} */
const shown = new Map();

onTheme(() => {
  for (const [element, { scene }] of shown) if (element.isConnected) show(element, scene);
});

const breathe = () => new Promise((resolve) => setTimeout(resolve));

/**
 * Builds sigma's graph in slices, so that the page keeps answering.
 * @param {Scene} scene
 */
async function build({ names, selected, palette, ends, places, tones }) {
  const graph = new UndirectedGraph();
  const [plain, chosen] = [colour("node"), colour("walk")];
  const size = Math.max(1, 90 / Math.sqrt(names.length));
  names.forEach((label, i) => {
    const mark = selected.includes(i) ? { color: chosen, size: 7, forceLabel: true, zIndex: 1 } : {};
    graph.addNode(i, { label, x: places[2 * i], y: -places[2 * i + 1], size, color: plain, ...mark });
  });
  const inks = palette.map((tone, i) => ({ color: colour(tone.colour), size: tone.width * 0.8, zIndex: i }));
  for (let i = 0; i < tones.length; i++) {
    if (i % 20_000 === 0) await breathe();
    graph.addEdgeWithKey(i, ends[2 * i], ends[2 * i + 1], { ...inks[tones[i]] });
  }
  await breathe();
  return graph;
}

/**
 * @param {HTMLElement} element
 * @param {Scene} scene
 */
export async function show(element, scene) {
  for (const [old, { sigma }] of shown) {
    if (old.isConnected) continue;
    sigma?.kill();
    shown.delete(old);
  }
  const state = shown.get(element) ?? { scene };
  state.scene = scene;
  shown.set(element, state);
  const graph = await build(scene);
  if (state.scene !== scene || !element.isConnected) return;
  const settings = { labelColor: { color: colour("ink") }, defaultDrawNodeHover: drawHover };
  if (state.sigma) {
    state.sigma.setGraph(graph);
    state.sigma.setSettings(settings);
    return;
  }
  state.sigma = new Sigma(graph, element, {
    ...settings,
    allowInvalidContainer: true,
    zIndex: true,
    minEdgeThickness: 1,
    labelSize: 12,
    labelFont: "system-ui, sans-serif",
    stagePadding: 12,
  });
  state.sigma.on("clickNode", ({ node }) => {
    const { click, names } = state.scene;
    if (click) send({ type: "click", action: click, arg: names[Number(node)] });
  });
}

/** @type {import("sigma/rendering").NodeHoverDrawingFunction} */
function drawHover(pen, { x, y, size, label }) {
  pen.font = "12px system-ui, sans-serif";
  pen.fillStyle = colour("ink");
  pen.fillRect(x + size + 2, y - 10, pen.measureText(label ?? "").width + 10, 20);
  pen.fillStyle = colour("surface");
  pen.fillText(label ?? "", x + size + 7, y + 4);
}
