// Keeps the job across a reload, in this browser alone.
import {fromBase64, toBase64} from "./bytes.js";
import {emptyJob} from "./job.js";

/** @typedef {import("./job.js").Job} Job */

const KEY = "gcbp job, version 1";
const LARGEST_FILE = 3e6;

/**
 * Returns whether it was kept. If not, neither is an older job, which would come back in its place.
 * @param {Job} job
 */
export function keep(job) {
    try {
        localStorage.removeItem(KEY);
        if ([job.items, job.stock].some(table => (table.file?.bytes.length ?? 0) > LARGEST_FILE))
            return false;
        localStorage.setItem(KEY, JSON.stringify(job, (_, value) =>
            value instanceof Uint8Array ? {base64: toBase64(value)} : value));
        return true;
    } catch {
        return false;
    }
}

/** @returns {Job | null} */
export function recall() {
    try {
        const kept = JSON.parse(localStorage.getItem(KEY) ?? "null", (_, value) =>
            typeof value?.base64 === "string" ? fromBase64(value.base64) : value);
        const isJob = Array.isArray(kept?.items?.rows) && Array.isArray(kept.stock?.rows);
        return isJob ? {...emptyJob(), ...kept} : null;
    } catch {
        return null;
    }
}
