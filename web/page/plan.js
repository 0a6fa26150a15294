// One search, from its progress to the plan that it leaves: shown, printed or saved.
import {element, find, findAs} from "./dom.js";
import {Solver, failure} from "./solver.js";

/** @type {Record<SaveFormat, string>} */
const ENDINGS = {
    html: "plan.html", csv: "plan.csv", xlsx: "plan.xlsx", json: "plan.json", certificate: "certificate.json",
    stock: "stock.csv",
};
const PATIENCE_MILLISECONDS = 4000;

const frame = findAs("#report", HTMLIFrameElement);
const stopButton = findAs("#stop", HTMLButtonElement);
const solver = new Solver(showProgress);
const frameFitter = new ResizeObserver(([{target}]) => {
    frame.style.height = `${Math.ceil(target.getBoundingClientRect().height)}px`;
});
/** @type {StopSignal | null} */
let signal = null;
let stoppedAt = Infinity;
let fileStem = "";

/** @param {number} value */
function figure(value) {
    return Number.isFinite(value) ? value.toLocaleString("en", {maximumFractionDigits: 6}) : "–";
}

/** @param {Progress} progress */
function showProgress({seconds, cost, bound}) {
    const gap = cost > 0 ? 100 * (cost - bound) / cost : 0;
    find("#live-cost").textContent = figure(cost);
    find("#live-bound").textContent = figure(bound);
    find("#live-gap").textContent = Number.isFinite(gap) ? `${Number(gap.toPrecision(2))}%` : "–";
    find("#live-time").textContent = `${Math.floor(seconds)} s`;
}

/** @param {boolean} isRunning */
function showRunning(isRunning) {
    const solveButton = find("#solve");
    const hadFocus = document.activeElement === (isRunning ? solveButton : stopButton);
    solveButton.hidden = isRunning;
    stopButton.hidden = find("#progress").hidden = !isRunning;
    stopButton.textContent = "Stop and keep the best";
    if (hadFocus)
        (isRunning ? stopButton : solveButton).focus();
}

function beginSearch() {
    const address = () => URL.createObjectURL(new Blob(["."]));
    signal = {running: address(), control: address()};
    stoppedAt = Infinity;
    showProgress({seconds: 0, cost: Infinity, bound: NaN});
    showRunning(true);
    return signal;
}

function endSearch() {
    Object.values(signal ?? {}).forEach(address => URL.revokeObjectURL(address));
    signal = null;
    showRunning(false);
}

/** If the search does not hear the first request, a later one ends its worker. */
function stop() {
    if (signal === null)
        return;
    if (performance.now() >= stoppedAt + PATIENCE_MILLISECONDS) {
        solver.close(failure("the search was abandoned, and left no plan"));
    } else if (stoppedAt === Infinity) {
        const stopped = signal;
        solver.stop(signal);
        stoppedAt = performance.now();
        stopButton.textContent = "Stopping…";
        setTimeout(() => signal === stopped && (stopButton.textContent = "Abandon"), PATIENCE_MILLISECONDS);
    }
}

export function isSolving() {
    return signal !== null;
}

/** Leaves the keyboard with a user who has gone on typing. */
export function goToPlan() {
    if (document.activeElement instanceof HTMLInputElement && !find("#stale").hidden)
        return;
    find("#plan-title").focus({preventScroll: true});
    const {top} = find("#plan").getBoundingClientRect();
    if (top < 0 || top > innerHeight * 0.6)
        find("#plan").scrollIntoView();
}

export function hidePlan() {
    find("#plan").hidden = true;
    solver.lighten();
}

/** @param {boolean} isStale */
export function markStale(isStale) {
    find("#stale").hidden = !isStale;
    find("#plan").classList.toggle("stale", isStale);
}

/**
 * @param {Outcome} outcome
 * @param {Uint8Array} report
 */
async function showPlan(outcome, report) {
    const certificate = find("[data-format=certificate]");
    certificate.hidden = outcome.certifiedBound === "";
    certificate.title = `It proves a lower bound of ${outcome.certifiedBound}.`;
    find("#saving").textContent = "";
    find("#plan").hidden = false;
    await new Promise(resolve => {
        frame.onload = resolve;
        frame.srcdoc = new TextDecoder().decode(report);
    });
    frameFitter.disconnect();
    if (frame.contentDocument !== null)
        frameFitter.observe(frame.contentDocument.documentElement);
}

/**
 * The worker keeps the answer, for saving. The reply has an outcome only if a plan is shown.
 * @param {Order} order
 * @returns {Promise<Reply>}
 */
export async function solve(order) {
    hidePlan();
    fileStem = order.items.name.replace(/\.\w+$/, "").toLowerCase();
    let reply = await solver.perform({type: "solve", order, signal: beginSearch()});
    if (reply.outcome !== undefined) {
        const {bytes, messages} = await solver.perform({type: "save", format: "html"});
        if (bytes === undefined)
            reply = {...reply, outcome: undefined, messages};
        else
            await showPlan(reply.outcome, bytes);
    }
    endSearch();
    return reply;
}

/** @param {SaveFormat} format */
async function save(format) {
    const {bytes, messages} = await solver.perform({type: "save", format});
    const name = `${fileStem}-${ENDINGS[format]}`;
    if (bytes === undefined) {
        find("#saving").textContent = `Not saved: ${messages.find(message => message.level === "error")?.text}.`;
        return;
    }
    const address = URL.createObjectURL(new Blob([bytes], {type: "application/octet-stream"}));
    element("a", {href: address, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(address), 60000);
    find("#saving").textContent = `Sent ${name} to your downloads. ${find(`[data-format=${format}]`).title}`;
}

export function watchPlan() {
    stopButton.addEventListener("click", stop);
    find("#print").addEventListener("click", () => frame.contentWindow?.print());
    for (const format of /** @type {SaveFormat[]} */ (Object.keys(ENDINGS)))
        find(`[data-format=${format}]`).addEventListener("click", () => save(format));
    document.addEventListener("keydown", event => {
        if (event.key === "p" && (event.ctrlKey || event.metaKey) && !find("#plan").hidden) {
            event.preventDefault();
            frame.contentWindow?.print();
        }
    });
}
