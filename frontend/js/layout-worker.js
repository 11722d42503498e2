// Moves nodes apart by forces: d3-force for a small graph, ForceAtlas2 for a large one.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { UndirectedGraph } from "graphology";
import forceAtlas2 from "graphology-layout-forceatlas2";

/**
 * @typedef {{x: number, y: number}} Place
 * @typedef {{source: number, target: number}} Link
 */

/**
 * @param {Place[]} nodes
 * @param {Link[]} links
 * @returns {Place[]}
 */
function relaxSmall(nodes, links) {
  forceSimulation(nodes)
    .force("link", forceLink(links).distance(30).iterations(2))
    .force("charge", forceManyBody().strength(-90))
    .force("room", forceCollide(nodes.length <= 40 ? 16 : 0))
    .force("x", forceX().strength(0.03))
    .force("y", forceY().strength(0.05))
    .stop()
    .tick(300);
  return nodes;
}

/**
 * @param {Place[]} nodes
 * @param {Link[]} links
 * @returns {Place[]}
 */
function relaxLarge(nodes, links) {
  /** @type {UndirectedGraph<Place>} */
  const graph = new UndirectedGraph();
  for (const [i, node] of nodes.entries()) graph.addNode(i, node);
  for (const { source, target } of links) graph.addEdge(source, target);
  // The start is already roughly right, so a few seconds' work will do.
  const iterations = Math.min(300, Math.ceil(400_000 / nodes.length));
  const settings = { barnesHutOptimize: true, barnesHutTheta: 1.2, scalingRatio: 1, gravity: 0.3 };
  forceAtlas2.assign(graph, { iterations, settings });
  return graph.mapNodes((_node, place) => place);
}

self.onmessage = (/** @type {MessageEvent<{ends: Int32Array, places: Float32Array}>} */ { data }) => {
  const { ends, places } = data;
  const nodes = Array.from({ length: places.length / 2 }, (_, i) => ({
    x: places[2 * i],
    y: places[2 * i + 1],
  }));
  const links = Array.from({ length: ends.length / 2 }, (_, i) => ({
    source: ends[2 * i],
    target: ends[2 * i + 1],
  }));
  const relax = nodes.length <= 400 ? relaxSmall : relaxLarge;
  self.postMessage(Float32Array.from(relax(nodes, links).flatMap(({ x, y }) => [x, y])));
};
