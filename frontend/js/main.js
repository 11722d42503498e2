// Starts the page: lends Go the browser, through one object, and runs it.
import "go-wasm-exec";
import { compileProgram, siteFile } from "./assets.js";
import "./chart-element.js";
import { ownCopy } from "./copies.js";
import { clearDrafts } from "./drafts.js";
import { callEngine, cancelCall } from "./engine.js";
import { listen } from "./events.js";
import { download, downloadSiteFile, exportFigure, nameFile } from "./files.js";
import { morph } from "./morph.js";
import { goOffline, upgrade } from "./offline.js";
import { clearWork, deleteWork, listWork, loadWork, persist, storeWork, switchWork } from "./storage.js";
import { applyTheme, savedTheme } from "./theme.js";

const twoforest = {
  listen,
  morph,
  callEngine,
  cancelCall,
  download,
  downloadSiteFile,
  exportFigure,
  nameFile,
  ownCopy,
  listWork,
  loadWork,
  switchWork,
  deleteWork,
  storeWork,
  /** @returns {Promise<number>} How many works were kept for other tabs. */
  clearWork() {
    clearDrafts();
    return clearWork();
  },
  persist,
  goOffline,
  upgrade,
  applyTheme,
  siteFile,
  currentTheme: () => document.documentElement.style.colorScheme,
  /** @param {string} name */
  sample: async (name) => (await import("./samples.js")).sample(name),
  /**
   * @param {string} id
   * @param {Uint8Array<ArrayBuffer>} packed
   */
  showScene: async (id, packed) => (await import("./scene.js")).viewportOf(id)?.load(packed.buffer),
  /**
   * @param {string} id
   * @param {string} camera JSON
   */
  steerScene: async (id, camera) => (await import("./scene.js")).viewportOf(id)?.steer(JSON.parse(camera)),
  /** @param {string} text */
  copy: async (text) => navigator.clipboard.writeText(text),
  address: () => location.href,
  /**
   * @param {string} fragment
   * @param {boolean} push
   */
  setAddress(fragment, push) {
    // Safari throws when a page rewrites its address too often; the next write will do.
    try {
      history[push ? "pushState" : "replaceState"](null, "", `#${fragment}`);
    } catch {}
  },
  /** @param {string} title */
  setTitle(title) {
    document.title = title;
  },
  /** @param {string} id */
  focus: (id) => document.getElementById(id)?.focus({ preventScroll: id === "view" }),
  /** @param {string} id The top of the page, if empty. */
  scrollTo(id) {
    if (!id) window.scrollTo(0, 0);
    const element = id ? document.getElementById(id) : null;
    element?.parentElement?.closest("details")?.setAttribute("open", "");
    element?.scrollIntoView();
  },
  /** @param {string} id */
  reveal: (id) => document.getElementById(id)?.scrollIntoView({ block: "nearest" }),
  reducedMotion: () => matchMedia("(prefers-reduced-motion: reduce)").matches,
};
Object.assign(globalThis, { twoforest });
applyTheme(savedTheme());

// The text that came with the page is the lesson's: don't flash it under another view's address.
if (!/^(#\/?(learn)?)?$/.test(location.hash)) document.getElementById("view")?.replaceChildren();

try {
  const go = new Go();
  const module = await compileProgram("page.wasm");
  await go.run(await WebAssembly.instantiate(module, go.importObject));
  throw new Error("it ran out of memory");
} catch (error) {
  const notice = Object.assign(document.createElement("p"), { className: "message error", role: "alert" });
  notice.textContent = `The page stopped (${/** @type {Error} */ (error).message}). Reload it to go on; saved work is kept.`;
  document.body.prepend(notice);
}
