// Tells how the input was read, and lets the user choose other columns.
import {button, counted, element} from "./dom.js";

/** @typedef {import("./job.js").Answer} Answer */
/** @typedef {(option: string, answer: Answer | null) => void} OnAnswer */

/** @type {{option: string, label: string, role: "size" | "count" | "id", none: string}[]} */
const ROLES = [
    {option: "size-column", label: "Size from", role: "size", none: ""},
    {option: "count-column", label: "Quantity from", role: "count", none: "none: 1 of each"},
    {option: "id-column", label: "Name from", role: "id", none: "none"},
];

/**
 * @param {string[]} columns
 * @param {number} number
 */
function columnName(columns, number) {
    return columns[number - 1] || `column ${number}`;
}

/**
 * The named columns that are not the size, the quantity or the name; and those that the reader took as groups.
 * @param {Reply} reply
 */
export function furtherColumns({columns = [], reading}) {
    const used = reading === undefined ? [] : ROLES.map(({role}) => reading[role]);
    return {
        columns: columns.filter((name, index) => name !== "" && !used.includes(index + 1)),
        groups: (reading?.groups ?? []).map(number => columns[number - 1]).filter(name => name !== ""),
    };
}

/**
 * @param {Reading} reading
 * @param {string[]} columns
 * @param {OnAnswer} onAnswer
 */
function drawRoles(reading, columns, onAnswer) {
    return element("div", {class: "fields roles"}, ...ROLES.map(({option, label, role, none}) => {
        const choices = columns.map((_, index) => new Option(columnName(columns, index + 1), `${index + 1}`));
        const list = element("select", {id: option}, ...choices, none === "" ? "" : new Option(none, "none"));
        list.value = reading[role] === 0 ? "none" : `${reading[role]}`;
        list.addEventListener("change", () => {
            onAnswer(option, {table: "items", value: list.value, label: list.selectedOptions[0].text});
        });
        return element("div", {}, element("label", {for: option}, label), list);
    }));
}

/**
 * @param {Reading} reading
 * @param {string[]} columns
 */
function remarks(reading, columns) {
    /** @param {number[]} numbers */
    const names = numbers => numbers.map(number => columnName(columns, number)).join(", ");
    const used = [reading.size, reading.count, reading.id, ...reading.groups, ...reading.resources];
    const others = columns.flatMap((name, index) => name === "" || used.includes(index + 1) ? [] : [index + 1]);
    const skipped = reading.skipped.map(({line, reason}) => `row ${line} (${reason})`);
    if (reading.skippedCount > skipped.length)
        skipped.push(`and ${reading.skippedCount - skipped.length} more`);
    const kinds = reading.firstKinds.map(({capacity, cost, stock}) =>
        `${stock < 0 ? "" : `${stock} × `}${capacity}${cost === "" ? "" : ` at ${cost}`}`);
    if (reading.kinds > kinds.length)
        kinds.push(`and ${reading.kinds - kinds.length} more`);
    return [
        ["Stock", kinds.join("; ")],
        ["Kept apart by", names(reading.groups)],
        ["Also limited", names(reading.resources)],
        ["Only shown on the plan", names(others)],
        ["Skipped", skipped.join(", ")],
    ].filter(([, text]) => text !== "").map(([title, text]) => element("p", {}, `${title}: ${text}.`));
}

/**
 * @param {Reply} reply
 * @param {OnAnswer} onAnswer
 */
export function drawReading({reading, columns = []}, onAnswer) {
    if (reading === undefined)
        return [];
    const sheet = reading.sheet === "" ? "" : ` of the sheet “${reading.sheet}”`;
    const unitName = reading.unit === "in" ? "inches" : reading.unit;
    const unit = unitName === "" ? "" : `, ${reading.wasConverted ? "converted to" : "in"} ${unitName}`;
    return [
        element("p", {id: "totals"}, element("b", {}, counted(reading.items, "item")),
            ` from ${counted(reading.rows, "row")}${sheet}${unit}.`),
        ...columns.length > 1 ? [drawRoles(reading, columns, onAnswer)] : [],
        ...remarks(reading, columns),
    ];
}

/**
 * What is left of an example would pass for part of the user's own job.
 * @param {import("./job.js").Job} job
 */
export function drawLeftovers({items, stock}) {
    if (items.isExample || !stock.isExample)
        return [];
    const text = "The stock is still the example's. Check it, and the kerf and the trim.";
    return [element("div", {class: "message note"}, element("p", {}, text))];
}

/**
 * The answers that the lists of columns do not show, each with a way to take it back.
 * @param {Record<string, Answer>} answers
 * @param {Reply} reply
 * @param {OnAnswer} onAnswer
 */
export function drawAnswers(answers, reply, onAnswer) {
    const isShown = (/** @type {string} */ option) => reply.reading && ROLES.some(role => role.option === option);
    return Object.entries(answers).filter(([option]) => !isShown(option)).map(([option, choice]) => {
        const undo = button("Choose again", () => onAnswer(option, null));
        undo.className = "link";
        const subject = option.replace("bins-", "stock ").replace("-", " ");
        return element("p", {}, `Your choice of ${subject}: ${choice.label}. `, undo);
    });
}
