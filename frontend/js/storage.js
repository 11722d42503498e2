// Saved work in IndexedDB: one record of state, and the files that it names.

const store = "work";

/** @returns {Promise<IDBDatabase>} */
function open() {
  // Sites in different folders of one host keep their work apart.
  const request = indexedDB.open(`twoforest:${new URL(".", location.href).pathname}`, 1);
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
  return { state, files };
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
 * @param {() => Promise<void>} write
 */
function inTurn(write) {
  const written = writing.then(write);
  writing = written.catch(() => {});
  return written;
}

/**
 * @param {string} state
 * @param {Record<string, File>} files By an id that no other file ever has, so each is written once.
 */
export function storeWork(state, files) {
  return inTurn(async () => {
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
  return inTurn(() => transact("readwrite", (records) => records.clear()));
}
