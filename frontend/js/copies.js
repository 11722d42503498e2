// The browser's own copies of the user's files.

/** @type {WeakMap<File, Uint8Array>} Of those that fit in web storage. A closing page has no time to read a file. */
const contents = new WeakMap();
const smallFile = 1 << 20;

/**
 * A picked file is only a reference to the disk, where the user may move it or save over it.
 * @param {File} file
 * @returns {Promise<File>} A copy or, if the browser can make none, the file.
 */
export async function ownCopy(file) {
  try {
    if (file.size > smallFile) return new File([await new Response(file.stream()).blob()], file.name);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const copy = new File([bytes], file.name);
    contents.set(copy, bytes);
    return copy;
  } catch {
    return file;
  }
}

/**
 * @typedef {[id: string, name: string, bytes: string]} Spelt A file with a character for each byte.
 * @param {Record<string, File>} files
 * @returns {Spelt[]} Those that are small copies.
 */
export function spell(files) {
  return Object.entries(files).flatMap(([id, file]) => {
    const bytes = contents.get(file);
    return bytes ? [[id, file.name, Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")]] : [];
  });
}

/** @param {Spelt[]} spelt */
export function unspell(spelt) {
  const file = (/** @type {string} */ name, /** @type {string} */ text) =>
    new File([Uint8Array.from(text, (c) => c.charCodeAt(0))], name);
  return Object.fromEntries(spelt.map(([id, name, text]) => [id, file(name, text)]));
}
