// Which work the site's other tabs have open, so that none of it is deleted under them.
import { site } from "./database.js";

const tab = crypto.getRandomValues(new Uint32Array(2)).join("-");
const prefix = `${site}:open:`;
let current = "";
let release = () => {};

// A lock speaks even for a tab that is frozen. Where there are none, as on plain HTTP, the tabs are asked.
const channel = navigator.locks ? null : new BroadcastChannel(prefix);
const millisecondsToAnswer = 400;
channel?.addEventListener("message", ({ data }) => data === null && channel.postMessage(current));

/** @param {string} id The work that this tab now has. */
export function announce(id) {
  release();
  current = id;
  const released = new Promise((resolve) => {
    release = () => resolve(null);
  });
  navigator.locks?.request(`${prefix}${tab}:${id}`, () => released).catch(() => {});
}

// A page that the browser keeps for its Back button has nothing open.
addEventListener("pagehide", () => release());
addEventListener("pageshow", ({ persisted }) => persisted && announce(current));

/** @returns {Promise<Set<string>>} The ids. */
export async function openElsewhere() {
  const ids = new Set();
  if (channel) {
    const hear = (/** @type {MessageEvent} */ { data }) => ids.add(data);
    channel.addEventListener("message", hear);
    channel.postMessage(null);
    await new Promise((resolve) => setTimeout(resolve, millisecondsToAnswer));
    channel.removeEventListener("message", hear);
    return ids;
  }
  const { held = [] } = await navigator.locks.query().catch(() => ({ held: [] }));
  for (const { name = "" } of held) {
    const [holder, id] = name.slice(prefix.length).split(":");
    if (name.startsWith(prefix) && holder !== tab) ids.add(id);
  }
  return ids;
}
