// Unpacks what package scene packs.

/**
 * @typedef {{colour: string, size: number, layer: number, mark: boolean, dashed: boolean}} Style
 * @typedef {Style & {label: string, line: boolean}} Entry
 * @typedef {{title: string, entries: Entry[]}} Key
 * @typedef {{style: Style, members: number[]}} Group
 * @typedef {{x?: number, y?: number, zoom?: number}} Camera
 * @typedef {{width: number, height: number, camera: Camera, colours: Record<string, string>}} View
 *
 * @typedef {object} Head
 * @property {Style[] | null} nodeStyles
 * @property {Style[] | null} edgeStyles
 * @property {{text: string, x: number, y: number, over: boolean}[] | null} notes
 * @property {Key[] | null} legend
 * @property {boolean} arrows
 * @property {[number, number] | null} size
 * @property {number} metres
 * @property {string} credit
 *
 * @typedef {object} Scene
 * @property {Head} head
 * @property {string[]} names
 * @property {Float32Array} places
 * @property {Int32Array} ends
 * @property {Float32Array} bends
 * @property {Int32Array} bent
 * @property {Float32Array} reach Of each line that bends: how far it gets from its first end.
 * @property {Int32Array} named
 * @property {Group[]} nodes By layer, as the edges are.
 * @property {Group[]} edges
 * @property {[number, number]} size Of the box around the places.
 * @property {number} spacing About the distance from one node to the next.
 */

/** @param {ArrayBuffer} packed */
function* parts(packed) {
  for (let at = 0; at < packed.byteLength; ) {
    const length = new DataView(packed).getUint32(at, true);
    yield packed.slice(at + 4, at + 4 + length);
    at += 4 + 4 * Math.ceil(length / 4);
  }
}

/** @param {ArrayBuffer | void} part */
const parse = (part) => JSON.parse(new TextDecoder().decode(part ?? undefined));

/**
 * @param {ArrayBuffer} packed
 * @returns {string[]} The colours that it uses, without a look at its bulk.
 */
export function coloursOf(packed) {
  /** @type {Head} */
  const { nodeStyles, edgeStyles, legend } = parse(parts(packed).next().value);
  const styles = [nodeStyles ?? [], edgeStyles ?? [], ...(legend ?? []).map((key) => key.entries)].flat();
  return [...new Set(["ink", "surface", ...styles.map((style) => style.colour)])];
}

/**
 * @param {Style[] | null} styles
 * @param {ArrayBuffer} numbers
 */
function group(styles, numbers) {
  /** @type {Group[]} */
  const groups = (styles ?? []).map((style) => ({ style, members: [] }));
  const styled = new Uint8Array(numbers);
  for (let i = 0; i < styled.length; i++) groups[styled[i]].members.push(i);
  return groups.sort((a, b) => a.style.layer - b.style.layer);
}

/**
 * @param {ArrayBuffer} packed
 * @param {Scene} [before] Of which a scene with no places gives only new styles.
 * @returns {Scene}
 */
export function unpack(packed, before) {
  const [headPart, names, placesPart, endsPart, named, nodes, edges, bendsPart, bentPart] = parts(packed);
  const [head, places, ends] = [parse(headPart), new Float32Array(placesPart), new Int32Array(endsPart)];
  const styled = { nodes: group(head.nodeStyles, nodes), edges: group(head.edgeStyles, edges) };
  if (before && places.length === 0)
    return { ...before, ...styled, head: { ...before.head, notes: head.notes, legend: head.legend } };
  /** @type {[number, number]} */
  const size = [0.05, 0.05];
  const extents = head.size ?? places.map((place) => 2 * place);
  for (let i = 0; i < extents.length; i++) size[i % 2] = Math.max(size[i % 2], extents[i]);
  const [bends, bent] = [new Float32Array(bendsPart), new Int32Array(bentPart)];
  const reach = new Float32Array(Math.max(bent.length - 1, 0)).map((_, i) => {
    let most = 0;
    for (let k = bent[i], u = 2 * ends[2 * i]; k < bent[i + 1]; k += 2)
      most = Math.max(most, Math.hypot(bends[k] - places[u], bends[k + 1] - places[u + 1]));
    return most;
  });
  const lengths = new Float32Array(ends.length / 2).map((_, i) => {
    const [u, v] = [2 * ends[2 * i], 2 * ends[2 * i + 1]];
    return Math.hypot(places[u] - places[v], places[u + 1] - places[v + 1]) || 1;
  });
  const even = Math.sqrt((size[0] * size[1]) / (places.length / 2)) * 0.7;
  return {
    head,
    names: parse(names) ?? [],
    places,
    ends,
    bends,
    bent,
    reach,
    named: new Int32Array(named),
    ...styled,
    size,
    spacing: Math.min(even, lengths.sort()[lengths.length >> 1] ?? 1),
  };
}

/**
 * @param {[number, number]} size
 * @param {number} width
 * @param {number} height
 * @returns {number} The pixels to a unit of places at which all fits.
 */
export function fittingScale(size, width, height) {
  const margin = Math.min(52, width / 16, height / 11);
  return Math.min((width - 2 * margin) / size[0], (height - 2 * margin) / size[1]);
}

/**
 * @param {number} width
 * @param {number} height
 * @returns {[number, number]} The nearest size of that shape that iOS allows a canvas.
 */
export function canvasSize(width, height) {
  const shrink = Math.sqrt((4096 * 4096) / (Math.round(width) * Math.round(height)));
  return shrink < 1
    ? [Math.floor(width * shrink), Math.floor(height * shrink)]
    : [Math.round(width), Math.round(height)];
}
