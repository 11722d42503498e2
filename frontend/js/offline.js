// Installs the service worker, and tells Go when the page works offline and when a new version waits.
import { oneFile } from "./assets.js";
import { send } from "./events.js";

/** @type {ServiceWorkerRegistration | undefined} */
let registration;

export async function goOffline() {
  if (oneFile) return;
  const installed = await navigator.serviceWorker.register("./service-worker.js");
  registration = installed;
  const report = () => {
    if (installed.active?.state === "activated") send({ type: "change", action: "app.offline" });
    if (installed.active && installed.waiting) send({ type: "change", action: "app.waiting" });
  };
  const follow = () => {
    for (const worker of [installed.installing, installed.waiting, installed.active]) {
      worker?.addEventListener("statechange", report);
    }
    report();
  };
  installed.addEventListener("updatefound", follow);
  follow();
  // Offline, the check fails and the installed version goes on.
  if (installed.active) installed.update().catch(() => {});
}

/** Switches to the waiting version and reloads, unless another tab still needs this one's files. */
export async function upgrade() {
  const waiting = registration?.waiting;
  if (waiting) {
    const channel = new MessageChannel();
    waiting.postMessage("upgrade", [channel.port2]);
    await new Promise((resolve, reject) => {
      channel.port1.onmessage = () => reject(new Error("TwoForest is open in another tab"));
      waiting.addEventListener("statechange", () => waiting.state === "activated" && resolve(null));
    });
  }
  location.reload();
}
