// Rows of cells, as typed or pasted. They are cut at tabs and line ends alone, and joined the same way, so the
// reader gets what the spreadsheet gave, and its line n is row n. The first row holds the headings.

/** @param {string} text */
export function rowsOf(text) {
    return text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map(line => line.split("\t"));
}

/** @param {string[]} row */
function filledWidth(row) {
    let width = row.length;
    while (width > 0 && row[width - 1].trim() === "")
        width--;
    return width;
}

/** @param {string[][]} rows */
export function widthOf(rows) {
    return rows.reduce((widest, row) => Math.max(widest, row.length), 1);
}

/** @param {string[]} row */
export function isBlank(row) {
    return filledWidth(row) === 0;
}

/** @param {string[][]} rows */
export function hasData(rows) {
    return rows.some((row, index) => index === 0 ? !areHeadings(row) && !isBlank(row) : !isBlank(row));
}

/** @param {string[][]} rows */
export function textOf(rows) {
    const width = rows.reduce((widest, row) => Math.max(widest, filledWidth(row)), 1);
    /** @param {string[]} row */
    const lineOf = row => Array.from({length: width}, (_, at) => row[at] ?? "").join("\t");
    return rows.map(row => `${isBlank(row) ? "" : lineOf(row)}\n`).join("");
}

/**
 * Only decides where pasted rows are shown. What they mean is for the reader to say.
 * @param {string[]} row
 */
function areHeadings(row) {
    return !isBlank(row) && !row.some(cell => /(^|[,;])\s*[.,]?\d/.test(cell));
}

/**
 * Whether it is CSV with headings, and not a spreadsheet's cells. The reader must then find the cells.
 * @param {string} text
 */
export function isDelimitedText(text) {
    const [first] = text.trim().split("\n", 1);
    return !text.includes("\t") && text.trim() !== first && /[,;|]/.test(first) && areHeadings([first]);
}

/**
 * The table after a paste, and whether the paste took the place of all that was there. It does if it brings
 * headings, if it is aimed at no cell or at the headings, or if the table holds nothing of the user's.
 * @param {string[][]} rows
 * @param {string[][]} pasted
 * @param {{row: number, column: number} | null} cell
 * @param {boolean} isExample
 */
export function afterPaste(rows, pasted, cell, isExample) {
    const isFresh = isExample || !hasData(rows), width = widthOf(pasted);
    const bringsHeadings = areHeadings(pasted[0]) && pasted.some(row => !areHeadings(row));
    const isAtCorner = cell === null || (cell.row === 0 && cell.column === 0);
    if (bringsHeadings && (isAtCorner || isFresh))
        return {rows: pasted, isReplaced: true};
    if (isAtCorner || (isFresh && cell.column === 0 && width !== widthOf(rows)))
        return {rows: [[], ...pasted], isReplaced: true};
    const result = (isExample ? rows.slice(0, 1) : rows).map(row => [...row]);
    const top = isExample ? 1 : cell.row;
    pasted.forEach((row, down) => row.forEach((text, across) => {
        setCell(result, top + down, cell.column + across, text);
    }));
    return {rows: result, isReplaced: false};
}

/**
 * @param {string[][]} rows
 * @param {number} row
 * @param {number} column
 * @param {string} text
 */
export function setCell(rows, row, column, text) {
    while (rows.length <= row)
        rows.push([]);
    while (rows[row].length < column)
        rows[row].push("");
    rows[row][column] = text;
}
