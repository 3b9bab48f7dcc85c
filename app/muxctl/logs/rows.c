#include "rows.h"

#include "base/words.h"
#include "chip/observe.h"
#include "formats/input/rows.h"
#include "log/format.h"

#include <stdio.h>

static bool choose_output_style(MuxRows *rows, const char *format, GError **error)
{
    static const char *const names[] = { [MUX_ROWS_TEXT] = "text", [MUX_ROWS_WIRE] = "wire", NULL };
    for (MuxRowStyle style = MUX_ROWS_TEXT; style <= MUX_ROWS_WIRE; style++) {
        if (!format || g_ascii_strcasecmp(format, names[style]) == 0) {
            rows->style = rows->cli->json ? MUX_ROWS_JSON : style;
            return true;
        }
    }
    g_autofree char *hint = mux_suggest_similar_words(format, names);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%s\" is not a valid value for --format\n"
                    "%s\n"
                    "A file's extension selects its format, and --json selects JSON.",
                    format, hint);
}

bool mux_rows_init(MuxRows *rows, MuxCli *cli, const char *format, GError **error)
{
    *rows = (MuxRows){ .cli = cli, .previous_ns = MUX_NO_TIME };
    return choose_output_style(rows, format, error);
}

static void add_changes(GString *json, const MuxField *fields, size_t count, const MuxState *before,
                        const MuxState *after)
{
    for (size_t i = 0; i < count; i++) {
        const MuxValue *from = mux_state_get_value(before, &fields[i]);
        const MuxValue *to = mux_state_get_value(after, &fields[i]);
        if (from == to)
            continue;
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "field", fields[i].id);
        mux_json_add_text(json, "from", from ? from->id : NULL);
        mux_json_add_text(json, "to", to ? to->id : NULL);
        mux_json_close(json, '}');
    }
}

/* Adds the key "changes", for the entry's first chip. */
static void add_chip_changes(GString *json, const MuxEntry *entry)
{
    mux_json_open(json, "changes", '[');
    if (entry->txn && entry->chip) {
        const MuxChip *chip = entry->chip;
        g_autoptr(MuxState) after = mux_state_copy(entry->before);
        mux_observe(after, entry->address, entry->txn, NULL, NULL);
        add_changes(json, chip->fields, chip->n_fields, entry->before, after);
        add_changes(json, chip->status_fields, chip->n_status_fields, entry->before, after);
    }
    mux_json_close(json, ']');
}

/* Adds the keys "chip", "path" and "device", for the entry's first chip. */
static void add_chip(GString *json, const MuxEntry *entry)
{
    g_autofree char *path =
        mux_path_format(&(MuxPath){ .via = entry->via, .address = entry->address });
    mux_json_add_text(json, "chip", entry->chip ? entry->chip->id : NULL);
    mux_json_add_text(json, "path", entry->chip ? path : NULL);
    mux_json_add_text(json, "device", entry->device);
}

static void add_same_address_chips(GString *json, const MuxEntry *entry)
{
    mux_json_open(json, "other_chips", '[');
    for (size_t i = 1; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        mux_json_open(json, NULL, '{');
        add_chip(json, &single);
        add_chip_changes(json, &single);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

static void add_pin(GString *json, const MuxPinState *pin)
{
    mux_json_open(json, "pin", '{');
    mux_json_add_text(json, "name", pin->name);
    mux_json_add_text(json, "place", pin->place);
    mux_json_add_text(json, "value", pin->value);
    mux_json_add_text(json, "level", mux_format_pin_level(pin->level));
    mux_json_add_text(json, "source", mux_source_name(pin->source));
    mux_json_add_flag(json, "input", pin->is_input);
    mux_json_add_flag(json, "alarm", pin->is_alarm);
    mux_json_close(json, '}');
}

void mux_json_add_row_members(GString *json, const MuxEntry *entry)
{
    MuxEntry without_note = *entry;
    without_note.note = NULL;
    g_autoptr(GString) meaning = g_string_new(NULL);
    const bool prohibited = mux_format_meaning_and_test_prohibited(&without_note, meaning);

    mux_json_add_text(json, "kind", mux_entry_kind_name(entry->kind));
    if (!mux_entry_has_time(entry))
        mux_json_add_null(json, "time_ns");
    else
        mux_json_add_int(json, "time_ns", entry->time_ns);
    add_chip(json, entry);
    mux_json_add_text(json, "author", entry->author);
    mux_json_add_int(json, "action", entry->group);
    mux_json_add_text(json, "title", entry->title);
    mux_json_add_text(json, "meaning", meaning->len ? meaning->str : NULL);
    mux_json_add_flag(json, "prohibited", prohibited);
    if (mux_entry_is_busy_memory_nack(entry))
        mux_json_add_flag(json, "waiting", true);
    mux_json_add_text(json, "note", entry->note);
    add_chip_changes(json, entry);
    if (entry->others)
        add_same_address_chips(json, entry);
    if (entry->kind == MUX_ENTRY_PIN)
        add_pin(json, &entry->pin);
    if (entry->txn)
        mux_json_add_txn(json, "transaction", entry->txn);
    else
        mux_json_add_null(json, "transaction");
}

static void print_json(const MuxEntry *entry)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_row_members(json, entry);
    mux_json_close(json, '}');
    mux_json_print(json);
}

/* Prints the entry in wire notation. That notation has no symbol for a gap in the recording, so a
 * gap is reported separately. */
static void print_in_wire_notation(const MuxEntry *entry)
{
    g_autoptr(GString) line = g_string_new(NULL);
    if (entry->txn) {
        mux_txn_print_wire_with_doubtful_mark(entry->txn, line);
        puts(line->str);
    } else if (entry->kind == MUX_ENTRY_PIN) {
        mux_format_meaning_and_test_prohibited(entry, g_string_append(line, "# pin "));
        puts(line->str);
    } else if (entry->kind == MUX_ENTRY_GAP) {
        if (mux_entry_has_time(entry))
            mux_format_time(entry->time_ns, g_string_append(line, " at "));
        mux_format_meaning_and_test_prohibited(entry, g_string_append(line, ": "));
        mux_cli_print_message("gap%s", line->str);
    }
}

static void print_text(const MuxEntry *entry, int64_t previous_ns)
{
    g_autoptr(GString) line = g_string_sized_new(200);
    mux_format_entry(entry, previous_ns, line);
    puts(line->str);
}

void mux_rows_print(MuxRows *rows, const MuxEntry *entry)
{
    if (rows->style == MUX_ROWS_JSON)
        print_json(entry);
    else if (rows->style == MUX_ROWS_WIRE)
        print_in_wire_notation(entry);
    else
        print_text(entry, rows->previous_ns);

    rows->previous_ns = entry->time_ns;
    rows->transactions += entry->txn != NULL;
    rows->gaps += entry->kind == MUX_ENTRY_GAP;
    const MuxMessage *first = entry->txn ? &entry->txn->messages[0] : NULL;
    if (first && !entry->chip && first->length && first->address_ack != MUX_ACK_NO &&
        !mux_entry_may_contain_unseen_writes(entry))
        rows->nameless[first->address] = true;
}

void mux_rows_suggest_chip_option(const MuxRows *rows)
{
    if (rows->style != MUX_ROWS_TEXT || !memchr(rows->nameless, true, sizeof rows->nameless))
        return;
    g_autoptr(GPtrArray) chips = mux_catalog_list(rows->cli->catalog);
    for (size_t address = 0; address < G_N_ELEMENTS(rows->nameless); address++) {
        g_autoptr(GString) choices = g_string_new(NULL);
        if (rows->nameless[address]) {
            for (size_t i = 0; i < chips->len; i++) {
                const MuxChip *chip = chips->pdata[i];
                if (mux_chip_has_address(chip, (uint8_t)address))
                    g_string_append_printf(choices, "%s--chip %s@0x%02zx",
                                           choices->len ? " or " : "", chip->id, address);
            }
        }
        if (choices->len)
            mux_cli_print_message("to see field names, say which chip is at 0x%02zx, such as %s",
                                  address, choices->str);
    }
}

bool mux_parse_glitch_option(const char *glitch, int64_t *glitch_ns, GError **error)
{
    if (!glitch)
        return true;
    const bool is_off = g_str_equal(glitch, "0") || g_ascii_strcasecmp(glitch, "off") == 0;
    const bool has_unit = g_ascii_isalpha(glitch[MAX(strlen(glitch), 1) - 1]);
    if (!is_off && !(has_unit && mux_parse_time(glitch, 0, glitch_ns) && *glitch_ns >= 0))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--glitch \"%s\" is not a time\n"
                        "Give a time with its unit, such as 50ns or 0.2us, or 0 for no filter.",
                        glitch);
    *glitch_ns = *glitch_ns ? *glitch_ns : MUX_GLITCH_OFF;
    return true;
}
