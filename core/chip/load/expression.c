#include "chip/load/expression.h"

#include <math.h>

#define MAX_DEPTH 32
#define MAX_MAGNITUDE 1e15

typedef struct {
    const char *at;
    const MuxScope *scope;
    bool exact;
    unsigned depth;
    const char *problem;
} Parser;

const char *mux_scope_find(const MuxScope *scope, const char *name, size_t length)
{
    for (; scope; scope = scope->outer)
        if (strlen(scope->name) == length && g_ascii_strncasecmp(scope->name, name, length) == 0)
            return scope->text;
    return NULL;
}

static MuxNumber record_problem(Parser *parser, const char *problem)
{
    if (!parser->problem)
        parser->problem = problem;
    return (MuxNumber){ 0 };
}

static bool take_token(Parser *parser, const char *sign)
{
    parser->at += strspn(parser->at, " ");
    if (parser->problem || !g_str_has_prefix(parser->at, sign))
        return false;
    parser->at += strlen(sign);
    return true;
}

/* Reads a number. If no number starts at `text`, `end` becomes `text`. */
static MuxNumber read_number(const char *text, const char **end)
{
    const char *digits = text + (*text == '-' || *text == '+');
    const int base = digits[0] != '0'                    ? 10
                     : g_ascii_tolower(digits[1]) == 'x' ? 16
                     : g_ascii_tolower(digits[1]) == 'b' ? 2
                                                         : 10;
    char *stop;
    MuxNumber number = { .is_hex = base == 16 };
    number.value = base == 10 ? g_ascii_strtod(digits, &stop)
                              : (double)g_ascii_strtoull(digits + 2, &stop, (unsigned)base);
    number.is_real = base == 10 && digits + strspn(digits, G_CSET_DIGITS) != stop;
    number.value *= *text == '-' ? -1 : 1;
    *end = (g_ascii_isdigit(*digits) || *digits == '.') && (base == 10 || stop > digits + 2) ? stop
                                                                                             : text;
    return number;
}

static MuxNumber read_binary_operations(Parser *parser, size_t level);

static MuxNumber read_name(Parser *parser)
{
    const size_t length = strspn(parser->at, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_");
    const char *text = mux_scope_find(parser->scope, parser->at, length), *end;
    if (!text)
        return record_problem(parser, length ? "the expression uses a name that is not defined "
                                               "under \"repeat\" or \"parameters\""
                                             : "a number is missing");
    parser->at += length;
    const MuxNumber number = read_number(text, &end);
    return end == text || *end
               ? record_problem(parser, "a name in the expression does not stand for a number")
               : number;
}

static MuxNumber read_term(Parser *parser)
{
    if (++parser->depth > MAX_DEPTH)
        return record_problem(parser, "the expression is nested too deeply");
    MuxNumber number;
    if (take_token(parser, "(")) {
        number = read_binary_operations(parser, 0);
        if (!take_token(parser, ")"))
            record_problem(parser, "a bracket is not closed");
    } else if (take_token(parser, "-")) {
        number = read_term(parser);
        number.value = -number.value;
    } else {
        const char *start = parser->at;
        number = read_number(start, &parser->at);
        if (parser->at == start)
            number = read_name(parser);
    }
    parser->depth--;
    return fabs(number.value) < MAX_MAGNITUDE ? number
                                              : record_problem(parser, "the result is too large");
}

/* Applies the operator `sign` to `a` and `b`. The characters < and > stand for << and >>. */
static double calculate_operation(char sign, double a, double b, bool is_real)
{
    switch (sign) {
    case '|':
        return (double)((uint64_t)a | (uint64_t)b);
    case '&':
        return (double)((uint64_t)a & (uint64_t)b);
    case '<':
        return floor(ldexp(a, (int)MIN(b, 64)));
    case '>':
        return floor(ldexp(a, -(int)MIN(b, 64)));
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return is_real ? a / b : trunc(a / b);
    default:
        return fmod(a, b);
    }
}

static MuxNumber apply_operator(Parser *parser, char sign, MuxNumber a, MuxNumber b)
{
    MuxNumber result = { .is_real = a.is_real || b.is_real, .is_hex = a.is_hex || b.is_hex };
    if (strchr("/%", sign) && b.value == 0)
        return record_problem(parser, "it divides by 0");
    if (strchr("|&<>", sign) && (result.is_real || a.value < 0 || b.value < 0))
        return record_problem(parser, "a bit operator needs whole numbers that are not negative");
    if (sign == '/' && parser->exact && fmod(a.value, b.value) != 0)
        result.is_real = true;
    result.value = calculate_operation(sign, a.value, b.value, result.is_real);
    return fabs(result.value) < MAX_MAGNITUDE ? result
                                              : record_problem(parser, "the result is too large");
}

static MuxNumber read_binary_operations(Parser *parser, size_t level)
{
    /* The operators, from the lowest precedence to the highest. */
    static const char *const signs[][4] = {
        { "|" }, { "&" }, { "<<", ">>" }, { "+", "-" }, { "*", "/", "%" }
    };
    if (level == G_N_ELEMENTS(signs))
        return read_term(parser);
    MuxNumber number = read_binary_operations(parser, level + 1);
    for (size_t i = 0; signs[level][i];) {
        if (take_token(parser, signs[level][i])) {
            number = apply_operator(parser, signs[level][i][0], number,
                                    read_binary_operations(parser, level + 1));
            i = 0;
        } else {
            i++;
        }
    }
    return number;
}

bool mux_evaluate(const char *text, const MuxScope *scope, bool exact, MuxNumber *result,
                  GError **error)
{
    Parser parser = { .at = text, .scope = scope, .exact = exact };
    *result = read_binary_operations(&parser, 0);
    if (*parser.at)
        record_problem(&parser, "an operator is missing or unknown");
    return !parser.problem || mux_fail(error, MUX_ERROR_INPUT,
                                       "\"%s\" cannot be calculated: %s\n"
                                       "Use numbers, names, brackets and + - * / %% << >> & |.",
                                       text, parser.problem);
}
