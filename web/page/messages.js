// Errors, warnings and questions, each tied to the cell or the field that it speaks of.
import {button, capitalised, element, find, findAs} from "./dom.js";
import {fieldOf} from "./settings.js";

/** @typedef {Record<TableName, import("./table.js").TableSection>} Sections */

/** @type {Record<string, string>} */
const QUESTIONS = {
    "size-column": "Which column holds the sizes?",
    "count-column": "Which column holds the quantities?",
    "id-column": "Which column holds the names?",
    "group-column": "Keep apart items that differ in:",
    "sheet": "Which sheet holds the items?",
    "bins-sheet": "Which sheet holds the stock?",
    "capacity-column": "Which column holds the stock's length or capacity?",
};

/**
 * @param {Message} message
 * @param {Sections} sections
 */
export function goTo(message, sections) {
    const setting = fieldOf(message.option);
    if (message.level === "error" && message.choices.length > 0) {
        find("#error .choices button").focus();
    } else if (message.table !== "") {
        sections[message.table].focus(message);
    } else if (setting !== null) {
        const more = findAs("#more", HTMLDetailsElement);
        more.open = more.open || more.contains(setting.field);
        (setting.field.querySelector("input") ?? setting.field).focus();
    }
    if (message.level === "error")
        markError(message, sections);
}

/**
 * @param {Message | undefined} error
 * @param {Sections} sections
 */
export function markError(error, sections) {
    for (const marked of document.querySelectorAll("[aria-invalid]")) {
        marked.removeAttribute("aria-invalid");
        marked.removeAttribute("aria-errormessage");
    }
    for (const section of Object.values(sections))
        section.part(".error").textContent = "";
    if (error === undefined || error.choices.length > 0)
        return;
    const section = error.table === "" || error.line === 0 ? null : sections[error.table];
    const field = section === null ? fieldOf(error.option)?.field : section.grid.field(...section.cellOf(error));
    field?.setAttribute("aria-invalid", "true");
    field?.setAttribute("aria-errormessage", "error");
    if (section !== null)
        section.part(".error").textContent = `${capitalised(section.positionOf(error))}: ${error.text}.`;
}

/**
 * @param {Message} message
 * @param {Sections} sections
 */
function placeOf(message, sections) {
    if (message.table === "")
        return fieldOf(message.option)?.label ?? "";
    return [capitalised(message.table), sections[message.table].positionOf(message)].filter(Boolean).join(", ");
}

/**
 * @param {Message} message
 * @param {Sections} sections
 * @param {import("./reading.js").OnAnswer} onAnswer
 */
export function drawMessage(message, sections, onAnswer) {
    const place = placeOf(message, sections), isQuestion = message.choices.length > 0;
    const link = button(place, () => goTo(message, sections));
    link.className = "link";
    // A field's label takes the place of its option's name.
    const isOfField = message.table === "" && message.option !== "";
    const rest = isOfField ? message.text.slice(message.option.length) : `: ${message.text}`;
    const words = place === "" ? [capitalised(message.text)] : [link, rest];
    const look = isQuestion && message.level === "error" ? "warning" : message.level;
    const box = element("div", {class: `message ${look}`},
        element("p", {}, ...words, /[.?]$/.test(message.text) ? "" : "."));
    if (message.level === "error")
        box.id = "error";
    if (isQuestion) {
        const table = message.table || "items";
        const choices = message.choices.map(choice =>
            button(choice.label, () => onAnswer(message.question, {...choice, table})));
        box.append(element("fieldset", {class: "choices"},
            element("legend", {}, QUESTIONS[message.question] ?? "Which is meant?"), ...choices));
    }
    return box;
}
