// Pastes and drops, anywhere on the page. They go to the stock if aimed at it, and else to the items.
import {find} from "./dom.js";

/** @param {import("./messages.js").Sections} sections */
export function watchTransfers(sections) {
    const sectionAt = (/** @type {EventTarget | null} */ target) =>
        target instanceof Node && sections.stock.section.contains(target) ? sections.stock : sections.items;
    const highlight = (/** @type {HTMLElement | null} */ lit) => {
        for (const {section} of Object.values(sections))
            section.classList.toggle("dropping", section === lit);
    };

    document.addEventListener("paste", event => {
        const section = sectionAt(event.target), text = event.clipboardData?.getData("text/plain") ?? "";
        const file = event.clipboardData?.files[0], isForField = event.target instanceof HTMLInputElement &&
            (find("#settings").contains(event.target) || !/[\t\r\n]/.test(text.replace(/[\r\n]+$/, "")));
        // A spreadsheet adds a picture of the cells that it copies.
        if (file !== undefined && !file.type.startsWith("image/"))
            section.open(file);
        else if (text.trim() !== "" && !isForField)
            section.paste(text, event.target);
        else
            return;
        event.preventDefault();
    });
    document.addEventListener("dragover", event => {
        if (event.dataTransfer?.types.includes("Files")) {
            event.preventDefault();
            highlight(sectionAt(event.target).section);
        }
    });
    document.addEventListener("dragleave", () => highlight(null));
    document.addEventListener("drop", event => {
        const file = event.dataTransfer?.files[0];
        highlight(null);
        if (file !== undefined) {
            event.preventDefault();
            sectionAt(event.target).open(file);
        }
    });
}
