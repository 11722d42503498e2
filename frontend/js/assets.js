// Where the page finds its other files: beside it on a server, or inside it in twoforest.html.
import { compile } from "../../wasm/js/browser.js";

/** @param {string} name */
function packedText(name) {
  return /** @type {HTMLTemplateElement | null} */ (document.getElementById(`packed-${name}`))?.content
    .textContent;
}

export const oneFile = document.documentElement.hasAttribute("data-one-file");

/** @type {Record<string, string>} */
const types = { svg: "image/svg+xml", txt: "text/plain;charset=utf-8" };
/** @type {Record<string, string>} */
const addresses = {};

/**
 * @param {string} name A file of text.
 * @returns {string} Its address, or "" if twoforest.html does not hold it.
 */
export function siteFile(name) {
  if (!oneFile) return name;
  if (!(name in addresses)) {
    const [text, type] = [packedText(name), types[name.slice(name.lastIndexOf(".") + 1)]];
    addresses[name] = text ? URL.createObjectURL(new Blob([text], { type })) : "";
  }
  return addresses[name];
}

/**
 * @param {string} script
 * @param {string} [name]
 */
export function startWorker(script, name) {
  if (!oneFile) return new Worker(new URL(script, import.meta.url), { type: "module", name });
  // From a disk, a worker can't be a module, nor start another from the page's blob. So it gets its own text.
  const text = `(function whole() { self.ownScript = "(" + whole + ")()"; ${packedText(script)}\n})()`;
  addresses[script] ??= URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  return new Worker(addresses[script], { name });
}

/**
 * @param {string} name
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compileProgram(name) {
  if (!oneFile) return compile(new URL(name, import.meta.url));
  const gzip = await (await fetch(`data:application/gzip;base64,${packedText(name)}`)).blob();
  const bytes = gzip.stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(
    new Response(bytes, { headers: { "Content-Type": "application/wasm" } }),
  );
}

/** The engine with every reader. In twoforest.html that is the only one, so nothing asks for this. */
export const fullEngineURL = new URL("engine-full.wasm", import.meta.url).href;
