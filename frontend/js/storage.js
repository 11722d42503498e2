// This tab's saved work, among that of earlier graphs and other tabs. It is app.Storage.
import { spell, unspell } from "./copies.js";
import * as database from "./database.js";
import { announce, openElsewhere } from "./other-tabs.js";
import { ifAllowed } from "./web-storage.js";

/**
 * @import {Entry, Work} from "./database.js"
 * @typedef {Pick<Entry, "title" | "summary" | "about">} Label
 */

const newID = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
const writer = newID();
let turn = 0;

/** @type {Map<string, Work>} Work that is not in the database yet, or did not fit. */
const unwritten = new Map();
/** @type {Map<string, Entry>} The entries as this tab found them. */
const seen = new Map();

/**
 * A tab holds a lock on its work, so that another with the same work changes a copy. Without locks, as on
 * plain HTTP, any work that the tab did not have before a reload may be another's.
 * @typedef {{id: string, state?: string, shared: boolean, settled: Promise<void>, release: () => void}} Claim
 */

/** @type {Claim | undefined} This tab's work, once it has any. */
let own;
/** @type {Claim | undefined} Work that was fetched, until this tab turns to it. */
let fetched;

/**
 * @param {string} id
 * @param {string} [state]
 */
function claim(id, state) {
  /** @type {Claim} */
  const made = { id, state, shared: false, settled: Promise.resolve(), release() {} };
  const released = new Promise((resolve) => {
    made.release = () => resolve(null);
  });
  if (!navigator.locks) return made;
  made.settled = new Promise((resolve) => {
    const hold = (/** @type {Lock | null} */ lock) => {
      made.shared = !lock;
      resolve();
      return lock && released;
    };
    navigator.locks.request(`${database.site}:${id}`, { ifAvailable: true }, hold).catch(() => resolve());
  });
  return made;
}

/** The id of the work that any tab last turned to or changed, which a new tab opens. */
const latestKey = `${database.site}:latest`;

/** @param {Claim} next */
function take(next) {
  own?.release();
  own = next;
  ifAllowed(() => sessionStorage.setItem(database.site, next.id));
  ifAllowed(() => localStorage.setItem(latestKey, next.id));
  announce(next.id);
  return next;
}

/** @param {string} id None, to begin new work. */
export function switchWork(id) {
  if (fetched?.id !== id) fetched?.release();
  take(fetched?.id === id ? fetched : claim(newID()));
  fetched = undefined;
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Keeps operations in order, although each waits for something else.
 * @template T
 * @param {() => Promise<T>} operation
 */
function inTurn(operation) {
  const done = queue.then(operation);
  queue = done.catch(() => {});
  return done;
}

// A page that is closed or reloaded gets no time to finish a write to IndexedDB. So it leaves the states
// that were on their way in localStorage, which is written at once, and the next page writes them.
const asidePrefix = `${database.site}:unwritten:`;
// Likewise a page that was clearing all work. This key sorts first.
const clearingKey = asidePrefix;

/** Call it when the page may be about to end. */
export function secureWork() {
  for (const [id, { entry, state, files }] of unwritten) {
    // Write it without the files, and then again with the small ones, which may not fit.
    for (const small of [[], spell(files)]) {
      ifAllowed(() =>
        localStorage.setItem(asidePrefix + id, JSON.stringify({ entry, state, small, seen: seen.get(id) })),
      );
    }
  }
}

const asideKeys = () =>
  ifAllowed(() =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith(asidePrefix))
      .sort(),
  ) ?? [];

/** Finishes what earlier pages left undone. What does not fit stays where it is. */
async function gather() {
  for (const key of asideKeys()) {
    const {
      entry,
      state,
      small = [],
      seen,
    } = ifAllowed(() => JSON.parse(localStorage.getItem(key) ?? "")) ?? {};
    if (key === clearingKey) await removeAll();
    else if (entry) await database.write({ entry, state, files: unspell(small) }, seen);
    localStorage.removeItem(key);
  }
  await database.takeVersion1((state, files) => {
    const { source, views } = ifAllowed(() => JSON.parse(state)) ?? {};
    const edits = views?.change?.entries?.length;
    const summary = edits ? `${edits} edit${edits > 1 ? "s" : ""}` : "";
    const work = describe("version-1", { title: source?.name ?? "", summary }, state, files);
    unwritten.set(work.entry.id, work);
    return write(work);
  });
}

/**
 * @param {string} id
 * @param {Label} label
 * @param {string} state
 * @param {Record<string, File>} files
 * @returns {Work}
 */
function describe(id, { title, summary, about }, state, files) {
  const bytes = Object.values(files).reduce((sum, file) => sum + file.size, state.length);
  const entry = {
    id,
    title,
    summary,
    about,
    time: Date.now(),
    bytes,
    fileIDs: Object.keys(files),
    writer,
    turn: ++turn,
  };
  return { entry, state, files };
}

/** @returns {Promise<Entry[]>} The latest first. */
async function allEntries() {
  const stored = await database.entries().catch(() => []);
  const waiting = [...unwritten.values()].map((work) => work.entry);
  return [...waiting, ...stored.filter(({ id }) => !unwritten.has(id))].sort((a, b) => b.time - a.time);
}

/** @returns {Promise<string>} JSON */
export function listWork() {
  return inTurn(async () => {
    const others = (await allEntries()).filter(({ id }) => id !== own?.id);
    return JSON.stringify(
      others.map((entry) => ({
        ...entry,
        age: (Date.now() - entry.time) / 1000,
        unsaved: unwritten.has(entry.id),
      })),
    );
  });
}

/**
 * @param {string} id None, at the start.
 * @returns {Promise<{id: string, state: string, files: Record<string, File>}>} The state is "" if there is no such work.
 */
export function loadWork(id) {
  return inTurn(async () => {
    const before = ifAllowed(() => sessionStorage.getItem(database.site));
    if (!id) {
      await gather().catch(() => {}); // If storage is blocked, the read below says so.
      const entries = await allEntries();
      const wanted = [before, ifAllowed(() => localStorage.getItem(latestKey)), entries[0]?.id];
      id = wanted.find((id) => entries.some((entry) => entry.id === id)) ?? "none";
    }
    const work = unwritten.get(id) ?? (await database.read(id));
    if (work) {
      if (!unwritten.has(id)) seen.set(id, work.entry);
      fetched?.release();
      fetched = claim(id, work.state);
      fetched.shared = !navigator.locks && id !== before && work.entry.writer !== writer;
      await fetched.settled;
    }
    return { id, state: work?.state ?? "", files: work?.files ?? {} };
  });
}

/** @param {Work} work */
async function write(work) {
  const { id } = work.entry;
  if (unwritten.get(id) !== work) return; // A later state is on its way, or it was forgotten.
  const storedAs = await database.write(work, seen.get(id));
  if (unwritten.get(id) === work) {
    unwritten.delete(id);
    ifAllowed(() => localStorage.removeItem(asidePrefix + id));
  }
  if (storedAs !== id && own?.id === id) take(claim(storedAs, own.state));
}

/**
 * @param {string} label JSON of a Label.
 * @param {string} state
 * @param {Record<string, File>} files
 */
export function storeWork(label, state, files) {
  if (state !== own?.state) {
    const mine = own && !own.shared ? own : take(claim(newID()));
    mine.state = state;
    unwritten.set(mine.id, describe(mine.id, JSON.parse(label), state, files));
    ifAllowed(() => localStorage.setItem(latestKey, mine.id));
  }
  // This tab's work comes first, and then any that found no room before.
  const works = [...unwritten.values()].sort((a, b) => b.entry.turn - a.entry.turn);
  return inTurn(async () => {
    for (const work of works) await write(work);
  });
}

/** @param {string} id */
export async function deleteWork(id) {
  const onlyHere = unwritten.has(id);
  await inTurn(async () => {
    if ((await openElsewhere()).has(id)) throw new Error("it is open in another tab; close that one first");
    unwritten.delete(id);
    ifAllowed(() => localStorage.removeItem(asidePrefix + id));
    await database
      .remove((stored) => stored === id)
      .catch((error) => {
        if (!onlyHere) throw error;
      });
  });
}

/** @returns {Promise<number>} How many works it has left, because other tabs have them open. */
async function removeAll() {
  const open = await openElsewhere();
  await database.remove((id) => !open.has(id));
  return (await database.entries()).length;
}

/** @returns {Promise<number>} As removeAll does. */
export function clearWork() {
  unwritten.clear();
  for (const key of asideKeys()) localStorage.removeItem(key);
  ifAllowed(() => localStorage.setItem(clearingKey, "{}"));
  return inTurn(async () => {
    const left = await removeAll();
    await database.takeVersion1(async () => {});
    ifAllowed(() => localStorage.removeItem(clearingKey));
    return left;
  });
}

/** @returns {Promise<boolean>} Whether the browser agrees never to clear the work unasked. */
export async function persist() {
  return (await navigator.storage.persisted()) || navigator.storage.persist();
}
