// How a search hears of Stop. A busy worker gets no messages, and a page opened from a file has no shared memory.
//
// Where WebAssembly can be suspended, the search pauses for a turn of the event loop, and the message comes in.
// Elsewhere it reads a blob, which needs no such turn, and so notices that the page has revoked the blob's address.

export const canSuspend = typeof WebAssembly.Suspending === "function";

let hasHeardStop = false;

/** @param {boolean} isWanted */
export function setStop(isWanted) {
    hasHeardStop = isWanted;
}

/** @param {string} address */
function isReadable(address) {
    const request = new XMLHttpRequest();
    try {
        request.open("GET", address, false);
        request.send();
        return request.status === 200;
    } catch {
        return false;
    }
}

/**
 * In a browser that can do neither, the search runs on.
 * @param {StopSignal} signal
 * @returns {boolean | Promise<boolean>}
 */
export function isToldToStop(signal) {
    if (canSuspend)
        return new Promise(resolve => setTimeout(() => resolve(hasHeardStop)));
    return !isReadable(signal.running) && isReadable(signal.control);
}
