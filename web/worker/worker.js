// Runs the compiled C code. The first message is the WebAssembly module, and each later one is a task, or "stop".
import start from "gcbp-wasm";
import {canSuspend, isToldToStop, setStop} from "./stop.js";

/** @typedef {import("gcbp-wasm").Program} Program */

const REPORT_SECONDS = 0.2;

/** @type {Promise<Program> | null} */
let started = null;
/** @type {StopSignal | null} */
let signal = null;
let reportedAt = 0;
/** @type {string[]} */
const placed = [];

/** @param {FromWorker} message */
function tell(message) {
    self.postMessage(message);
}

/**
 * @param {number} seconds
 * @param {number} cost
 * @param {number} bound
 */
function onProgress(seconds, cost, bound) {
    if (seconds < reportedAt + REPORT_SECONDS)
        return false;
    reportedAt = seconds;
    tell({progress: {seconds, cost, bound}});
    return signal !== null && isToldToStop(signal);
}

/** @param {WebAssembly.Module} module */
async function startProgram(module) {
    const program = await start({
        instantiateWasm(imports, done) {
            if (canSuspend)
                imports.env.page_progress = new WebAssembly.Suspending(onProgress);
            WebAssembly.instantiate(module, imports).then(done, error => tell({crash: String(error)}));
            return {};
        },
        onProgress,
        printErr() {},
    });
    // Emscripten's umask would leave a saved file unreadable.
    program.FS.ignorePermissions = true;
    program.FS.mkdir("/items");
    program.FS.mkdir("/stock");
    return program;
}

/**
 * The folder tells which table a message speaks of.
 * @param {Program} program
 * @param {TableName} folder
 * @param {InputFile} file
 */
function place(program, folder, file) {
    const path = `/${folder}/${file.name.replace(/[/\0]|^\.*$/g, "_")}`;
    program.FS.writeFile(path, file.bytes);
    placed.push(path);
    return path;
}

/**
 * @param {string} text
 * @returns {Reply}
 */
function replyOf(text) {
    if (text === "")
        throw new Error("out of memory");
    return JSON.parse(text);
}

/**
 * @param {Program} program
 * @param {string} name
 * @param {string[]} values
 */
function call(program, name, ...values) {
    return replyOf(program.ccall(name, "string", values.map(() => "string"), values));
}

/** @param {Program} program */
async function solve(program) {
    const search = program.asm.page_solve;
    return replyOf(program.UTF8ToString(canSuspend ? await WebAssembly.promising(search)() : search()));
}

/**
 * @param {Program} program
 * @param {Order} order
 */
function read(program, order) {
    const stock = order.stock === null ? [] : [`--bins=${place(program, "stock", order.stock)}`];
    program.ccall("page_begin", null, [], []);
    for (const argument of [place(program, "items", order.items), ...stock, ...order.options])
        program.ccall("page_add_argument", null, ["string"], [argument]);
    return call(program, "page_read");
}

/**
 * @param {Program} program
 * @param {Task} task
 * @returns {Promise<Reply>}
 */
async function perform(program, task) {
    for (const path of placed.splice(0))
        program.FS.unlink(path);
    if (task.type === "cells")
        return call(program, "page_cells", place(program, "items", task.file), task.sheet);
    if (task.type === "save") {
        const reply = call(program, "page_save", task.format, "/saved");
        if (!reply.isSaved)
            return reply;
        placed.push("/saved");
        return {...reply, bytes: program.FS.readFile("/saved")};
    }
    const reply = read(program, task.order);
    if (task.type === "read" || reply.reading === undefined)
        return reply;
    signal = task.signal;
    reportedAt = 0;
    return {...reply, ...await solve(program)};
}

self.onmessage = async (/** @type {MessageEvent<Task | "stop" | WebAssembly.Module>} */ event) => {
    try {
        if (started === null) {
            started = startProgram(event.data);
            await started;
        } else if (event.data === "stop") {
            setStop(true);
        } else {
            setStop(false);
            const program = await started, reply = await perform(program, /** @type {Task} */ (event.data));
            tell({reply, heapBytes: program.HEAPU8.length});
        }
    } catch (error) {
        tell({crash: String(error)});
    }
};
