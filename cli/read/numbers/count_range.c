#include "read/numbers/count_range.h"

#include "read/numbers/numeral.h"

#define SHAPE_ROOM 40

/* The text in lower case, without spaces and without a noun such as "items", and with N for each number. */
static bool shape_of(span text, char shape[SHAPE_ROOM], int64_t numbers[2]) {
    size_t length = 0, count = 0;
    for (size_t start = 0, end; start < text.length; start = end) {
        bool is_number = is_digit(text.text[start]), is_word = is_letter(text.text[start]);
        for (end = start + 1;
             end < text.length && (is_number ? is_digit(text.text[end]) : is_word && is_letter(text.text[end]));)
            end++;
        span part = {text.text + start, end - start};
        numeral number;
        if (span_is_one_of(part, "item items pcs pieces piece units stück stk artikel articles") ||
            part.text[0] == ' ')
            continue;
        if (is_number && (count == 2 || !numeral_read_plain(part, false, &number)))
            return false;
        if (is_number) {
            numbers[count++] = number.numerator;
            part = span_of("N");
        }
        if (length + part.length >= SHAPE_ROOM)
            return false;
        for (size_t index = 0; index < part.length; index++)
            shape[length++] =
                (char)(is_word && is_ascii_letter(part.text[index]) ? part.text[index] | ' ' : part.text[index]);
    }
    shape[length] = '\0';
    return count > 0;
}

bool count_range_read(span text, count_range *range) {
    static const struct {
        const char *shapes;
        enum { BETWEEN, FROM, UP_TO } form;
        int step; /* from the number to the end that is within the range */
    } forms[] = {
        {"N-N N–N N—N N..N N...N N…N NtoN NbisN NàN NaN NorN N~N fromNtoN vonNbisN", BETWEEN, 0},
        {"N+ N-inf N-∞ N- N– N.. >=N ≥N fromN abN Normore Nandmore Nandup Nandover Nandabove Norabove N&up Nplus "
         "atleastN "
         "minN Nodermehr Nundmehr Netplus Nouplus",
         FROM, 0},
        {">N overN aboveN morethanN überN mehralsN plusdeN", FROM, 1},
        {"<=N ≤N uptoN toN bisN biszuN maxN max.N atmostN Norfewer Norless", UP_TO, 0},
        {"<N underN belowN lessthanN fewerthanN unterN", UP_TO, -1},
    };
    char shape[SHAPE_ROOM];
    int64_t numbers[2] = {0, 0};
    if (span_is_one_of(text, "inf infinity ∞ unlimited more")) {
        range->most = UNLIMITED;
        return true;
    }
    if (!shape_of(text, shape, numbers))
        return false;
    for (size_t index = 0; index < LENGTH_OF(forms); index++) {
        if (!span_is_one_of(span_of(shape), forms[index].shapes) || numbers[0] + forms[index].step < 0)
            continue;
        *(forms[index].form == UP_TO ? &range->most : &range->least) = numbers[0] + forms[index].step;
        if (forms[index].form == BETWEEN)
            range->most = numbers[1];
        return true;
    }
    return false;
}
