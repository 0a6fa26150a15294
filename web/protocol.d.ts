// What the page and its workers tell each other. The replies are written in worker/replies.c.

type TableName = "items" | "stock";

interface InputFile {
    name: string;
    bytes: Uint8Array;
}

/** A job as the command would take it. */
interface Order {
    items: InputFile;
    stock: InputFile | null;
    options: string[];
}

interface Choice {
    value: string;
    label: string;
}

interface Message {
    level: "error" | "warning" | "note";
    text: string;
    /** The table, or else the option, that it speaks of. Either may be "". */
    table: TableName | "";
    option: string;
    /** From 1, or 0. */
    line: number;
    column: number;
    position: string;
    /** The option that settles it, or "", and the values to choose from. */
    question: string;
    choices: Choice[];
}

interface Reading {
    format: string;
    sheet: string;
    unit: string;
    wasConverted: boolean;
    rows: number;
    items: number;
    kinds: number;
    /** A stock below 0 is unlimited, and a cost may be "". */
    firstKinds: {capacity: string, cost: string, stock: number}[];
    /** Numbers from 1, or 0 for none. */
    size: number;
    count: number;
    id: number;
    groups: number[];
    resources: number[];
    skippedCount: number;
    skipped: {line: number, reason: string}[];
}

interface Outcome {
    /** "" without a certificate. */
    certifiedBound: string;
}

interface Reply {
    messages: Message[];
    /** The headings of the items' columns, as far as they are known. */
    columns?: string[];
    reading?: Reading;
    outcome?: Outcome;
    /** A file's cells by line, and whether that is all of them. */
    rows?: string[][];
    isWhole?: boolean;
    isSaved?: boolean;
    bytes?: Uint8Array;
}

interface Progress {
    seconds: number;
    cost: number;
    bound: number;
}

/** Two addresses of blobs. The page revokes `running` to stop the search, and leaves `control` alone. */
interface StopSignal {
    running: string;
    control: string;
}

type SaveFormat = "html" | "csv" | "xlsx" | "json" | "certificate" | "stock";

type Task =
    | {type: "read", order: Order}
    | {type: "solve", order: Order, signal: StopSignal}
    | {type: "cells", file: InputFile, sheet: string}
    | {type: "save", format: SaveFormat};

type FromWorker = {progress: Progress} | {reply: Reply, heapBytes: number} | {crash: string};

/** The code that Emscripten writes. */
declare module "gcbp-wasm" {
    export interface Program {
        ccall(name: string, result: "string" | null, types: "string"[], values: string[]): string;
        UTF8ToString(address: number): string;
        HEAPU8: Uint8Array;
        asm: {page_solve(): number};
        FS: {
            ignorePermissions: boolean;
            mkdir(path: string): void;
            unlink(path: string): void;
            readFile(path: string): Uint8Array;
            writeFile(path: string, bytes: Uint8Array): void;
        };
    }
    export default function start(settings: {
        instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object,
        onProgress(seconds: number, cost: number, bound: number): boolean | Promise<boolean>,
        printErr(text: string): void,
    }): Promise<Program>;
}

// These are newer than TypeScript's own declarations.

declare namespace WebAssembly {
    const Suspending: new (action: Function) => Function;
    function promising(action: () => number): () => Promise<number>;
}

declare class DecompressionStream extends TransformStream<Uint8Array, Uint8Array> {
    constructor(format: "gzip");
}
