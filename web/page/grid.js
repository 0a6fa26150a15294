// Shows rows as a table of fields, a page at a time, with a spreadsheet's keys.
import {button, element, find, refill} from "./dom.js";
import {isBlank, setCell, widthOf} from "./rows.js";

const PAGE_ROWS = 100;
const SHOWN_COLUMNS = 60;

export class Grid {
    /**
     * @param {HTMLElement} holder
     * @param {string} name for the fields' ids
     * @param {(row: number, isRemoval: boolean) => void} beforeEdit
     * @param {() => void} afterEdit
     */
    constructor(holder, name, beforeEdit, afterEdit) {
        this.holder = holder;
        this.name = name;
        this.beforeEdit = beforeEdit;
        this.afterEdit = afterEdit;
        /** @type {string[][]} */
        this.rows = [[]];
        this.isEditable = true;
        this.first = 1;
        holder.addEventListener("input", event => this.onInput(event));
        holder.addEventListener("keydown", event => this.onKey(event));
    }

    /**
     * @param {string[][]} rows which it edits in place
     * @param {boolean} isEditable
     */
    show(rows, isEditable) {
        this.rows = rows;
        this.isEditable = isEditable;
        this.first = 1;
        this.draw();
    }

    /** An editable table ends with a blank row to type in. */
    get length() {
        const isFull = this.rows.length < 2 || !isBlank(this.rows[this.rows.length - 1]);
        return this.rows.length + (this.isEditable && isFull ? 1 : 0);
    }

    draw() {
        const end = Math.min(this.first + PAGE_ROWS, this.length), width = this.width();
        const shown = Array.from({length: Math.max(end - this.first, 0)}, (_, index) => this.first + index);
        const table = element("table", {"aria-labelledby": `${this.name}-title`},
            element("thead", {}, this.drawRow(0, width)),
            element("tbody", {}, ...shown.map(row => this.drawRow(row, width))));
        for (let column = 0; column < width; column++) {
            const longest = Math.max(...[0, ...shown].map(row => this.rows[row]?.[column]?.length ?? 0));
            this.field(0, column, table)?.style.setProperty("--letters", `${Math.min(Math.max(longest, 4), 18)}`);
        }
        refill(this.holder, [element("div", {class: "scroller"}, table), ...this.drawPager(end)]);
    }

    width() {
        return Math.min(widthOf(this.rows), SHOWN_COLUMNS);
    }

    /** @param {number} end */
    drawPager(end) {
        if (this.length <= PAGE_ROWS + 1)
            return [];
        const turns = [-PAGE_ROWS, PAGE_ROWS].map(step => {
            const turn = button(step < 0 ? "Earlier rows" : "Later rows", () => {
                this.first += step;
                this.draw();
            });
            turn.id = `${this.name}-turn${step}`;
            turn.disabled = step < 0 ? this.first === 1 : end === this.length;
            return turn;
        });
        return [element("p", {class: "pager"}, `Rows ${this.first + 1} to ${end} of ${this.length} `, ...turns)];
    }

    /**
     * @param {number} row
     * @param {number} width
     */
    drawRow(row, width) {
        const cells = Array.from({length: width}, (_, column) => {
            const field = element("input", {
                "id": `${this.name}-${row}-${column}`, "aria-label": this.nameOf(row, column),
                "data-row": `${row}`, "data-column": `${column}`, "size": "1",
                "autocomplete": "off", "autocapitalize": "off", "spellcheck": "false",
            });
            field.value = this.rows[row]?.[column] ?? "";
            field.readOnly = !this.isEditable;
            field.placeholder = row === 0 && this.isEditable ? "heading" : "";
            // Tab enters at the corner; onKey moves on from there.
            field.tabIndex = row === 0 && column === 0 ? 0 : -1;
            return element("td", {}, field);
        });
        return element("tr", {}, element("th", {scope: "row"}, `${row + 1}`), ...cells, ...this.drawRemover(row));
    }

    /** @param {number} row */
    drawRemover(row) {
        if (!this.isEditable)
            return [];
        const remover = button("×", () => this.remove(row));
        remover.tabIndex = -1;
        remover.title = `Remove row ${row + 1}`;
        remover.setAttribute("aria-label", remover.title);
        return [element("td", {class: "remover"}, row === 0 ? "" : remover)];
    }

    /**
     * @param {number} row
     * @param {number} column
     */
    nameOf(row, column) {
        if (row === 0)
            return `Heading of column ${column + 1}`;
        return `Row ${row + 1}, ${this.rows[0]?.[column]?.trim() || `column ${column + 1}`}`;
    }

    /**
     * @param {number} row
     * @param {number} column
     * @param {ParentNode} within
     */
    field(row, column, within = this.holder) {
        const found = within.querySelector(`#${this.name}-${row}-${column}`);
        return found instanceof HTMLInputElement ? found : null;
    }

    /** @param {EventTarget | null} target */
    cellOf(target) {
        if (!(target instanceof HTMLInputElement) || !this.holder.contains(target))
            return null;
        return {row: Number(target.dataset.row), column: Number(target.dataset.column), field: target};
    }

    /**
     * Turns to the cell's page, and puts the keyboard there.
     * @param {number} row
     * @param {number} column
     */
    focus(row, column) {
        if (row < 0 || row >= this.length)
            return false;
        if (this.field(row, 0) === null) {
            this.first = row - (row - 1) % PAGE_ROWS;
            this.draw();
        }
        const field = this.field(row, column);
        field?.focus();
        field?.select();
        return field !== null;
    }

    /** @param {number} row */
    remove(row) {
        this.beforeEdit(row, true);
        this.rows.splice(row, 1);
        this.draw();
        this.afterEdit();
    }

    addColumn() {
        const column = widthOf(this.rows);
        setCell(this.rows, 0, column, "");
        this.draw();
        this.focus(0, column);
    }

    /** @param {Event} event */
    onInput(event) {
        const cell = this.cellOf(event.target);
        if (cell === null)
            return;
        this.beforeEdit(cell.row, false);
        setCell(this.rows, cell.row, cell.column, cell.field.value.replace(/\t/g, " "));
        if (cell.row === this.length - 2 && this.field(cell.row + 1, 0) === null)
            this.holder.querySelector("tbody")?.append(this.drawRow(cell.row + 1, this.width()));
        this.afterEdit();
    }

    /** @param {KeyboardEvent} event */
    onKey(event) {
        const cell = this.cellOf(event.target);
        if (cell === null || event.isComposing || event.ctrlKey || event.metaKey || event.altKey)
            return;
        const {row, column, field} = cell, width = this.width();
        const next = row * width + column + (event.shiftKey ? -1 : 1);
        // Tab goes from cell to cell, until Escape or a blank row lets it out.
        const staysIn = this.isEditable && !(column === 0 && row > 0 && isBlank(this.rows[row] ?? []));
        /** @type {Record<string, [number, number] | false>} */
        const moves = {
            ArrowUp: [row - 1, column],
            ArrowDown: [row + 1, column],
            Enter: [row + 1, column === width - 1 ? 0 : column],
            ArrowLeft: !event.shiftKey && field.selectionEnd === 0 && [row, column - 1],
            ArrowRight: !event.shiftKey && field.selectionStart === field.value.length && [row, column + 1],
            Tab: (staysIn || event.shiftKey) && [Math.floor(next / width), next % width],
        };
        const move = moves[event.key];
        if (event.key === "Escape")
            find(".open", this.holder.parentElement ?? document).focus();
        else if (move && this.focus(...move))
            event.preventDefault();
    }
}
