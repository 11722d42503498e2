// Saved work in IndexedDB, in version 2 of its layout. The store "index" has an Entry for each work, and
// "parts" has each work's state and the files that works name, which copies of a work share.

// Sites in different folders of one host keep their work apart.
const folder = new URL(".", location.href).pathname;
export const site = `twoforest-2:${folder}`;

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} title
 * @property {string} summary
 * @property {string} [about] What tells it from other work with that title.
 * @property {number} time When it last changed.
 * @property {number} bytes
 * @property {string[]} fileIDs No two files ever have one id, so each is written once.
 * @property {string} writer The page that wrote it; a reload makes another.
 * @property {number} turn Counts that page's writes.
 *
 * @typedef {{entry: Entry, state: string, files: Record<string, File>}} Work
 */

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Runs one transaction, so that the stores always agree, however many tabs write.
 * @template T
 * @param {string} name
 * @param {string[]} stores
 * @param {IDBTransactionMode} mode
 * @param {(...stores: IDBObjectStore[]) => Promise<T>} use
 */
async function transact(name, stores, mode, use) {
  if (!globalThis.indexedDB) throw new Error("this page is given none");
  const opening = indexedDB.open(name, 1);
  opening.onupgradeneeded = () => {
    for (const store of stores) opening.result.createObjectStore(store);
  };
  const database = await answer(opening);
  try {
    const transaction = database.transaction(stores, mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new Error("the browser gave no reason"));
    });
    const used = use(...stores.map((store) => transaction.objectStore(store)));
    // A failure of ours must not leave half of the writes.
    used.catch(() => transaction.abort()).catch(() => {});
    return (await Promise.all([used, ended]))[0];
  } finally {
    database.close();
  }
}

const stores = ["index", "parts"];

/** @returns {Promise<Entry[]>} */
export function entries() {
  return transact(site, stores, "readonly", (index) => answer(index.getAll()));
}

/**
 * @param {string} id
 * @returns {Promise<Work | undefined>}
 */
export function read(id) {
  return transact(site, stores, "readonly", async (index, parts) => {
    /** @type {Entry | undefined} */
    const entry = await answer(index.get(id));
    if (!entry) return;
    /** @type {Record<string, File>} */
    const files = {};
    for (const fileID of entry.fileIDs) {
      const file = await answer(parts.get(fileID));
      if (file) files[fileID] = file;
    }
    return { entry, state: await answer(parts.get(id)), files };
  });
}

/**
 * Deletes the parts that no entry names.
 * @param {IDBObjectStore} index
 * @param {IDBObjectStore} parts
 */
async function collect(index, parts) {
  /** @type {Entry[]} */
  const all = await answer(index.getAll());
  const named = new Set(all.flatMap((entry) => [entry.id, ...entry.fileIDs]));
  for (const key of await answer(parts.getAllKeys())) if (!named.has(String(key))) parts.delete(key);
}

/**
 * Writes work, but never over another page's changes: then it becomes a copy.
 * @param {Work} work
 * @param {Entry | undefined} seen The entry as this writer found it.
 * @returns {Promise<string>} The id that it has.
 */
export function write({ entry, state, files }, seen) {
  return transact(site, stores, "readwrite", async (index, parts) => {
    let { id } = entry;
    /** @type {Entry | undefined} */
    let stored = await answer(index.get(id));
    if (
      stored &&
      stored.writer !== entry.writer &&
      (stored.writer !== seen?.writer || stored.turn !== seen.turn)
    ) {
      id = copyID(id, entry.writer);
      stored = await answer(index.get(id));
    }
    if (stored?.writer === entry.writer && stored.turn >= entry.turn) return id;
    for (const fileID of entry.fileIDs) {
      if (await answer(parts.getKey(fileID))) continue;
      if (!files[fileID]) return id; // Its page ended before the file was written.
      parts.put(files[fileID], fileID);
    }
    parts.put(state, id);
    index.put({ ...entry, id }, id);
    await collect(index, parts);
    return id;
  });
}

/**
 * @param {string} id
 * @param {string} writer
 */
function copyID(id, writer) {
  return `${id.split("+")[0]}+${writer}`;
}

/** @param {(id: string) => boolean} unwanted */
export function remove(unwanted) {
  return transact(site, stores, "readwrite", async (index, parts) => {
    for (const id of await answer(index.getAllKeys())) if (unwanted(String(id))) index.delete(id);
    return collect(index, parts);
  });
}

/**
 * Hands over the one work of version 1, which had a database of its own, and then deletes it there.
 * @param {(state: string, files: Record<string, File>) => Promise<unknown>} keep
 */
export async function takeVersion1(keep) {
  const name = `twoforest:${folder}`;
  const { state, ...files } = await transact(name, ["work"], "readonly", async (work) => {
    const [keys, values] = await Promise.all([answer(work.getAllKeys()), answer(work.getAll())]);
    return Object.fromEntries(keys.map((key, i) => [String(key), values[i]]));
  });
  if (!state) return;
  await keep(state, files);
  await transact(name, ["work"], "readwrite", (work) => answer(work.clear()));
}
