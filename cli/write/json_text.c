#include "write/json_text.h"

#include "write/characters.h"

static void put_escaped(output *out, span text) {
    size_t start = 0;
    for (size_t index = 0; index < text.length; index++) {
        char byte = text.text[index];
        if (is_printable_ascii(byte) && byte != '"' && byte != '\\')
            continue;
        character_found found = first_character(span_after(text, index));
        if (found.is_unsafe || found.length == 1) {
            put_span(out, (span){text.text + start, index - start});
            if (found.is_unsafe)
                put_format(out, "\\u%04x", (unsigned)found.code);
            else
                put(out, byte == '"' ? "\\\"" : "\\\\");
            start = index + found.length;
        }
        index += found.length - 1;
    }
    put_span(out, span_after(text, start));
}

void put_json_string(output *out, span text) {
    put_character(out, '"');
    if (!put_if_simple(out, text))
        put_escaped(out, text);
    put_character(out, '"');
}

void put_json_field(output *out, const char *before, const gcbp_result *result, const char *name) {
    const char *text = gcbp_result_text(result, name), *dot = strchr(name, '.');
    if (text == NULL)
        return;
    put_format(out, "%s\"%s\": ", before, dot == NULL ? name : dot + 1);
    bool is_decimal = is_digit(text[0]) && text[strspn(text, "0123456789.")] == '\0';
    if (is_decimal || strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
        put(out, text);
    else
        put_json_string(out, span_of(text));
}
