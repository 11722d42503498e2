/**
 * Runs what needs web storage, which may be blocked or full. Nothing depends on it alone.
 * @template T
 * @param {() => T} use
 */
export function ifAllowed(use) {
  try {
    return use();
  } catch {}
}
