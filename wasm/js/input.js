// Turns what a programmer passes for a graph into a file for the engine.

/**
 * @param {unknown} name
 * @returns {name is import("./twoforest.js").NodeName}
 */
const isName = (name) => (typeof name === "string" && name !== "") || Number.isFinite(name);

const quote = (/** @type {unknown} */ name) => `"${String(name).replaceAll('"', '""')}"`;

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
  const lines = rows.map(([u, v, weight = 1]) => `${quote(u)},${quote(v)}${weighted ? `,${weight}` : ""}\n`);
  return new Blob([weighted ? "source,target,weight\n" : "source,target\n", lines.join("")]);
}

/**
 * Writes a matrix with its states' names along both sides.
 * @param {import("./twoforest.js").Matrix} input
 */
function square({ matrix, names }) {
  const labels = names ?? matrix.map((_, i) => i);
  if (labels.length !== matrix.length || !labels.every(isName)) {
    throw new TypeError(`The matrix has ${matrix.length} rows. Give a string or a number to name each.`);
  }
  const lines = matrix.map((entries, i) => {
    const row = Array.from(entries);
    if (row.length !== matrix.length || !row.every(Number.isFinite)) {
      throw new TypeError(`Row ${i} of the matrix is not ${matrix.length} finite numbers.`);
    }
    return `${quote(labels[i])},${row.join(",")}\n`;
  });
  return new Blob([`,${labels.map(quote).join(",")}\n`, lines.join("")]);
}

/**
 * Whether an array is square, with rows of probabilities. Zeros and ones alone could be edges.
 * @param {unknown} rows
 */
function isStochastic(rows) {
  const isRow = (/** @type {any} */ row) =>
    row?.length === /** @type {unknown[]} */ (rows).length &&
    row.every?.((/** @type {unknown} */ p) => typeof p === "number" && p >= 0) &&
    Math.abs(row.reduce((/** @type {number} */ sum, /** @type {number} */ p) => sum + p, 0) - 1) < 0.015;
  return Array.isArray(rows) && rows.every(isRow) && rows.some((row) => !row.every(Number.isInteger));
}

/**
 * @param {import("./twoforest.js").Graph} graph
 * @returns {{name: string, data: Blob, read?: import("./twoforest.js").ReadOptions}}
 */
export function asFile(graph) {
  if (graph instanceof Blob) return { name: /** @type {File} */ (graph).name ?? "the graph", data: graph };
  if (typeof graph === "string" || graph instanceof ArrayBuffer || graph instanceof Uint8Array) {
    return { name: "the graph", data: new Blob([/** @type {BlobPart} */ (graph)]) };
  }
  if (isStochastic(graph)) return asFile({ matrix: /** @type {any} */ (graph) });
  const { matrix, [Symbol.iterator]: iterator } = /** @type {any} */ (graph ?? {});
  if (typeof iterator === "function") return { name: "edges.csv", data: table(/** @type {any} */ (graph)) };
  if (Array.isArray(matrix)) {
    const read = /** @type {const} */ ({ format: "matrix", header: "yes", separator: "comma" });
    return { name: "the matrix", data: square(/** @type {any} */ (graph)), read };
  }
  throw new TypeError(
    "The graph must be a File or Blob, a file's bytes or text, an array of edges, or {matrix}.",
  );
}

/**
 * @param {unknown} from
 * @param {unknown} to
 */
export function asEnds(from, to) {
  if (!isName(from) || !isName(to)) throw new TypeError("Name the two states, with strings or numbers.");
  return { from: String(from), to: String(to) };
}

/**
 * @param {unknown} names One, or an array.
 * @returns {string[]}
 */
export function asSet(names) {
  const all = [names].flat();
  if (all.length === 0 || !all.every(isName)) {
    throw new TypeError("Name the states with strings or numbers: one, or an array of at least one.");
  }
  return all.map(String);
}

/** @param {import("./twoforest.js").Edit} edit */
export function asEdit(edit) {
  if ("removeNode" in edit) return { action: "remove-node", u: asEnds(edit.removeNode, "x").from };
  const { from: u, to: v } = asEnds(edit.u, edit.v);
  const given = Object.entries(edit).filter(([key]) => key !== "u" && key !== "v");
  const [action, weight] = given[0] ?? [];
  if (given.length !== 1 || !["set", "add", "take"].includes(action) || !Number.isFinite(weight)) {
    throw new TypeError("An edit is {u, v} with a number for one of set, add and take; or {removeNode}.");
  }
  return { u, v, weight, action: action === "set" ? "" : action };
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
