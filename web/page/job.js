// All that the user has entered, and the order for the solver that follows from it.
import {hasData, textOf} from "./rows.js";

/**
 * @typedef {object} Table
 * @property {string[][]} rows what was typed or pasted
 * @property {InputFile | null} file if there is one, it goes to the reader untouched, in place of the rows
 * @property {boolean} isExample
 *
 * @typedef {Choice & {table: TableName}} Answer
 *
 * @typedef {object} Job
 * @property {Table} items
 * @property {Table} stock
 * @property {Record<string, string>} fields by the name of their option
 * @property {string[]} groups the columns that keep items apart
 * @property {{column: string, value: string}[]} limits
 * @property {Record<string, Answer>} answers to the reader's questions, by the name of their option
 */

/** @type {Record<TableName, string[]>} */
const HEADINGS = {items: ["Name", "Length", "Quantity"], stock: ["Name", "Length", "Price", "Stock"]};

/**
 * @param {TableName} name
 * @returns {Table}
 */
export function emptyTable(name) {
    return {rows: [[...HEADINGS[name]], [], [], []], file: null, isExample: false};
}

/** @returns {Job} */
export function emptyJob() {
    const items = emptyTable("items"), stock = emptyTable("stock");
    return {items, stock, fields: {}, groups: [], limits: [], answers: {}};
}

/** @param {Table} table */
export function isEmpty(table) {
    return table.file === null && !hasData(table.rows);
}

/**
 * @param {Table} table
 * @param {string} name
 */
function fileOf(table, name) {
    return table.file ?? {name, bytes: new TextEncoder().encode(textOf(table.rows))};
}

/** A spreadsheet opens a CSV file by the conventions of its language. */
function csvStyle() {
    return (1.5).toLocaleString().includes(",") ? "semicolon" : "excel";
}

/**
 * @param {Job} job
 * @returns {Order}
 */
export function orderOf(job) {
    const {certificate, ...fields} = job.fields;
    const options = [
        ["csv-style", fields["csv-style"] || csvStyle()],
        ["certificate", certificate === "no" ? "" : "/certificate"],
        ...Object.entries(fields).filter(([name]) => name !== "csv-style"),
        ...Object.entries(job.answers).map(([name, answer]) => [name, answer.value]),
        ...job.groups.map(column => ["group-column", column]),
        ...job.limits.map(({column, value}) => ["limit", value === "" ? column : `${column}=${value}`]),
    ];
    return {
        items: fileOf(job.items, "Items"),
        stock: isEmpty(job.stock) ? null : fileOf(job.stock, "Stock"),
        options: options.filter(([, value]) => value.trim() !== "").map(([name, value]) => `--${name}=${value}`),
    };
}
