/* Reads register lists from C source: arrays of pairs such as "{ 0x03, 0x02 },". Each array is one
 * section. Macros are not expanded, so the chosen array may contain only numbers and comments. */
#include "formats/scripts/c-tokens.h"
#include "formats/scripts/formats.h"
#include "formats/scripts/pairs.h"

#define LONGEST_QUOTE 40

typedef struct {
    MuxScriptBuilder *builder;
    MuxCSource source;
    MuxCToken token; /* the current token, which is never a comment */
    MuxRegisterList *list;
} ArrayReader;

typedef struct {
    MuxCToken name, brace;
    bool is_list; /* true if the array looks like a list of register writes */
} FoundArray;

static MuxCToken take_next_code_token(MuxCSource *source)
{
    MuxCToken token;
    do
        token = mux_c_take_token(source);
    while (token.kind == MUX_C_COMMENT || token.kind == MUX_C_DIRECTIVE);
    return token;
}

/* Skips to the end of an array's initialiser. Returns whether the initialiser looks like a list of
 * register writes: it has inner braces, and contains no strings and no & operators. */
static bool skip_initialiser(MuxCSource *source)
{
    bool has_rows = false, is_other_table = false;
    MuxCToken last = { .kind = MUX_C_END };
    for (size_t depth = 1; depth > 0;) {
        const MuxCToken token = take_next_code_token(source);
        if (token.kind == MUX_C_END)
            break;
        const bool is_address =
            mux_c_token_is(token, "&") && last.kind == MUX_C_SIGN && !mux_c_token_is(last, ")");
        is_other_table |= *token.start == '"' || is_address;
        has_rows |= mux_c_token_is(token, "{");
        depth += mux_c_token_is(token, "{");
        depth -= mux_c_token_is(token, "}");
        last = token;
    }
    return has_rows && !is_other_table;
}

/* Moves past the next array that has an initialiser. Returns false if there is none. */
static bool take_array(MuxCSource *source, FoundArray *array)
{
    MuxCToken name = { .kind = MUX_C_END }, last = name;
    for (MuxCToken token; (token = take_next_code_token(source)).kind != MUX_C_END; last = token) {
        const bool opens = mux_c_token_is(token, "{");
        if (mux_c_token_is(token, "[") && last.kind == MUX_C_WORD)
            name = last;
        const bool is_array = opens && name.kind == MUX_C_WORD &&
                              (mux_c_token_is(last, "=") || mux_c_token_is(last, "]"));
        if (is_array) {
            *array =
                (FoundArray){ .name = name, .brace = token, .is_list = skip_initialiser(source) };
            return true;
        }
        if (opens || mux_c_token_is(token, ";"))
            name.kind = MUX_C_END;
    }
    return false;
}

/* Lists the arrays of the file as sections. Each section starts at its array's opening brace. */
static void find_sections(MuxScriptBuilder *builder, GArray *sections)
{
    MuxCSource source = { .at = builder->rest, .line = 1 };
    for (FoundArray array = { 0 }; take_array(&source, &array);) {
        if (!array.is_list)
            continue;
        const MuxScriptSection section = { .title = g_strndup(array.name.start, array.name.length),
                                           .start = array.brace.start,
                                           .line = array.brace.line };
        g_array_append_val(sections, section);
    }
}

/* Adds a note that names the file's other arrays. If a file has only one register list, that list
 * is run without asking, but the user may have meant another array. */
static void add_note_about_other_arrays(MuxScriptBuilder *builder)
{
    MuxCSource source = { .at = builder->text, .line = 1 };
    MuxCToken name = { .kind = MUX_C_END };
    size_t n_arrays = 0, n_lists = 0;
    for (FoundArray array = { 0 }; take_array(&source, &array); n_arrays++) {
        n_lists += array.is_list;
        name = array.is_list ? array.name : name;
    }
    if (n_lists != 1 || n_arrays == 1)
        return;
    g_autofree char *note = g_strdup_printf("only the array %.*s is read: the file's other arrays "
                                            "are not lists of register and value pairs",
                                            (int)MIN(name.length, LONGEST_QUOTE), name.start);
    builder->line = name.line;
    mux_builder_add_note(builder, note);
}

static void next_token(ArrayReader *reader)
{
    while ((reader->token = mux_c_take_token(&reader->source)).kind == MUX_C_COMMENT)
        mux_pairs_add_comment(reader->list, reader->token.line, reader->token.start,
                              reader->token.length);
}

static bool accept_token(ArrayReader *reader, const char *text)
{
    if (!mux_c_token_is(reader->token, text))
        return false;
    next_token(reader);
    return true;
}

/* Fails with the reason why the current token is not allowed here. */
static bool refuse_token(const ArrayReader *reader, GError **error)
{
    const MuxCToken token = reader->token;
    const int length = (int)MIN(MIN(token.length, LONGEST_QUOTE), strcspn(token.start, "\n"));
    if (token.kind == MUX_C_END)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the file ends within the array\n"
                        "Check that the whole array was copied.");
    reader->builder->line = token.line;
    if (token.kind == MUX_C_DIRECTIVE)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.*s\" is not supported, and could change what the list writes\n"
                        "Remove it, and keep only the pairs that you want.",
                        length, token.start);
    if (token.kind == MUX_C_WORD && !g_ascii_isdigit(*token.start))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.*s\" is a name, and macros are not expanded\nWrite only pairs of "
                        "numbers, as in { 0x03, 0x02 }.",
                        length, token.start);
    if (token.kind == MUX_C_SIGN && strchr("()|&^~<>+-*/%?!", *token.start))
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "\"%.*s\" is part of an expression, and muxbench does not calculate expressions\n"
            "Write the result, as in { 0x03, 0x02 }.",
            length, token.start);
    return mux_fail(
        error, MUX_ERROR_INPUT,
        "\"%.*s\" is not part of a pair of a register and a value\n"
        "Write exactly two numbers in each row, as in { 0x03, 0x02 }, with a comma after it.",
        length, token.start);
}

static bool take_number(ArrayReader *reader, uint32_t *number)
{
    const MuxCToken token = reader->token;
    if (!mux_c_token_get_number(token, number))
        return false;
    if (token.start[0] == '0' && g_ascii_isdigit(token.start[1]) && *number > 7)
        mux_builder_add_note(reader->builder, "a number with a leading 0 is octal, as in C");
    next_token(reader);
    return true;
}

static bool read_pair(ArrayReader *reader, GError **error)
{
    MuxListLine pair = { .kind = MUX_PAIR_WRITE, .line = reader->token.line };
    reader->builder->line = pair.line;
    if (!accept_token(reader, "{"))
        return refuse_token(reader, error);
    if (accept_token(reader, "CFG_META_DELAY"))
        pair.kind = MUX_PAIR_DELAY;
    else if (accept_token(reader, "CFG_META_BURST"))
        pair.kind = MUX_PAIR_BURST;
    else if (!take_number(reader, &pair.number))
        return refuse_token(reader, error);
    if (!accept_token(reader, ",") || !take_number(reader, &pair.value))
        return refuse_token(reader, error);
    g_array_append_val(reader->list->pairs, pair);
    accept_token(reader, ",");
    return accept_token(reader, "}") || refuse_token(reader, error);
}

/* Reads the pairs up to the brace that closes the array, or to the end of the text. */
static bool read_pairs(ArrayReader *reader, GError **error)
{
    bool has_comma = true;
    while (reader->token.kind != MUX_C_END && !mux_c_token_is(reader->token, "}")) {
        if (!has_comma)
            return refuse_token(reader, error);
        if (!read_pair(reader, error))
            return false;
        has_comma = accept_token(reader, ",");
    }
    return true;
}

static bool starts_with_pair(const char *text)
{
    return mux_c_token_is(take_next_code_token(&(MuxCSource){ .at = text }), "{");
}

/* Reads pairs that were copied without the declaration of their array. */
static bool read_pairs_without_declaration(ArrayReader *reader, GError **error)
{
    if (!starts_with_pair(reader->builder->text)) {
        reader->builder->line = reader->token.line;
        return mux_fail(error, MUX_ERROR_INPUT,
                        "this C file has no array of register and value pairs\n"
                        "Write each register and its value in braces, as in list[] = { { 0x03, "
                        "0x02 }, { 0x04, 0x00 } };");
    }
    if (!read_pairs(reader, error))
        return false;
    accept_token(reader, "}");
    accept_token(reader, ";");
    return reader->token.kind == MUX_C_END || refuse_token(reader, error);
}

/* If `array` is inside an #if, returns the line of the outermost such #if. Otherwise it returns 0.
 * An include guard does not count. */
static uint32_t find_line_of_enclosing_ifdef(const char *text, const char *array)
{
    MuxCSource source = { .at = text, .line = 1 };
    size_t depth = 0;
    uint32_t line = 0;
    bool follows_ifndef = false;
    for (MuxCToken token; (token = mux_c_take_token(&source)).start < array;) {
        if (token.kind != MUX_C_DIRECTIVE)
            continue;
        const char *word = token.start + 1 + strspn(token.start + 1, " ");
        const bool ends_guard = follows_ifndef && strncmp(word, "define", 6) == 0;
        follows_ifndef = depth == 0 && strncmp(word, "ifndef", 6) == 0;
        if (strncmp(word, "if", 2) == 0 && depth++ == 0)
            line = token.line;
        else if (depth > 0 && (ends_guard || strncmp(word, "endif", 5) == 0))
            depth--;
    }
    return depth ? line : 0;
}

static bool read_array(ArrayReader *reader, GError **error)
{
    MuxScriptBuilder *builder = reader->builder;
    add_note_about_other_arrays(builder);
    builder->line = find_line_of_enclosing_ifdef(builder->text, builder->rest);
    if (builder->line)
        mux_builder_add_note(
            builder, "the array is inside this preprocessor condition, which muxbench ignores");
    builder->line = reader->token.line;
    next_token(reader);
    return read_pairs(reader, error) &&
           (mux_c_token_is(reader->token, "}") || refuse_token(reader, error));
}

static bool read_script(MuxScriptBuilder *builder, GError **error)
{
    g_autoptr(MuxRegisterList) list = mux_pairs_new();
    list->may_have_markers = true;
    ArrayReader reader = { .builder = builder,
                           .source = { .at = builder->rest, .line = builder->n_lines + 1 },
                           .list = list };
    next_token(&reader);
    const bool is_fragment = builder->rest == builder->text;
    return (is_fragment ? read_pairs_without_declaration(&reader, error)
                        : read_array(&reader, error)) &&
           mux_pairs_convert_to_transactions(builder, list, error);
}

const MuxScriptFormat mux_c_array_script = {
    .name = "C array of register writes",
    .pattern = "\\{ *\\w+ *, *\\w+ *[},]|#include *[<\"]\\S+[>\"] *$|#pragma once|typedef |"
               "[a-z_][\\w :*]*+(\\[[^]\n]*+\\] *)++\\w*+ *(=\\s*+)?\\{",
    .read = read_script,
    .find_sections = find_sections,
    .needs_device = true,
};
