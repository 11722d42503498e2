// Keeps one whole version of the site for use offline. A new version waits until
// every tab has closed, or until the only tab asks for it.
import { precacheAndRoute } from "workbox-precaching";

/** @type {any} The DOM's types and a service worker's can't be loaded together. */
const worker = self;

// The site builder replaces this name with the list of files.
precacheAndRoute(/** @type {any} */ (globalThis).SITE_FILES, { ignoreURLParametersMatching: [/./] });

worker.addEventListener("activate", (/** @type {{waitUntil(work: Promise<void>): void}} */ event) =>
  event.waitUntil(worker.clients.claim()),
);

worker.addEventListener("message", async (/** @type {MessageEvent} */ event) => {
  if (event.data !== "upgrade") return;
  /** @type {{url: string}[]} */
  const tabs = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  const others = tabs.filter((tab) => tab.url.startsWith(worker.registration.scope)).length - 1;
  if (others > 0) event.ports[0].postMessage("busy");
  else worker.skipWaiting();
});
