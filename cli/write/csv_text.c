#include "write/csv_text.h"

#include <unistd.h>

#include "write/characters.h"

csv_file csv_start(output *out, const char *style) {
    bool has_semicolons = style != NULL && strcmp(style, "semicolon") == 0;
    bool is_for_excel = has_semicolons || (style != NULL && strcmp(style, "excel") == 0);
    if (is_for_excel)
        put(out, "\uFEFF");
    return (csv_file){.out = out,
                      .delimiter = has_semicolons ? ';' : ',',
                      .has_decimal_commas = has_semicolons,
                      .is_on_terminal = isatty(out->descriptor) != 0,
                      .line_end = is_for_excel ? "\r\n" : "\n"};
}

static bool is_signed_number(span text) {
    for (size_t index = 1; index < text.length; index++)
        if (!is_digit(text.text[index]) && text.text[index] != '.' && text.text[index] != ',')
            return false;
    return text.length > 1 && is_digit(text.text[1]) && (text.text[0] == '-' || text.text[0] == '+');
}

/* Quotes do not stop a spreadsheet from running such a cell; an apostrophe in front does. */
static bool could_be_a_formula(span text) {
    static const char *const starts[] = {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    if (text.length == 0 || is_digit(text.text[0]) || is_ascii_letter(text.text[0]))
        return false;
    span trimmed = span_trimmed(text);
    for (size_t index = 0; index < LENGTH_OF(starts); index++)
        if (span_starts_with(trimmed, starts[index]))
            return !is_signed_number(trimmed);
    return text.text[0] == '\t' || text.text[0] == '\r';
}

static bool needs_quotes(span text) {
    for (size_t index = 0; index < text.length; index++) {
        char character = text.text[index];
        if (character == ',' || character == ';' || character == '"' || (unsigned char)character < ' ')
            return true;
    }
    return text.length > 0 && (text.text[0] == ' ' || text.text[text.length - 1] == ' ');
}

static void put_part(const csv_file *file, span text) {
    if (file->is_on_terminal)
        put_printable(file->out, text);
    else
        put_span(file->out, text);
}

static void put_guarded(const csv_file *file, span text) {
    bool is_quoted = needs_quotes(text);
    if (is_quoted)
        put_character(file->out, '"');
    if (could_be_a_formula(text))
        put_character(file->out, '\'');
    for (const char *quote; is_quoted && (quote = memchr(text.text, '"', text.length)) != NULL;) {
        put_part(file, span_between(text.text, quote));
        put(file->out, "\"\"");
        text = span_between(quote + 1, span_end(text));
    }
    put_part(file, text);
    if (is_quoted)
        put_character(file->out, '"');
}

void put_csv_text(const csv_file *file, span text) {
    if (!put_if_simple(file->out, text))
        put_guarded(file, text);
}
