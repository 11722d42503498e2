// Saved work in IndexedDB: one record of state, and the files that it names.

const store = "work";
// Sites in different folders of one host keep their work apart.
const site = `twoforest:${new URL(".", location.href).pathname}`;

// A page that is closed or reloaded gets no time to finish a write to IndexedDB. So it leaves the state
// that was on its way in localStorage, which is written at once, and the next page takes it from there.
const unwrittenKey = `${site}:unwritten-1`;

/** @typedef {{state: string, ids: string[]}} Unwritten A state, and the files that it names. */
/** @type {Unwritten | undefined} */
let unwritten;

/** @param {Unwritten | undefined} work Nothing, to forget the last. */
function setAside(work) {
  // Where storage is blocked or full, the write to IndexedDB is the only chance.
  try {
    if (work) localStorage.setItem(unwrittenKey, JSON.stringify(work));
    else localStorage.removeItem(unwrittenKey);
  } catch {}
}

/** @returns {Unwritten | null} */
function leftAside() {
  try {
    return JSON.parse(localStorage.getItem(unwrittenKey) ?? "null");
  } catch {
    return null;
  }
}

/** Call it when the page may be about to end. */
export function secureWork() {
  if (unwritten) setAside(unwritten);
}

/** @returns {Promise<IDBDatabase>} */
function open() {
  const request = indexedDB.open(site, 1);
  request.onupgradeneeded = () => request.result.createObjectStore(store);
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Runs one transaction, so that the state and its files always agree, however many tabs write.
 * @param {IDBTransactionMode} mode
 * @param {(records: IDBObjectStore) => void} use
 */
async function transact(mode, use) {
  const database = await open();
  try {
    const transaction = database.transaction(store, mode);
    use(transaction.objectStore(store));
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new Error("the browser gave no reason"));
    });
  } finally {
    database.close();
  }
}

/** @returns {Promise<{state: string, files: Record<string, File>}>} The state is "" if nothing is saved. */
export async function loadWork() {
  /** @type {Record<string, any>} */
  const found = {};
  await transact("readonly", (records) => {
    const request = records.openCursor();
    request.onsuccess = () => {
      if (!request.result) return;
      found[String(request.result.key)] = request.result.value;
      request.result.continue();
    };
  });
  const { state = "", ...files } = found;
  const newer = leftAside();
  return { state: newer?.ids.every((id) => id in files) ? newer.state : state, files };
}

/** @type {WeakMap<File, File>} */
const copies = new WeakMap();

/**
 * A picked file is only a reference to the disk, even once it is stored, and the user may move or change it.
 * @param {File} file
 */
async function copyOf(file) {
  const copy = copies.get(file) ?? new File([await new Response(file.stream()).blob()], file.name);
  copies.set(file, copy);
  return copy;
}

/** @type {Promise<unknown>} */
let writing = Promise.resolve();

/**
 * Keeps writes in order, although one may first have a large file to copy.
 * @param {Unwritten} work
 * @param {() => Promise<void>} write
 */
function inTurn(work, write) {
  unwritten = work;
  const written = writing.then(write).then(() => {
    if (unwritten !== work) return;
    unwritten = undefined;
    setAside(undefined);
  });
  writing = written.catch(() => {});
  return written;
}

/**
 * @param {string} state
 * @param {Record<string, File>} files By an id that no other file ever has, so each is written once.
 */
export function storeWork(state, files) {
  return inTurn({ state, ids: Object.keys(files) }, async () => {
    for (const id in files) files[id] = await copyOf(files[id]);
    await transact("readwrite", (records) => {
      const request = records.getAllKeys();
      request.onsuccess = () => {
        const stored = request.result.map(String);
        for (const id of stored) if (!(id in files)) records.delete(id);
        for (const id in files) if (!stored.includes(id)) records.put(files[id], id);
        records.put(state, "state");
      };
    });
  });
}

export function clearWork() {
  return inTurn({ state: "", ids: [] }, () => transact("readwrite", (records) => records.clear()));
}
