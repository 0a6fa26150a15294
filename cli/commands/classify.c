#include "commands/commands.h"
#include "write/json_text.h"

#define WRAP_COLUMN 80

static void put_paragraph(output *out, const char *text) {
    for (size_t column = 0; *text != '\0'; text += strspn(text, " ")) {
        span word = {text, strcspn(text, " ")};
        if (column > 0)
            put_character(out, column + word.length > WRAP_COLUMN ? '\n' : ' ');
        column = (column + word.length > WRAP_COLUMN ? 0 : column) + word.length + 1;
        put_span(out, word);
        text = span_end(word);
    }
    put_character(out, '\n');
}

bool run_classify(job *work) {
    if (work->given.file_count > 0 && !job_read_items(work))
        return false;
    output out;
    if (!library_agrees(gcbp_classify(work->problem, &work->result), work->problem, NOWHERE) ||
        !output_open(&out, work->given.values[OPTION_OUTPUT]))
        return false;
    const gcbp_result *result = work->result;
    if (work->given.format == FORMAT_JSON) {
        put_json_field(&out, "{", result, "k");
        put_json_field(&out, ", ", result, "complexity");
        put_json_field(&out, ", ", result, "most_items");
        put_json_field(&out, ", ", result, "reason");
        put(&out, "}\n");
    } else {
        bool is_polynomial = strcmp(gcbp_result_text(result, "complexity"), "polynomial") == 0;
        put_format(&out, "%s: k = %s\n", is_polynomial ? "polynomial" : "strongly NP-hard",
                   gcbp_result_text(result, "k"));
        put_paragraph(&out, gcbp_result_text(result, "reason"));
    }
    return output_commit(&out);
}
