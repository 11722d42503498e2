// The entry of every Web Worker: coordinator, sampler or reader.
import { adopt, compile } from "./browser.js";
import { serve } from "./serve.js";

// A timer would be held back by 4 ms, and by a second in a hidden tab.
const channel = new MessageChannel();
/** @type {(() => void)[]} */
const paused = [];
channel.port1.onmessage = () => paused.shift()?.();

// In the page that is one file, a worker is given its own text to start others from.
const { ownScript } = /** @type {{ownScript?: string}} */ (self);
const script = ownScript
  ? URL.createObjectURL(new Blob([ownScript], { type: "text/javascript" }))
  : self.location.href;

serve({
  parent: {
    post: (message, transfer = []) => self.postMessage(message, { transfer }),
    listen: (receive) => self.addEventListener("message", (event) => receive(event.data)),
  },
  start: (name) => adopt(new Worker(script, { type: ownScript ? "classic" : "module", name })),
  compile,
  pause: () =>
    new Promise((resolve) => {
      paused.push(resolve);
      channel.port2.postMessage(null);
    }),
});

// Held for life, so that the parent learns of this worker's death. Locks are
// missing on plain HTTP and refused where storage is blocked.
const lock = `twoforest-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
navigator.locks
  ?.request(lock, () => {
    self.postMessage({ lock });
    return new Promise(() => {});
  })
  .catch(() => {});
