#include <inttypes.h>

#include "commands/commands.h"
#include "write/json_text.h"
#include "write/words.h"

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

static void put_json_class(output *out, const gcbp_kind *kind) {
    put_format(out,
               "\"k\": %" PRId64 ", \"complexity\": \"%s\", \"most_items\": %" PRId64 ", \"reason\": ", kind->k,
               kind->complexity, kind->most_items);
    put_json_string(out, span_of(kind->reason));
}

/* The first kind's class also stands at the top. */
static void put_json_classes(output *out, const gcbp_result *result, bool lists_kinds) {
    const gcbp_kind *kind = NULL;
    put_character(out, '{');
    put_json_class(out, gcbp_result_kind(result, 0));
    for (size_t index = 0; lists_kinds && (kind = gcbp_result_kind(result, index)) != NULL; index++) {
        put(out, index == 0 ? ", \"kinds\": [\n  {\"id\": " : ",\n  {\"id\": ");
        put_json_string(out, span_of(kind->id));
        put(out, ", ");
        if (kind->group != NULL) {
            put(out, "\"group\": ");
            put_json_string(out, span_of(kind->group));
            put(out, ", ");
        }
        put_json_class(out, kind);
        put_character(out, '}');
    }
    put(out, lists_kinds ? "\n]}\n" : "}\n");
}

static void put_text_classes(output *out, const gcbp_result *result) {
    const gcbp_kind *kind = NULL;
    bool has_several = gcbp_result_kind(result, 1) != NULL;
    for (size_t index = 0; (kind = gcbp_result_kind(result, index)) != NULL; index++) {
        if (has_several) {
            put(out, index == 0 ? "kind " : "\nkind ");
            put_printable(out, span_of(kind->id));
            put(out, kind->group == NULL ? "" : " for ");
            put_printable(out, span_of(kind->group == NULL ? "" : kind->group));
            put(out, ", ");
        }
        put_format(out, "%s: k = %" PRId64 "\n",
                   strcmp(kind->complexity, "polynomial") == 0 ? "polynomial" : "strongly NP-hard", kind->k);
        put_paragraph(out, kind->reason);
    }
}

bool run_classify(job *work) {
    if ((work->given.file_count > 0 || options_have_kinds(&work->given)) && !job_read_items(work))
        return false;
    output out;
    if (!items_library_agrees(&work->input, gcbp_classify(work->problem, &work->result), work->problem) ||
        !output_open(&out, work->given.values[OPTION_OUTPUT]))
        return false;
    if (work->given.format == FORMAT_JSON)
        put_json_classes(&out, work->result, strcmp(gcbp_result_text(work->result, "plain"), "true") != 0);
    else
        put_text_classes(&out, work->result);
    return output_commit(&out);
}
