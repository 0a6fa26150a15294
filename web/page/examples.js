// The jobs that the page offers. Their figures are made up.
import {emptyJob} from "./job.js";

/** @typedef {import("./job.js").Job} Job */

/** @param {string[]} lines */
function table(...lines) {
    return {rows: lines.map(line => line.split("|")), file: null, isExample: true};
}

/** @type {Record<string, () => Job>} */
export const EXAMPLES = {
    cutting: () => ({
        ...emptyJob(),
        items: table("Part|Length (mm)|Quantity", "post|2150|4", "rail|1740|6", "rafter|1320|5", "slat|880|8",
            "brace|565|6"),
        stock: table("Name|Length (mm)|Price|Stock", "long bar|6000|41.50|", "short bar|4200|30.90|",
            "offcut|2350|0|2"),
        fields: {spacing: "3", trim: "10"},
    }),
    parcels: () => ({
        ...emptyJob(),
        items: table("Article|Weight (kg)|Quantity", "kettlebell|12|2", "rice sack|8|3", "stock pot|4.2|2",
            "atlas|2.6|3", "blanket|1.4|4"),
        stock: table("Name|Up to (kg)|Price|Stock", "small parcel|5|6.90|", "medium parcel|10|10.40|",
            "large parcel|20|18.90|"),
        fields: {trim: "0.4"},
    }),
    machines: () => ({
        ...emptyJob(),
        items: table("Name|RAM size (GiB)|Count|Cores", "web|3|12|2", "database|48|2|8", "cache|14|3|1",
            "worker|6|9|4"),
        stock: table("Name|Size (GiB)|Price|Stock|Cores", "compute|32|0.68||16", "general|64|0.77||16",
            "memory|128|1.01|2|16"),
        limits: [{column: "Cores", value: ""}],
    }),
};
