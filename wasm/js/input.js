// Turns what a programmer passes for a graph into a file for the engine.

/**
 * @param {unknown} name
 * @returns {name is import("./twoforest.js").NodeName}
 */
const isName = (name) => (typeof name === "string" && name !== "") || Number.isFinite(name);

/**
 * Writes edges as a table, so that they mean just what the same rows of a file would.
 * @param {Iterable<unknown>} edges
 */
function table(edges) {
  const rows = [...edges].map((edge, i) => {
    const [u, v, weight = 1, ...rest] = Array.isArray(edge) ? edge : [];
    if (!isName(u) || !isName(v) || rest.length > 0) {
      throw new TypeError(`Edge ${i} is not [u, v] or [u, v, weight], with strings or numbers for u and v.`);
    }
    if (!Number.isFinite(weight) || weight < 0) {
      throw new RangeError(`Edge ${i} has the weight ${weight}. Give a finite number that is not negative.`);
    }
    return /** @type {unknown[]} */ (edge);
  });
  const weighted = rows.some((edge) => edge[2] !== undefined);
  const quote = (/** @type {unknown} */ name) => `"${String(name).replaceAll('"', '""')}"`;
  const lines = rows.map(([u, v, weight = 1]) => `${quote(u)},${quote(v)}${weighted ? `,${weight}` : ""}\n`);
  return new Blob([weighted ? "source,target,weight\n" : "source,target\n", lines.join("")]);
}

/**
 * @param {import("./twoforest.js").Graph} graph
 * @returns {{name: string, data: Blob}}
 */
export function asFile(graph) {
  if (graph instanceof Blob) return { name: /** @type {File} */ (graph).name ?? "the graph", data: graph };
  if (typeof graph === "string" || graph instanceof ArrayBuffer || graph instanceof Uint8Array) {
    return { name: "the graph", data: new Blob([/** @type {BlobPart} */ (graph)]) };
  }
  if (typeof graph?.[Symbol.iterator] === "function") return { name: "edges.csv", data: table(graph) };
  throw new TypeError("The graph must be a File or Blob, a file's bytes or text, or an array of edges.");
}

/** @param {{u: unknown, v: unknown, weight?: number, remove?: boolean}} update */
export function asUpdate({ u, v, weight, remove }) {
  if (!isName(u) || !isName(v)) throw new TypeError("Name the edge's two nodes, with strings or numbers.");
  // To the engine 0 means "not given", which would add a whole edge or remove one.
  if (weight !== undefined && !(weight > 0)) {
    throw new RangeError(`The weight is ${weight}. Give a positive number, or leave it out.`);
  }
  return { u: String(u), v: String(v), weight, remove };
}
