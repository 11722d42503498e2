// The near end of the engine's one protocol. The page, the ES module and the
// coordinator itself all reach a worker through it.

/**
 * @typedef {object} Port One end of a channel between two threads.
 * @property {(message: unknown, transfer?: ArrayBuffer[]) => void} post
 * @property {(receive: (message: any) => void) => void} listen
 *
 * @typedef {object} Control
 * @property {(died: (why: string) => void, lock?: string) => void} watch
 * @property {(busy: boolean) => void} hold Whether the worker keeps a Node process alive.
 * @property {() => void} terminate
 *
 * @typedef {object} Launch How to start an engine.
 * @property {() => Port & Control} start
 * @property {Promise<WebAssembly.Module>} module
 * @property {string} fullURL The build that has every reader.
 * @property {{cores: number, memory: number}} machine
 *
 * @typedef {object} Failure
 * @property {string} code
 * @property {string} message
 * @property {string} [option]
 * @property {number} [line]
 *
 * @typedef {{result?: string, data?: Uint8Array<ArrayBuffer>, error?: string}} Reply
 *   Both `result` and `error`, a Failure, are JSON.
 *
 * @typedef {{id: number, reply: Promise<Reply>}} Call
 */

/** A worker that runs the engine. */
export class Engine {
  /** @type {Map<number, {resolve: (reply: Reply) => void, progress?: (json: string) => void}>} */
  #calls = new Map();
  #nextID = 1;
  /** @type {Reply | undefined} The answer to every call, once the worker is gone. */
  #ended;
  #worker;
  #ready;

  /** @param {Launch} launch */
  constructor({ start, module, fullURL, machine }) {
    const worker = start();
    this.#worker = worker;
    worker.listen((message) => this.#receive(message));
    worker.watch((why) => this.#end("crashed", why));
    this.#ready = module.then(
      (compiled) => worker.post({ module: compiled, fullURL, machine }),
      (error) => this.#end("crashed", `it could not be loaded: ${error.message}`),
    );
  }

  /**
   * Starts an operation. Its reply never rejects: a failure is a value.
   * @param {string} op
   * @param {string} params JSON
   * @param {Blob | Uint8Array<ArrayBuffer> | null} [data] A byte array is handed over, not copied.
   * @param {((json: string) => void) | null} [progress]
   * @returns {Call}
   */
  call(op, params, data, progress) {
    const id = this.#nextID++;
    if (this.#ended) return { id, reply: Promise.resolve(this.#ended) };
    /** @type {Promise<Reply>} */
    const reply = new Promise((resolve) => this.#calls.set(id, { resolve, progress: progress ?? undefined }));
    this.#worker.hold(true);
    this.#send({ id, op, params, data }, data instanceof Uint8Array ? [data.buffer] : []);
    return { id, reply };
  }

  /**
   * Asks an operation to stop. It still replies, with what it has.
   * @param {number} id
   */
  cancel(id) {
    this.#send({ id, cancel: true }, []);
  }

  /** Ends the worker and the workers that it started, which frees their memory. */
  close() {
    this.#end("closed", "it was closed");
  }

  /**
   * @param {object} message
   * @param {ArrayBuffer[]} transfer
   */
  #send(message, transfer) {
    this.#ready
      .then(() => this.#ended ?? this.#worker.post(message, transfer))
      .catch((error) => this.#end("crashed", `it could not be reached: ${error.message}`));
  }

  /** @param {Reply & {id: number, progress?: string, fatal?: string, lock?: string}} message */
  #receive(message) {
    const call = this.#calls.get(message.id);
    if (message.fatal) {
      this.#end("crashed", message.fatal);
    } else if (message.lock) {
      this.#worker.watch((why) => this.#end("crashed", why), message.lock);
    } else if (message.progress) {
      call?.progress?.(message.progress);
    } else {
      this.#calls.delete(message.id);
      this.#worker.hold(this.#calls.size > 0);
      call?.resolve(message);
    }
  }

  /**
   * @param {string} code
   * @param {string} why
   */
  #end(code, why) {
    if (this.#ended) return;
    this.#ended = { error: JSON.stringify({ code, message: `A worker stopped: ${why}.` }) };
    this.#worker.terminate();
    for (const call of this.#calls.values()) call.resolve(this.#ended);
    this.#calls.clear();
  }
}
