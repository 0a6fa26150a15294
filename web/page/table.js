// The section for one table, items or stock: its grid, and the ways to fill it.
import {find, findAs} from "./dom.js";
import {Grid} from "./grid.js";
import {emptyTable} from "./job.js";
import {afterPaste, isDelimitedText, rowsOf} from "./rows.js";

/**
 * @typedef {import("./job.js").Table} Table
 *
 * @typedef {object} Owner
 * @property {(what: string) => void} offerUndo called before the table is overwritten
 * @property {(table: Table, isNew: boolean) => void} onChange `isNew` if its columns may mean something else now
 * @property {(file: InputFile) => Promise<Reply>} cellsOf
 * @property {(text: string) => void} complain
 */

const LARGEST_FILE = 2 ** 30;

export class TableSection {
    /**
     * @param {TableName} name
     * @param {Owner} owner
     */
    constructor(name, owner) {
        this.name = name;
        this.owner = owner;
        this.table = emptyTable(name);
        this.section = find(`#${name}`);
        this.section.append(findAs("#table-parts", HTMLTemplateElement).content.cloneNode(true));
        this.editedRow = 0;
        this.grid = new Grid(this.part(".grid"), name, (row, isRemoval) => {
            this.editedRow = row;
            if (isRemoval)
                owner.offerUndo(`Removed row ${row + 1}.`);
        }, () => {
            this.table.isExample = false;
            this.part(".example").hidden = true;
            owner.onChange(this.table, this.editedRow === 0);
        });

        const chooser = findAs("input[type=file]", HTMLInputElement, this.section);
        chooser.addEventListener("change", () => {
            if (chooser.files?.length)
                this.open(chooser.files[0]);
            chooser.value = "";
        });
        this.part(".open").addEventListener("click", () => chooser.click());
        this.part(".add-column").addEventListener("click", () => this.grid.addColumn());
        this.part(".clear").addEventListener("click", () => this.replace(emptyTable(name), "Cleared the table."));
        this.part(".edit").addEventListener("click", () => {
            this.replace({rows: this.grid.rows, file: null, isExample: false}, "Copied the file into the table.");
        });
    }

    /** @param {string} selector */
    part(selector) {
        return find(selector, this.section);
    }

    /** @param {Table} table */
    show(table) {
        const {file} = this.table = table;
        this.part(".example").hidden = !table.isExample;
        this.part(".add-column").hidden = file !== null;
        this.part(".edit").hidden = true;
        this.part(".file").hidden = file === null;
        this.part(".file").textContent = file?.name ?? "";
        this.part(".grid").hidden = file !== null;
        this.grid.show(file === null ? table.rows : [[]], file === null);
        if (file !== null)
            this.preview(table, file);
    }

    /**
     * @param {Table} table
     * @param {InputFile} file
     */
    async preview(table, file) {
        const {rows, isWhole} = await this.owner.cellsOf(file);
        if (this.table !== table || !rows?.length)
            return;
        this.grid.show(rows, false);
        this.part(".grid").hidden = false;
        this.part(".edit").hidden = !isWhole;
        this.part(".file").textContent = isWhole ? file.name : `${file.name} (only its start is shown)`;
    }

    /**
     * @param {Table} table
     * @param {string} what
     * @param {boolean} isNew
     */
    replace(table, what, isNew = true) {
        this.owner.offerUndo(what);
        this.owner.onChange(table, isNew);
        this.show(table);
    }

    /** @param {File} file */
    async open(file) {
        if (file.size > LARGEST_FILE)
            return this.owner.complain(`${file.name} is larger than the 1 GiB that the page can take.`);
        try {
            const opened = {name: file.name, bytes: new Uint8Array(await file.arrayBuffer())};
            return this.replace({rows: [[]], file: opened, isExample: false}, `Opened ${file.name}.`);
        } catch (error) {
            const cause = error instanceof RangeError ? "out of memory" : "it may be a folder, or in use";
            return this.owner.complain(`Cannot open ${file.name}: ${cause}.`);
        }
    }

    /**
     * @param {string} text
     * @param {EventTarget | null} target
     */
    paste(text, target) {
        if (isDelimitedText(text)) {
            const file = {name: "Pasted text", bytes: new TextEncoder().encode(text)};
            this.replace({rows: [[]], file, isExample: false}, "The pasted text replaced the table.");
            return;
        }
        const cell = this.table.file === null ? this.grid.cellOf(target) : null;
        const {rows, isReplaced} = afterPaste(this.table.rows, rowsOf(text), cell, this.table.isExample);
        const what = isReplaced ? "The pasted rows replaced the table." : "Pasted into the table.";
        this.replace({rows, file: null, isExample: false}, what, isReplaced || cell?.row === 0);
        if (cell !== null && !isReplaced)
            this.grid.focus(cell.row, cell.column);
    }

    /**
     * The cell that a message speaks of, or its row's first.
     * @param {Message} message
     * @returns {[number, number]}
     */
    cellOf(message) {
        return [message.line - 1, message.column > this.grid.width() ? 0 : Math.max(message.column - 1, 0)];
    }

    /** @param {Message} message */
    positionOf(message) {
        if (this.table.file !== null || message.line === 0)
            return message.position;
        const hasCell = message.column > 0 && message.line > 1 && this.grid.width() > 1;
        return hasCell ? this.grid.nameOf(...this.cellOf(message)).replace("Row", "row") : `row ${message.line}`;
    }

    /** @param {Message} message */
    focus(message) {
        if (!this.grid.focus(...this.cellOf(message)) && !this.grid.focus(1, 0))
            this.part(".open").focus();
    }
}
