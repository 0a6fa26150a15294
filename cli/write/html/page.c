/* The answer as one page to view and print. It has no scripts, and loads nothing. */
#include "write/html.h"

static const char head[] = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                           "<meta http-equiv=\"Content-Security-Policy\" "
                           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n";

static const char style[] =
    "<style>\n"
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "body{font:15px/1.4 system-ui,sans-serif;color:#1d2733;background:#fff;max-width:1040px;margin:0 auto;"
    "padding:24px;overflow-wrap:anywhere}\n"
    "h1{font-size:28px;margin:0 0 4px}h2{font-size:17px;margin:22px 0 6px;break-after:avoid}p{margin:2px 0}\n"
    ".optimal{color:#17703c}.feasible{color:#9a5b00}.quiet,dt,.bins small{color:#566373}\n"
    "dl{display:flex;flex-wrap:wrap;gap:8px;margin:14px 0 0}dd{margin:0;font-size:21px;font-weight:600}\n"
    "dl div{flex:1 1 auto;border:1px solid #d3d9e0;border-radius:6px;padding:6px 12px}dt{font-size:13px}\n"
    ".charts{display:flex;flex-wrap:wrap;gap:0 24px;break-inside:avoid}.charts section{flex:1 1 300px}\n"
    "svg{width:100%;overflow:visible;font-size:12px}svg "
    "text{fill:#566373}.grid{stroke:#e1e5ea}.column{fill:#7fa9d6}\n"
    ".cost,.bound{fill:none;stroke:#1f5fa8;stroke-width:2;stroke-linecap:round}\n"
    ".bound{stroke:#c2571a;stroke-dasharray:5 5}.dot{fill:#1f5fa8}svg .low{fill:#c2571a}svg .high{fill:#1f5fa8}\n"
    ".group{content-visibility:auto;contain-intrinsic-size:auto 3500px}\n"
    ".pattern{display:flex;gap:12px;padding:7px 0;border-top:1px solid #e1e5ea;break-inside:avoid}\n"
    ".bins{flex:0 0 132px}.bins b{font-size:17px}.bins small{display:block}.plan{flex:1;min-width:0}\n"
    ".plan p{font-size:13px}.plan span{display:inline-block}"
    ".bar{display:flex;height:30px;outline:1px solid #566373;margin:2px 0 4px;"
    "overflow:hidden;background:repeating-linear-gradient(135deg,#fff 0 4px,#d3d9e0 4px 5px)}\n"
    ".bar i{flex:none;overflow:hidden;white-space:nowrap;text-overflow:ellipsis;text-align:center;"
    "font:clamp(9px,1.2vw,12px)/30px system-ui,sans-serif;box-shadow:inset -1px 0 #566373;background:#c9d0d8}\n"
    ".bar .c0{background:#a9cbee}.bar .c1{background:#f7cf9a}.bar .c2{background:#b4dfb0}"
    ".bar .c3{background:#f3b5b0}.bar .c4{background:#cfc0ea}.bar .c5{background:#f1e6a0}"
    ".bar .c6{background:#a6dedb}.bar .c7{background:#efc0de}.bar .c8{background:#dcc7b0}"
    ".bar .c9{background:#d3e59b}\n"
    ".notice{border:1px solid #9a5b00;border-radius:6px;padding:8px 12px;margin:12px 0}\n"
    "@media print{body{padding:0 1px;font-size:13px}.group{content-visibility:visible}}\n"
    "</style>\n";

void put_html_text(output *out, span text) {
    for (size_t index = 0; index < text.length; index++) {
        char character = text.text[index];
        if (character == '<' || character == '>' || character == '&' || character == '"' || character == '\'')
            put_format(out, "&#%d;", character);
        else
            put_character(out, (unsigned char)character < ' ' ? ' ' : character);
    }
}

/* Without its folder, which the reader of a printed plan has no use for. */
static void put_file_name(const answer *solved, output *out) {
    const char *path = solved->input->text.name, *slash = strrchr(path, '/');
    put_html_text(out, span_of(slash == NULL ? path : slash + 1));
}

static void put_figure(const answer *solved, output *out, const char *title, const char *field) {
    put_format(out, "<div><dt>%s</dt><dd>%s</dd></div>", title, answer_field(solved, field));
}

static void put_verdict(const answer *solved, output *out) {
    const char *status = answer_field(solved, "status");
    put_format(out, "<h1><span class=\"%s\">%s</span>: ", status, status);
    put_counted(solved, out, "bins");
    put_format(out, ", cost %s</h1>\n<p>", answer_field(solved, "cost"));
    put_meaning(solved, out);
    put(out, "</p>\n<p class=\"quiet\">");
    put_file_name(solved, out);
    put(out, ": ");
    put_facts(solved, out);
    put(out, "<br>\n");
    put_scheme(solved, out, "<br>\n");
    put(out, "</p>\n<dl>");
    put_figure(solved, out, "Bins", "bins");
    put_figure(solved, out, "Cost", "cost");
    put_figure(solved, out, "Lower bound", "lower_bound");
    put(out, "<div><dt>Gap</dt><dd>");
    put_gap(solved, out);
    bool is_brief = solved->seconds < 1;
    put_format(out, "</dd></div><div><dt>Time</dt><dd>%.1f %s</dd></div></dl>\n",
               solved->seconds * (is_brief ? 1000 : 1), is_brief ? "ms" : "s");
    if (*answer_field(solved, "warning") != '\0') {
        put(out, "<p class=\"notice\">Warning: ");
        put_html_text(out, span_of(answer_field(solved, "warning")));
        put(out, ".</p>\n");
    }
}

static bool put_packing(const answer *solved, output *out) {
    put(out, "<div class=\"charts\">\n<section><h2>Cost by number of items</h2>\n");
    if (!put_cost_chart(solved, out))
        return false;
    put(out, "</section>\n<section><h2>Cost and bound over time</h2>\n");
    put_progress_chart(solved, out);
    put(out, "</section>\n</div>\n<h2>The bins, to scale</h2>\n");
    return put_html_patterns(solved, out);
}

bool write_html(const answer *solved, output *out) {
    put(out, head);
    put(out, "<title>Packing of ");
    put_file_name(solved, out);
    put(out, "</title>\n");
    put(out, style);
    put(out, "</head>\n<body>\n");
    put_verdict(solved, out);
    bool worked = gcbp_result_number(solved->result, "bins") == 0 || put_packing(solved, out);
    put_format(out, "<p class=\"quiet\"><small>Made by gcbp %s</small></p>\n</body>\n</html>\n", gcbp_version());
    return worked;
}
