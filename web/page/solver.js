// A worker with the compiled C code, seen from the page.
import {fromBase64} from "./bytes.js";
import {find} from "./dom.js";

const HEAVY_BYTES = 2 ** 27;
const OUT_OF_MEMORY = "out of memory; close other tabs, merge equal rows, or split the job";
const TOO_OLD = "this browser cannot run the solver; it needs Chrome or Edge 95, Firefox 113, Safari 16.4 or later";

/** @type {Promise<WebAssembly.Module> | null} */
let compiled = null;
const workerAddress = URL.createObjectURL(new Blob([find("#worker").textContent ?? ""], {type: "text/javascript"}));

async function compile() {
    const packed = new Blob([fromBase64(find("#wasm").textContent ?? "")]);
    const unpacked = packed.stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/**
 * @param {string} text
 * @param {Partial<Message>} more
 * @returns {Reply}
 */
export function failure(text, more = {}) {
    const nowhere = {option: "", line: 0, column: 0, position: "", question: "", choices: []};
    return {messages: [{level: "error", text, table: "", ...nowhere, ...more}]};
}

/** @param {string} cause */
export function crashReply(cause) {
    const isMemory = /memory|alloc|array buffer|OOM/i.test(cause);
    return failure(isMemory ? OUT_OF_MEMORY : `internal error, please report it: ${cause}`);
}

/** Does tasks in order. After a crash or `close`, the next task starts a new worker. */
export class Solver {
    /** @param {(progress: Progress) => void} onProgress */
    constructor(onProgress = () => {}) {
        this.onProgress = onProgress;
        /** @type {Worker | null} */
        this.worker = null;
        /** @type {((reply: Reply) => void)[]} */
        this.waiting = [];
        this.isHeavy = false;
    }

    /**
     * @param {Task} task
     * @returns {Promise<Reply>}
     */
    async perform(task) {
        compiled = compiled ?? compile();
        const module = await compiled.catch(() => null);
        if (module === null)
            return failure(TOO_OLD);
        return new Promise(resolve => {
            this.waiting.push(resolve);
            try {
                (this.worker ?? this.open(module)).postMessage(task);
            } catch (error) {
                this.close(crashReply(String(error)));
            }
        });
    }

    /** @param {WebAssembly.Module} module */
    open(module) {
        const worker = new Worker(workerAddress);
        worker.onerror = event => this.close(crashReply(event.message));
        worker.onmessage = (/** @type {MessageEvent<FromWorker>} */ {data}) => {
            if ("progress" in data)
                this.onProgress(data.progress);
            else if ("reply" in data)
                this.receive(data.reply, data.heapBytes);
            else
                this.close(crashReply(data.crash));
        };
        worker.postMessage(module);
        this.worker = worker;
        return worker;
    }

    /**
     * @param {Reply} reply
     * @param {number} heapBytes
     */
    receive(reply, heapBytes) {
        this.isHeavy = heapBytes > HEAVY_BYTES;
        this.waiting.shift()?.(reply);
    }

    /** WebAssembly's memory never shrinks, so a worker that has needed much is replaced. Its answer is lost. */
    lighten() {
        if (this.isHeavy && this.waiting.length === 0)
            this.close();
    }

    /** @param {StopSignal} signal of the search */
    stop(signal) {
        this.worker?.postMessage("stop");
        URL.revokeObjectURL(signal.running);
    }

    /** @param {Reply} reply for the tasks that still wait */
    close(reply = {messages: []}) {
        this.worker?.terminate();
        this.worker = null;
        this.isHeavy = false;
        for (const resolve of this.waiting.splice(0))
            resolve(reply);
    }
}
