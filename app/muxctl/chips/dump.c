/* muxctl dump: prints a memory's cells or a chip's registers as a hex table, or saves them as a
 * binary file. */
#include "../cli.h"

#include "base/files.h"
#include "base/words.h"
#include "bench/memory.h"

#include <stdio.h>

static char *output_path;
static gboolean in_bursts, force;

static const GOptionEntry options[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output_path, "save the bytes in a binary file",
      "FILE" },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &force, "replace the output file if it exists", NULL },
    { "burst", 0, 0, G_OPTION_ARG_NONE, &in_bursts,
      "read 16 plain registers at a time; the chip must increment the register number by itself",
      NULL },
    { NULL },
};

static const struct {
    char symbol; /* the character that is printed in place of each digit */
    const char *json_key, *meaning;
} marks[] = {
    [MUX_CELL_ABSENT] = { .symbol = ' ' },
    [MUX_CELL_CLEARS] = { .symbol = '-',
                          .json_key = "clear_on_read",
                          .meaning = "not read, since reading would clear its flags" },
    [MUX_CELL_REFUSED] = { .symbol = 'X',
                           .json_key = "refused",
                           .meaning = "not read, since the chip refused" },
};

/* Parses "FIRST-LAST", or a single cell. */
static bool parse_range(const char *text, MuxCellRange *range, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    uint32_t first = 0, last = 0;
    if (!mux_parse_number(ends[0] ? ends[0] : "", INT32_MAX, &first, error) ||
        !mux_parse_number(ends[1] ? ends[1] : ends[0], INT32_MAX, &last, error))
        return false;
    *range = (MuxCellRange){ .first = first, .count = last - first + 1 };
    return first <= last || mux_fail(error, MUX_ERROR_INPUT,
                                     "the range %s starts above its end\n"
                                     "Write the lower number first.",
                                     text);
}

static MuxDumpCell get_cell(const MuxDump *dump, uint32_t number)
{
    const bool is_in_range =
        number >= dump->range.first && number - dump->range.first < dump->range.count;
    return is_in_range ? dump->cells[number - dump->range.first]
                       : (MuxDumpCell){ .mark = MUX_CELL_ABSENT };
}

static size_t count_cells_with_mark(const MuxDump *dump, MuxCellMark mark)
{
    size_t count = 0;
    for (size_t i = 0; i < dump->range.count; i++)
        count += dump->cells[i].mark == mark;
    return count;
}

typedef struct {
    const MuxDump *dump;
    const MuxChip *chip;
    int number_digits, value_digits;
    uint32_t n_columns;
    bool has_text;
} HexTable;

static char get_ascii_character_of_cell(MuxDumpCell cell)
{
    if (cell.mark != MUX_CELL_READ)
        return ' ';
    if (cell.value < ' ' || cell.value > '~')
        return '.';
    return (char)cell.value;
}

/* Returns "f0", or with a page "1.f0". Free the result. */
static char *format_row_address(const HexTable *map, uint32_t first)
{
    const uint8_t bits = map->chip->number_bits;
    return map->chip->has_pages
               ? g_strdup_printf("%3u.%0*x", first >> bits, bits / 4, first & ((1u << bits) - 1))
               : g_strdup_printf("%0*x", map->number_digits, first);
}

/* Prints one row of the hex table, unless the chip has no register in that row. */
static void print_row(const HexTable *map, uint32_t first)
{
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    bool has_cells = false;
    for (uint32_t column = 0; column < map->n_columns; column++) {
        const MuxDumpCell cell = get_cell(map->dump, first + column);
        g_autofree char *value =
            cell.mark == MUX_CELL_READ
                ? g_strdup_printf("%0*x", map->value_digits, cell.value)
                : g_strnfill((gsize)map->value_digits, marks[cell.mark].symbol);
        g_string_append_printf(values, " %s", value);
        g_string_append_c(text, get_ascii_character_of_cell(cell));
        has_cells = has_cells || cell.mark != MUX_CELL_ABSENT;
    }
    g_autofree char *name = format_row_address(map, first);
    g_autofree char *row =
        g_strdup_printf("%s:%s    %s", name, values->str, map->has_text ? text->str : "");
    if (has_cells)
        puts(g_strchomp(row));
}

static void print_map(const MuxDump *dump, const MuxChip *chip)
{
    const uint32_t last = dump->range.first + dump->range.count - 1;
    const HexTable map = { .dump = dump,
                           .chip = chip,
                           .number_digits = 2 * (((int)g_bit_storage(last) + 7) / 8),
                           .value_digits = dump->value_bits / 4,
                           .n_columns = dump->value_bits > 8 ? 8 : 16,
                           .has_text = dump->value_bits == 8 };
    g_autofree char *name = format_row_address(&map, 0);
    printf("%*s", (int)strlen(name) + 1, "");
    for (uint32_t column = 0; column < map.n_columns; column++) {
        g_autofree char *heading = map.has_text ? g_strdup_printf("%x", column)
                                                : g_strdup_printf("%x,%x", column, column + 8);
        printf(" %*s", map.value_digits, heading);
    }
    puts(map.has_text ? "    0123456789abcdef" : "");
    for (uint32_t row = dump->range.first / map.n_columns; row <= last / map.n_columns; row++)
        print_row(&map, row * map.n_columns);
    for (MuxCellMark mark = MUX_CELL_CLEARS; mark <= MUX_CELL_REFUSED; mark++)
        if (count_cells_with_mark(dump, mark))
            mux_cli_print_message("%c%c is %s", marks[mark].symbol, marks[mark].symbol,
                                  marks[mark].meaning);
}

static void print_json(const MuxDump *dump, const MuxDevice *device)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "device", device->name);
    mux_json_add_int(json, "first", dump->range.first);
    mux_json_add_int(json, "value_bits", dump->value_bits);
    mux_json_open(json, "values", '[');
    for (size_t i = 0; i < dump->range.count; i++) {
        if (dump->cells[i].mark == MUX_CELL_READ)
            mux_json_add_int(json, NULL, dump->cells[i].value);
        else
            mux_json_add_null(json, NULL);
    }
    mux_json_close(json, ']');
    for (MuxCellMark mark = MUX_CELL_CLEARS; mark <= MUX_CELL_REFUSED; mark++) {
        mux_json_open(json, marks[mark].json_key, '[');
        for (uint32_t i = 0; i < dump->range.count; i++)
            if (dump->cells[i].mark == mark)
                mux_json_add_int(json, NULL, dump->range.first + i);
        mux_json_close(json, ']');
    }
    mux_json_add_text(json, "file", output_path);
    mux_json_close_and_print(json);
}

static bool save_dump(const MuxDump *dump, MuxFileDraft *draft, GError **error)
{
    const size_t n_unread = dump->range.count - count_cells_with_mark(dump, MUX_CELL_READ);
    if (n_unread)
        return mux_fail(error, MUX_ERROR_WRITE,
                        "%s was not saved: %zu of the %u registers were not read, and a binary "
                        "file cannot mark missing values\n"
                        "Choose a range without those registers, or use --json.",
                        output_path, n_unread, dump->range.count);
    g_autoptr(GBytes) bytes = mux_dump_get_bytes(dump);
    const size_t length = g_bytes_get_size(bytes);
    if (!mux_file_draft_write(draft, g_bytes_get_data(bytes, NULL), length, error) ||
        !mux_file_draft_finish(draft, error))
        return false;
    mux_cli_print_message("saved %zu bytes in %s", length, output_path);
    return true;
}

static MuxFileDraft *open_output(GError **error)
{
    if (!force && g_file_test(output_path, G_FILE_TEST_IS_REGULAR)) {
        mux_fail(error, MUX_ERROR_EXISTS,
                 "%s exists already\nChoose another name, or add --force to replace it.",
                 output_path);
        return NULL;
    }
    return mux_file_draft_open(output_path, force ? MUX_SAVE_REPLACE : MUX_SAVE_NEW, error);
}

static MuxExit run_dump(MuxCli *cli, const char *const *args, GError **error)
{
    MuxCellRange range = { .count = 0 };
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    if (!chip || (args[1] && !parse_range(args[1], &range, error)) ||
        !mux_dump_resolve_cell_range(chip, &range, error))
        return MUX_EXIT_FAILED;
    /* From here on, Ctrl-C cancels the work and does not kill muxctl, so that the unfinished file
     * is removed. */
    mux_cli_make_signals_cancel_work(cli);
    g_autoptr(MuxFileDraft) draft = output_path ? open_output(error) : NULL;
    if (output_path && !draft)
        return MUX_EXIT_FAILED;
    g_autoptr(MuxDevice) device = mux_cli_connect_and_get_device(cli, args[0], chip, error);
    g_autoptr(MuxDump) dump =
        device ? mux_bench_dump_registers(cli->bench, device, range, in_bursts, error) : NULL;
    mux_progress_end(&cli->progress);
    if (!dump || (draft && !save_dump(dump, draft, error)))
        return MUX_EXIT_FAILED;
    if (cli->json)
        print_json(dump, device);
    else if (!draft)
        print_map(dump, chip);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_dump = {
    .name = "dump",
    .arguments = "CHIP [FIRST-LAST]",
    .summary = "print a memory or a chip's registers as a hex table, or save them in a file",
    .help =
        "With no range, dump reads the whole chip. For a chip with no description, it reads the\n"
        "first 256 registers.\n"
        "In the table, XX means that the chip did not acknowledge. -- means that the register was\n"
        "not read, because a read would clear its flags.\n\n"
        "Example:\n"
        "  muxctl -a sim dump max4397",
    .options = options,
    .min_args = 1,
    .max_args = 2,
    .run = run_dump,
};
