/* A formula is compiled once, by recursive descent, into steps for a stack machine:
 *
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed }
 *     signed  = ("+" | "-") signed | atom [ "^" signed ]
 *     atom    = number | "n" | "(" sum ")" | function "(" sum { "," sum } ")"
 *
 * Floating point only serves to define the cost: the rounded values are the cost function from then on. It is
 * that of base/real.h, so a formula gives the same costs on every platform. */
#include "model/formula.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/ascii.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/real.h"

#define LENGTH_LIMIT 1000
#define NESTING_LIMIT 64
#define WORK_LIMIT INT64_C(300000000) /* steps times counts */
#define MILLIONTHS 1000000

typedef enum operation {
    PUSH_NUMBER,
    PUSH_COUNT,
    NEGATE,
    SQUARE_ROOT,
    LOGARITHM,
    EXPONENTIAL,
    CEILING,
    FLOOR,
    ADD, /* this and those below take two operands */
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    MINIMUM,
    MAXIMUM
} operation;

static const struct {
    const char *name;
    operation operation;
} functions[] = {{"sqrt", SQUARE_ROOT}, {"log", LOGARITHM}, {"exp", EXPONENTIAL}, {"ceil", CEILING},
                 {"floor", FLOOR},      {"min", MINIMUM},   {"max", MAXIMUM}};

/* Every step stems from at least one character, which bounds the arrays. */
typedef struct formula {
    real numbers[LENGTH_LIMIT];
    real stack[LENGTH_LIMIT];
    operation steps[LENGTH_LIMIT];
    size_t step_count;
    bool uses_count;
} formula;

typedef struct parser {
    const char *text;
    const char *next;
    int depth;
    formula *formula;
    failure *failure;
} parser;

/* ---- Compiling ---- */

static bool refuse(parser *parser, const char *complaint) {
    fail(parser->failure, GCBP_ERROR_INPUT, "the cost formula \"%.80s\", at character %d: %s", parser->text,
         (int)(parser->next - parser->text) + 1, complaint);
    return false;
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool is_letter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

static char peek(parser *parser) {
    parser->next += strspn(parser->next, " \t\r\n");
    return *parser->next;
}

static bool take(parser *parser, char character) {
    bool found = peek(parser) == character;
    parser->next += found;
    return found;
}

static bool emit(parser *parser, operation step) {
    parser->formula->steps[parser->formula->step_count++] = step;
    return true;
}

static bool refuse_for_operator(parser *parser, const char *otherwise) {
    char next = peek(parser);
    bool operand = is_letter(next) || is_digit(next) || next == '(';
    return refuse(parser, operand ? "an operator is missing; write a product as 3*n" : otherwise);
}

static bool close_bracket(parser *parser) {
    return take(parser, ')') || refuse_for_operator(parser, "expected a closing bracket");
}

static bool parse_number(parser *parser) {
    const char *end = parser->next + strspn(parser->next, "0123456789.");
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = is_digit(*exponent) ? exponent + strspn(exponent, "0123456789") : end;
    }
    fraction value;
    number_status status = number_parse(parser->next, (size_t)(end - parser->next), &value);
    if (status != NUMBER_EXACT && status != NUMBER_ROUNDED_UP)
        return refuse(parser, status == NUMBER_TOO_LARGE ? "the number is too large" : "this is not a number");
    parser->next = end;
    parser->formula->numbers[parser->formula->step_count] =
        real_divide(real_from_wide(value.numerator), real_from_wide(value.denominator));
    return emit(parser, PUSH_NUMBER);
}

/* NOLINTBEGIN(misc-no-recursion): parse_signed bounds the depth. */
static bool parse_sum(parser *parser);

static bool parse_arguments(parser *parser, operation function) {
    if (!take(parser, '('))
        return refuse(parser, "a function needs brackets, as in sqrt(n)");
    if (!parse_sum(parser))
        return false;
    if (function < ADD)
        return emit(parser, function) && close_bracket(parser);
    if (peek(parser) != ',')
        return refuse(parser, "min and max take two or more values, as in max(5, n)");
    while (take(parser, ','))
        if (!parse_sum(parser) || !emit(parser, function))
            return false;
    return close_bracket(parser);
}

static bool parse_name(parser *parser) {
    size_t length = 0;
    while (is_letter(parser->next[length]) || is_digit(parser->next[length]))
        length++;
    if (length == 1 && (take(parser, 'n') || take(parser, 'N'))) {
        parser->formula->uses_count = true;
        return emit(parser, PUSH_COUNT);
    }
    for (size_t index = 0; index < sizeof functions / sizeof *functions; index++) {
        if (ascii_spells(parser->next, length, functions[index].name)) {
            parser->next += length;
            return parse_arguments(parser, functions[index].operation);
        }
    }
    return refuse(parser,
                  "unknown name; use n for the number of items, and sqrt, log, exp, ceil, floor, min or max");
}

static bool parse_atom(parser *parser) {
    char next = peek(parser);
    if (is_digit(next) || next == '.')
        return parse_number(parser);
    if (is_letter(next))
        return parse_name(parser);
    if (take(parser, '('))
        return parse_sum(parser) && close_bracket(parser);
    return refuse(parser, next == '*' ? "expected a value; write a power as n^2"
                                      : "expected a number, n, a function or an opening bracket");
}

static bool parse_signed(parser *parser) {
    if (parser->depth > NESTING_LIMIT)
        return refuse(parser, "it is nested more than 64 deep, which is the limit");
    parser->depth++;
    bool parsed;
    if (take(parser, '-'))
        parsed = parse_signed(parser) && emit(parser, NEGATE);
    else if (take(parser, '+'))
        parsed = parse_signed(parser);
    else
        parsed = parse_atom(parser) && (!take(parser, '^') || (parse_signed(parser) && emit(parser, POWER)));
    parser->depth--;
    return parsed;
}

static bool parse_product(parser *parser) {
    bool parsed = parse_signed(parser);
    while (parsed && (peek(parser) == '*' || peek(parser) == '/')) {
        operation step = *parser->next++ == '*' ? MULTIPLY : DIVIDE;
        parsed = parse_signed(parser) && emit(parser, step);
    }
    return parsed;
}

static bool parse_sum(parser *parser) {
    bool parsed = parse_product(parser);
    while (parsed && (peek(parser) == '+' || peek(parser) == '-')) {
        operation step = *parser->next++ == '+' ? ADD : SUBTRACT;
        parsed = parse_product(parser) && emit(parser, step);
    }
    return parsed;
}
/* NOLINTEND(misc-no-recursion) */

static bool compile(const char *text, formula *formula, failure *failure) {
    parser parser = {.text = text, .next = text, .formula = formula, .failure = failure};
    if (strlen(text) > LENGTH_LIMIT) {
        parser.next += LENGTH_LIMIT;
        return refuse(&parser, "it is longer than 1000 characters, which is the limit");
    }
    return parse_sum(&parser) && (peek(&parser) == '\0' || refuse_for_operator(&parser, "expected + - * / or ^"));
}

/* ---- Evaluating ---- */

static real nearest_whole(real value) {
    return real_floor(real_add(value, real_of(0.5)));
}

/* 0.1*30 must not have a ceiling of 4: a value within rounding error of a whole number counts as that number. */
static real to_whole(real value, bool upwards) {
    real nearest = nearest_whole(value);
    double excess = real_add(value, real_negated(nearest)).high;
    double scale = fabs(value.high) > 1 ? fabs(value.high) : 1;
    if (fabs(excess) <= 1e-15 * scale)
        return nearest;
    return real_add(nearest, real_of(upwards ? excess > 0 : -(excess < 0)));
}

/* 0.1 + 0.2 - 0.3 must be 0, and not a speck of rounding error whose square root may be undefined. */
static real sum_of(real left, real right) {
    real sum = real_add(left, right);
    return fabs(sum.high) < 1e-29 * fabs(left.high) ? real_of(0) : sum;
}

static real apply_to_one(operation step, real value) {
    switch (step) {
    case NEGATE:
        return real_negated(value);
    case SQUARE_ROOT:
        return real_square_root(value);
    case LOGARITHM:
        return real_logarithm(value);
    case EXPONENTIAL:
        return real_exponential(value);
    default:
        return to_whole(value, step == CEILING);
    }
}

static real apply_to_two(operation step, real left, real right) {
    switch (step) {
    case ADD:
        return sum_of(left, right);
    case SUBTRACT:
        return sum_of(left, real_negated(right));
    case MULTIPLY:
        return real_multiply(left, right);
    case DIVIDE:
        return right.high == 0 ? real_of(NAN) : real_divide(left, right);
    case POWER:
        return real_power(left, right);
    case MINIMUM:
        return real_is_less(left, right) || isnan(left.high) ? left : right;
    default:
        return real_is_less(right, left) || isnan(left.high) ? left : right;
    }
}

static real evaluate(formula *formula, int64_t count) {
    real *top = formula->stack;
    for (size_t index = 0; index < formula->step_count; index++) {
        operation step = formula->steps[index];
        if (step <= PUSH_COUNT) {
            *top++ = step == PUSH_COUNT ? real_of((double)count) : formula->numbers[index];
        } else if (step < ADD) {
            top[-1] = apply_to_one(step, top[-1]);
        } else {
            top--;
            top[-1] = apply_to_two(step, top[-1], top[0]);
        }
    }
    return formula->stack[0];
}

/* The cost of `count` items in millionths. `before` is that of one item fewer. */
static gcbp_error cost_at(formula *formula, int64_t count, int64_t before, int64_t *cost, failure *failure) {
    real millionths = real_multiply(evaluate(formula, count), real_of(MILLIONTHS));
    if (isnan(millionths.high))
        return fail(failure, GCBP_ERROR_INPUT, "the cost formula is undefined at n = %" PRId64, count);
    if (millionths.high < -0.5)
        return fail(failure, GCBP_ERROR_INPUT, "the cost formula is negative at n = %" PRId64, count);
    real rounded = real_floor(real_add(millionths, real_of(0.5 + 1e-6))); /* so that halves round up */
    if (real_is_less(real_of((double)COST_LIMIT), rounded))
        return fail(failure, GCBP_ERROR_INPUT,
                    "the cost formula is above the limit of 10^12 at n = %" PRId64
                    "; scale it down, or allow fewer items in a bin",
                    count);
    *cost = (int64_t)real_to_wide(rounded);
    if (*cost >= before)
        return GCBP_OK;
    char earlier[GCBP_NUMBER_LENGTH], later[GCBP_NUMBER_LENGTH];
    number_format((fraction){before, MILLIONTHS}, earlier);
    number_format((fraction){*cost, MILLIONTHS}, later);
    return fail(failure, GCBP_ERROR_INPUT,
                "the cost decreases from %s at n = %" PRId64 " to %s at n = %" PRId64
                "; a bin with more items must not cost less",
                earlier, count - 1, later, count);
}

static gcbp_error tabulate(formula *formula, int64_t most_items, cost_levels *result, failure *failure) {
    int64_t counts = formula->uses_count ? most_items : 1;
    int64_t allowed = smaller(FORMULA_COUNT_LIMIT, WORK_LIMIT / (int64_t)formula->step_count);
    if (counts > allowed)
        return fail(failure, GCBP_ERROR_INPUT,
                    "up to %" PRId64 " items fit in a bin, and the limit for this cost formula is %" PRId64
                    "; limit the items in a bin (--max-items), or give the cost as tiers",
                    counts, allowed);
    size_t room = 0;
    int64_t cost = 0;
    for (int64_t count = 1; count <= larger(counts, 1); count++) {
        int64_t before = cost;
        gcbp_error error = cost_at(formula, count, before, &cost, failure);
        if (error != GCBP_OK)
            return error;
        if (count == 1 || cost > before) {
            if (!array_reserve(&result->levels, &room, result->level_count + 1, sizeof(level)))
                return fail_for_memory(failure);
            result->level_count++;
        }
        result->levels[result->level_count - 1] = (level){.most = count, .cost = cost};
    }
    result->levels[result->level_count - 1].most = larger(most_items, 1);
    return GCBP_OK;
}

/* Whole costs stay small numbers, as they would in a table. */
static void drop_unused_decimals(cost_levels *result) {
    int64_t unit = MILLIONTHS;
    for (size_t index = 0; index < result->level_count && unit > 1; index++)
        while (result->levels[index].cost % unit != 0)
            unit /= 10;
    for (size_t index = 0; index < result->level_count && unit > 1; index++)
        result->levels[index].cost /= unit;
    result->denominator = MILLIONTHS / unit;
}

gcbp_error formula_levels(const char *text, int64_t most_items, cost_levels *result, failure *failure) {
    *result = (cost_levels){.denominator = 1};
    formula *formula = array_new(1, sizeof *formula);
    if (!formula)
        return fail_for_memory(failure);
    gcbp_error error =
        compile(text, formula, failure) ? tabulate(formula, most_items, result, failure) : GCBP_ERROR_INPUT;
    free(formula);
    if (error == GCBP_OK) {
        drop_unused_decimals(result);
    } else {
        free(result->levels);
        *result = (cost_levels){.denominator = 1};
    }
    return error;
}
