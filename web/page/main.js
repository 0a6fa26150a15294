// Holds the job, and ties the parts of the page to it.
import {button, element, find, refill} from "./dom.js";
import {EXAMPLES} from "./examples.js";
import {emptyJob, isEmpty, orderOf} from "./job.js";
import {drawMessage, goTo, markError} from "./messages.js";
import {goToPlan, hidePlan, isSolving, markStale, solve, watchPlan} from "./plan.js";
import {drawAnswers, drawLeftovers, drawReading, furtherColumns} from "./reading.js";
import {offerColumns, showSettings, watchSettings} from "./settings.js";
import {Solver, failure} from "./solver.js";
import {keep, recall} from "./storage.js";
import {TableSection} from "./table.js";
import {watchTransfers} from "./transfer.js";

/** @typedef {import("./job.js").Job} Job */

const TYPING_MILLISECONDS = 400;

const reader = new Solver();
const sections = {items: sectionFor("items"), stock: sectionFor("stock")};
let job = emptyJob();
/** Counts changes, so that a reply to an older job is known as such. */
let edition = 0;
let readTimer = 0;

/** @param {TableName} name */
function sectionFor(name) {
    return new TableSection(name, {
        offerUndo: what => offerUndo(what, [job[name]]),
        complain: text => announce(text),
        cellsOf(file) {
            const sheet = job.answers[name === "items" ? "sheet" : "bins-sheet"]?.value;
            return reader.perform({type: "cells", file, sheet: sheet ?? ""});
        },
        onChange(table, isNew) {
            const isTyping = table === job[name];
            job[name] = table;
            // An answer about other columns, or other numbers, must not decide how these are read.
            const kept = Object.entries(job.answers).filter(([, given]) => !isNew || given.table !== name);
            job.answers = Object.fromEntries(kept);
            changed(isTyping ? TYPING_MILLISECONDS : 0, !isTyping);
        },
    });
}

/** @param {(Node | string)[]} words */
function announce(...words) {
    const notice = find("#notice"), close = button("×", () => announce());
    close.setAttribute("aria-label", "Dismiss");
    notice.replaceChildren(...words.length === 0 ? [] : [element("span", {}, ...words), close]);
}

/**
 * @param {string} what
 * @param {Job["items"][]} overwritten
 */
function offerUndo(what, overwritten) {
    const copy = (/** @type {Job["items"]} */ table) => ({...table, rows: table.rows.map(row => [...row])});
    const before = {...job, items: copy(job.items), stock: copy(job.stock), answers: {...job.answers}};
    const isLoss = overwritten.some(table => !table.isExample && !isEmpty(table));
    announce(...isLoss ? [what, " ", button("Undo", () => load(before, false))] : []);
}

/**
 * @param {number} delay before reading it
 * @param {boolean} keepsUndo
 */
function changed(delay = TYPING_MILLISECONDS, keepsUndo = false) {
    edition++;
    markStale(true);
    if (!keepsUndo)
        announce();
    enter("reading");
    clearTimeout(readTimer);
    readTimer = setTimeout(read, delay);
}

/**
 * @param {Job} other
 * @param {boolean} keepsUndo
 */
function load(other, keepsUndo) {
    job = other;
    sections.items.show(job.items);
    sections.stock.show(job.stock);
    showSettings(job);
    hidePlan();
    changed(0, keepsUndo);
}

/** @type {import("./reading.js").OnAnswer} */
function answer(option, choice) {
    if (choice === null)
        delete job.answers[option];
    else
        job.answers[option] = choice;
    if (option === "sheet")
        sections.items.show(job.items);
    if (option === "bins-sheet")
        sections.stock.show(job.stock);
    if (!(document.activeElement instanceof HTMLSelectElement))
        find("#solve").focus({preventScroll: true});
    changed(0);
}

/** @param {Reply} reply */
function show(reply) {
    const error = reply.messages.find(message => message.level === "error");
    refill(find("#reading"), [
        ...drawReading(reply, answer),
        ...reply.reading === undefined ? [] : drawLeftovers(job),
        ...drawAnswers(job.answers, reply, answer),
        ...reply.messages.map(message => drawMessage(message, sections, answer)),
    ]);
    markError(error, sections);
    find("#reading").classList.toggle("waiting", isEmpty(job.items) || isEmpty(job.stock));
    offerColumns(job, furtherColumns(reply), changed);
    return error;
}

/** @returns {Promise<Reply>} */
async function readJob() {
    if (isEmpty(job.items))
        return failure("nothing to pack yet. Type the items, paste them or drop a file", {table: "items"});
    const reply = await reader.perform({type: "read", order: orderOf(job)});
    reader.lighten();
    const statesItsBins = ["BPPLIB", "VBP"].includes(reply.reading?.format ?? "");
    if (isEmpty(job.stock) && !statesItsBins)
        return failure("enter at least one length or capacity to pack into", {table: "stock"});
    return reply;
}

/**
 * For programs that drive or time the page.
 * @param {"reading" | "ready" | "refused" | "solving" | "solved"} state
 */
function enter(state) {
    document.body.dataset.state = state;
    performance.mark(state);
}

/** Returns the reply, unless the job has changed meanwhile. */
async function read() {
    const asked = edition;
    clearTimeout(readTimer);
    enter("reading");
    find("#unkept").hidden = keep(job);
    const reply = await readJob();
    if (asked !== edition)
        return null;
    enter(show(reply) === undefined ? "ready" : "refused");
    return reply;
}

async function run() {
    const reading = await read(), asked = edition;
    if (reading === null || isSolving())
        return;
    let reply = reading;
    if (reading.reading !== undefined) {
        announce();
        markStale(false);
        enter("solving");
        reply = await solve(orderOf(job));
    }
    const error = asked === edition ? show(reply) : undefined;
    if (reply.outcome !== undefined) {
        enter("solved");
        goToPlan();
    } else if (error !== undefined) {
        enter("refused");
        goTo(error, sections);
    }
}

for (const [name, make] of Object.entries({...EXAMPLES, empty: emptyJob})) {
    find(`#start-${name}`).addEventListener("click", () => {
        offerUndo(name === "empty" ? "Cleared the job." : "The example replaced your job.", [job.items, job.stock]);
        load(make(), true);
    });
}
find("#solve").addEventListener("click", run);
document.addEventListener("keydown", event => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run());
addEventListener("pagehide", () => keep(job));
watchSettings(() => job, changed);
watchTransfers(sections);
watchPlan();
load(recall() ?? EXAMPLES.cutting(), false);
