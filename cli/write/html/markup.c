#include "write/html/markup.h"

void put_html_text(output *out, span text) {
    size_t start = 0;
    for (size_t index = 0; index < text.length; index++) {
        char character = text.text[index];
        if (character == '<' || character == '>' || character == '&' || character == '"' || character == '\'') {
            put_printable(out, (span){text.text + start, index - start});
            put_format(out, "&#%d;", character);
            start = index + 1;
        }
    }
    put_printable(out, span_after(text, start));
}

static const char page_style[] =
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "body{font:15px/1.4 system-ui,sans-serif;color:#1d2733;background:#fff;max-width:1040px;margin:0 auto;"
    "padding:24px;overflow-wrap:anywhere}\n"
    "h1{font-size:24px;margin:0 0 4px}h2{font-size:18px;margin:22px 0 6px;break-after:avoid}p{margin:2px 0}\n"
    "h3{font-size:17px;margin:12px 0 6px;border-bottom:2px solid}small{font-size:12px;display:block}\n"
    ".optimal{color:#17703c}.feasible{color:#8a5000}.short,.unknown{color:#b3261e}.quiet{color:#4a5665}\n"
    ".notice{border:2px solid #8a5000;border-radius:6px;padding:8px 12px;margin:12px 0}\n"
    ".notice h2{margin:0}.notice ul{margin:4px 0;padding-left:20px;columns:22em}\n"
    ".scroll{overflow-x:auto;margin-bottom:6px}table{border-collapse:collapse;width:100%;overflow-wrap:break-word}"
    "\n"
    "th,td{padding:4px 10px;text-align:right;border-bottom:1px solid #c3cad3;white-space:nowrap}\n"
    "th{font-size:13px;color:#4a5665;border-color:#1d2733}.text{text-align:left;white-space:normal}\n"
    "tr{break-inside:avoid}td:first-child,.total{font-weight:700}.total td{border:0;border-top:2px solid}\n"
    "th:first-child{width:1%}\n"
    ".charts{display:flex;flex-wrap:wrap;gap:0 24px;break-inside:avoid}\n"
    ".charts section{flex:1 1 300px;max-width:520px}\n"
    "svg{width:100%;overflow:visible;font-size:12px}svg text{fill:#4a5665}\n"
    ".grid{stroke:#e1e5ea}.column{fill:#7fa9d6}\n"
    ".cost,.bound{fill:none;stroke:#1f5fa8;stroke-width:2;stroke-linecap:round}\n"
    ".bound{stroke:#c2571a;stroke-dasharray:5 5}.dot{fill:#1f5fa8}svg .low{fill:#c2571a}svg .high{fill:#1f5fa8}\n";

/* A label that does not fit its piece wraps out of sight, so that no number is ever shown in part. */
static const char bar_style[] =
    ".batch{content-visibility:auto;contain-intrinsic-size:auto 5000px}\n"
    ".pattern{padding:6px 0 8px;break-inside:avoid}\n"
    ".bins{display:flex;flex-wrap:wrap;gap:0 14px;align-items:baseline}.bins>b{font-size:16px}\n"
    ".bar{display:flex;height:30px;min-width:3px;border:1px solid #1d2733;margin:2px 0 3px;overflow:hidden}\n"
    ".bar i{flex:none;display:flex;flex-wrap:wrap;justify-content:center;overflow:hidden;white-space:pre;"
    "font:12px/28px system-ui,sans-serif;color:#000;border-right:1px solid #1d2733;background:#d5dae1}\n"
    ".bar i::before{content:'';height:28px}.bar b{padding:0 1px}\n"
    ".bar .c0{background:#b9d5f2}.bar .c1{background:#f9d9ae}.bar .c2{background:#c3e6bf}"
    ".bar .c3{background:#f6c6c2}.bar .c4{background:#dacfef}.bar .c5{background:#f3eab0}"
    ".bar .c6{background:#b7e5e2}.bar .c7{background:#f2cde5}.bar .c8{background:#e4d3c0}"
    ".bar .c9{background:#dbeaad}\n"
    ".bar .trim{background:#1d2733;min-width:2px}\n"
    ".bar .rest,.bar .scrap,.bar .keep{flex:1 1 0;border:0;background:#fff}\n"
    ".bar .rest,.bar .scrap{background:repeating-linear-gradient(135deg,#fff 0 4px,#9aa4b1 4px 5px)}\n"
    ".bar .rest span,.bar .scrap span{background:#fff;line-height:16px;margin:6px 0;padding:0 3px}\n"
    ".bar .keep{outline:2px dashed #17703c;outline-offset:-4px;font-weight:700}\n"
    ".pieces{display:flex;flex-wrap:wrap;gap:2px 22px;font-size:13px}.pieces small{color:#4a5665}\n"
    ".pattern p{font-size:13px}\n"
    ".gauges{display:flex;flex-wrap:wrap;gap:2px 22px;margin:4px 0;font-size:13px}.gauges>div{width:150px}\n"
    ".gauge{height:9px;border:1px solid #1d2733}.gauge i{display:block;height:100%;background:#3d5a7c}\n"
    "@media screen and (max-width:600px){body{padding:12px}h1{font-size:20px}table{font-size:13px}"
    "th{white-space:normal;font-size:12px}th,td{padding:4px}.minor{display:none}.bar "
    "i{font-size:10px}.pieces{gap:2px 14px}}\n"
    "@page{margin:14mm}\n"
    "@media print{body{padding:0 1px;font-size:13px;color:#000}.batch{content-visibility:visible}"
    ".scroll{overflow:visible}.pieces{font-size:12px}.pieces small{color:#000}.bar "
    "i{font-size:11px;border-right-width:2px}.bar{border-width:2px;height:32px}}\n";

void put_style_sheet(output *out) {
    put(out, "<style>\n");
    put(out, page_style);
    put(out, bar_style);
    put(out, "</style>\n");
}
