/* Reads register lists with two columns, a register and a value, such as ClockBuilder's "2,53h" or
 * "0x0B24,0xD8". */
#include "base/tokens.h"
#include "formats/scripts/formats.h"
#include "formats/scripts/pairs.h"

#define HEX_CELL "\"?(0x[0-9a-f]+|[0-9a-f]+h)\"?"
#define ANY_CELL "(" HEX_CELL "|\"?[0-9]+\"?)"
#define SEPARATOR "( *[,;:] *| +)"
#define ROW_END " *($|[,#;/])"
#define HEADER "\"?(reg|addr)[a-z_ ]*+\"?(?: *[,;] *\"?(data|val)[a-z]*+\"?|(?<=data|value))[ ,;]*$"
/* Matches a line that starts with "#" but is not a comment: a C directive, or a spreadsheet's error
 * value such as #N/A. */
#define FALSE_COMMENT "^#((ifn?def|if|elif|else|endif|include)\\b|N/A|[A-Z/0]+[!?] *[,; ] *[0-9])"

typedef struct {
    uint32_t number;
    bool is_hex; /* the number is marked as hexadecimal, with 0x or h */
} ColumnCell;

/* Returns where the comment starts, or the end of the line. A semicolon starts a comment only if it
 * does not separate the columns. */
static char *find_comment(char *line)
{
    const size_t first_cell = strcspn(line, " ,;:=");
    const bool parts_columns = first_cell > 0 && *mux_skip_blanks(line + first_cell) == ';';
    char *mark = line + strcspn(line, parts_columns ? "#" : "#;"), *slashes = strstr(line, "//");
    return slashes && slashes < mark ? slashes : mark;
}

static bool parse_cell(const char *word, ColumnCell *cell, GError **error)
{
    const size_t length = strlen(word);
    const bool has_suffix = g_ascii_tolower(word[length - 1]) == 'h';
    g_autofree char *digits = g_strndup(word, length - has_suffix);
    cell->is_hex = has_suffix || g_ascii_strncasecmp(word, "0x", 2) == 0;
    const char *at = digits;
    uint64_t number = 0;
    const bool is_number = mux_take_number(&at, cell->is_hex ? 16 : 10, UINT32_MAX, &number);
    cell->number = (uint32_t)number;
    const bool is_padded = !cell->is_hex && *word == '0' && number > 9;
    if (!is_number || *at || is_padded)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.40s\" is not clearly a number\nWrite it like 0x1f or 1Fh, or in "
                        "decimal with no leading 0, and put # before a comment.",
                        word);
    return true;
}

/* Whether the cell would have another value if it were read as hexadecimal. */
static bool differs_if_read_as_hex(ColumnCell cell)
{
    return !cell.is_hex && cell.number > 9;
}

static bool read_row(MuxScriptBuilder *builder, char *row, MuxRegisterList *list, GError **error)
{
    g_autofree char *as_written = g_strdup(row);
    const bool skips_a_cell = strchr(",;", *row) || strstr(row, ",,") || strstr(row, ";;");
    char *rest = g_strdelimit(row, ",;:=\"", ' ');
    const char *first = mux_cut_word(&rest), *second = mux_cut_word(&rest);
    if (!first)
        return true;
    if (!second || mux_cut_word(&rest) || skips_a_cell)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.40s\" is not a register and a value\nWrite two columns, as in "
                        "0x03,0x02, and put # before a comment.",
                        as_written);
    ColumnCell reg = { 0 }, value = { 0 };
    if (!parse_cell(first, &reg, error) || !parse_cell(second, &value, error))
        return false;
    const bool base_matters = differs_if_read_as_hex(reg) || differs_if_read_as_hex(value);
    if (base_matters && !reg.is_hex && !value.is_hex)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.40s\" may be decimal or hexadecimal\n"
                        "Write the value in hexadecimal, as 0x1f or 1Fh. Do the same for the "
                        "register number, unless that is decimal.",
                        as_written);
    if (base_matters)
        mux_builder_add_note(builder, "numbers with no 0x and no h were read as decimal");
    const MuxListLine pair = {
        .kind = MUX_PAIR_WRITE, .line = builder->line, .number = reg.number, .value = value.number
    };
    g_array_append_val(list->pairs, pair);
    return true;
}

/* Removes the empty cells at the end of the row. A spreadsheet adds those to short rows. */
static void cut_empty_cells(char *row)
{
    for (size_t length = strlen(row); length > 0 && strchr(" ,;", row[length - 1]); length--)
        row[length - 1] = '\0';
}

static bool read_script(MuxScriptBuilder *builder, GError **error)
{
    g_autoptr(MuxRegisterList) list = mux_pairs_new();
    g_autoptr(GRegex) header = g_regex_new("^" HEADER, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GRegex) false_comment = g_regex_new(FALSE_COMMENT, G_REGEX_RAW, 0, NULL);
    while (*builder->rest) {
        g_autofree char *line = mux_builder_take_line(builder);
        if (g_regex_match(false_comment, line, 0, NULL))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "\"%.40s\" is not supported, and could change what the list writes\n"
                            "Keep only the rows that you want, as numbers. If it is a comment, put "
                            "a space after the #.",
                            line);
        char *mark = find_comment(line);
        g_autofree char *comment = g_strdup(mark);
        *mark = '\0';
        cut_empty_cells(line);
        if (!g_regex_match(header, line, 0, NULL) && !read_row(builder, line, list, error))
            return false;
        if (*comment)
            mux_pairs_add_comment(list, builder->line, comment, strlen(comment));
    }
    return mux_pairs_convert_to_transactions(builder, list, error);
}

/* The pattern recognises this format by a header line, or by a row with a clearly hexadecimal cell.
 * Two plain numbers are not enough, because many other tables have such rows. */
const MuxScriptFormat mux_columns_script = {
    .name = "list of register writes",
    .pattern = HEADER "|(" HEX_CELL SEPARATOR ANY_CELL "|" ANY_CELL SEPARATOR HEX_CELL ")" ROW_END,
    .read = read_script,
    .needs_device = true,
};
