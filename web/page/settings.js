// The fields beside the tables. Each has the name of its option.
import {element, find, findAs, refill} from "./dom.js";

/** @typedef {import("./job.js").Job} Job */

const fields = [...find("#settings").querySelectorAll("[name]")].flatMap(field =>
    field instanceof HTMLInputElement || field instanceof HTMLSelectElement ? [field] : []);

/**
 * @param {() => Job} currentJob
 * @param {() => void} onChange
 */
export function watchSettings(currentJob, onChange) {
    for (const field of fields) {
        field.addEventListener(field instanceof HTMLSelectElement ? "change" : "input", () => {
            currentJob().fields[field.name] = field.value.trim();
            onChange();
        });
    }
}

/** @param {Job} job */
export function showSettings(job) {
    const more = findAs("#more", HTMLDetailsElement);
    for (const field of fields)
        field.value = job.fields[field.name] ?? "";
    more.open = job.groups.length + job.limits.length > 0 ||
        fields.some(field => more.contains(field) && field.value !== "");
}

/**
 * @param {string} id
 * @param {string} column
 * @param {boolean} isTicked
 * @param {(isTicked: boolean) => void} onTick
 */
function tickBox(id, column, isTicked, onTick) {
    const box = element("input", {type: "checkbox", id});
    box.checked = isTicked;
    box.addEventListener("change", () => onTick(box.checked));
    return element("label", {class: "tick"}, box, column);
}

/**
 * @param {Job} job
 * @param {string} column
 * @param {number} index
 * @param {() => void} onChange
 */
function limitRow(job, column, index, onChange) {
    const limit = job.limits.find(other => other.column === column) ?? {column, value: ""};
    const value = element("input", {"id": `limit-value-${index}`, "aria-label": `Limit on ${column}`,
        "placeholder": "as in the stock"});
    value.value = limit.value;
    value.hidden = !job.limits.includes(limit);
    value.addEventListener("input", () => {
        limit.value = value.value.trim();
        onChange();
    });
    return element("div", {}, tickBox(`limit-${index}`, column, !value.hidden, isTicked => {
        job.limits = [...job.limits.filter(other => other !== limit), ...isTicked ? [limit] : []];
        value.hidden = !isTicked;
        onChange();
    }), value);
}

/**
 * Offers columns as groups and as resources. A ticked one stays in the list even if the table has lost it.
 * @param {Job} job
 * @param {{columns: string[], groups: string[]}} found
 * @param {() => void} onChange
 */
export function offerColumns(job, found, onChange) {
    const listOf = (/** @type {string[]} */ chosen) => [...new Set([...found.columns, ...chosen])];
    let ticked = job.groups.length > 0 ? job.groups : found.groups;
    const groups = listOf(ticked).map((column, index) =>
        tickBox(`group-${index}`, column, ticked.includes(column), isTicked => {
            job.groups = ticked = [...ticked.filter(other => other !== column), ...isTicked ? [column] : []];
            delete job.answers["group-column"];
            if (ticked.length === 0)
                job.answers["group-column"] = {table: "items", value: "none", label: "none"};
            onChange();
        }));
    const limits = listOf(job.limits.map(limit => limit.column)).map((column, index) =>
        limitRow(job, column, index, onChange));
    for (const [id, rows] of Object.entries({"group-column": groups, "limit": limits})) {
        const holder = find(`#${id} .columns`), none = element("small", {}, "The items have no further column.");
        // Drawing again would move the caret.
        if (!holder.contains(document.activeElement))
            refill(holder, rows.length > 0 ? rows : [none]);
    }
}

/**
 * The field for an option and its label, if the page has one.
 * @param {string} option
 */
export function fieldOf(option) {
    const field = option === "" ? null : find("#settings").querySelector(`[id="${option}"]`);
    if (!(field instanceof HTMLElement))
        return null;
    const label = field.querySelector("legend") ?? document.querySelector(`label[for="${option}"]`);
    return {field, label: label?.textContent ?? ""};
}
