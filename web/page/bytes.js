// Bytes as Base64 text, for the solver inside the page and for files in the browser's storage.

/** @param {string} text */
export function fromBase64(text) {
    const characters = atob(text), bytes = new Uint8Array(characters.length);
    for (let index = 0; index < bytes.length; index++)
        bytes[index] = characters.charCodeAt(index);
    return bytes;
}

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
    const STEP = 8192;
    let characters = "";
    for (let start = 0; start < bytes.length; start += STEP)
        characters += String.fromCharCode(...bytes.subarray(start, start + STEP));
    return btoa(characters);
}
