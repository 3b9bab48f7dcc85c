/* Exports a sequence as C code. A dry run of the sequence gives a list of operations: writes, waits
 * and pin changes. Each operation becomes a few C statements. The export also tracks the chips'
 * states through the writes. It needs them for the comment on each write, and for the scale of a
 * reading. In the code templates, $ stands for the prefix of the exported names. */
#include "bench/sequence-c.h"

#include "base/words.h"
#include "bench/boards.h"
#include "bench/follow.h"
#include "bench/status-test.h"
#include "log/format.h"
#include "preset/c-text.h"
#include "preset/export.h"

#define BYTES_TO_A_LINE 10
#define LONGEST_COMMENT 300

/* The type definitions at the top of each exported header. They are the same in every header, so
 * the user's functions work with all exported sequences. */
static const char types[] =
    "\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n"
    "\n"
    "#ifndef MUXBENCH_IO_1\n"
    "#define MUXBENCH_IO_1\n"
    "\n"
    "enum muxbench_drive { MUXBENCH_INPUT, MUXBENCH_LOW, MUXBENCH_HIGH };\n"
    "\n"
    "/* Your own functions. Each that returns an int returns 0 if it worked. One that a sequence\n"
    " * does not use may be NULL. Addresses have 7 bits. */\n"
    "struct muxbench_io {\n"
    "    /* One transaction, START to STOP. It worked if every byte was acknowledged. */\n"
    "    int (*i2c_write)(void *context, uint8_t address, const uint8_t *bytes, size_t length);\n"
    "    /* One transaction: it writes `bytes`, unless `length` is 0, and after a repeated START\n"
    "     * it reads `count` bytes. */\n"
    "    int (*i2c_read)(void *context, uint8_t address, const uint8_t *bytes, size_t length,\n"
    "                    uint8_t *into, size_t count);\n"
    "    /* Waits at least that long. */\n"
    "    void (*wait_us)(void *context, uint32_t microseconds);\n"
    "    /* Sets the level before the direction. MUXBENCH_INPUT stops driving the pin. */\n"
    "    int (*set_pin)(void *context, int pin, enum muxbench_drive drive);\n"
    "    /* Gives 1 if the pin is high, and 0 if it is low. */\n"
    "    int (*get_pin)(void *context, int pin, int *is_high);\n"
    "    void *context;\n"
    "};\n"
    "\n"
    "#endif\n";

static const char opening[] =
    "\n"
    "/* Returns 0, or the number of the step that failed, counted from 1. */\n"
    "static inline int $_run(const struct muxbench_io *io)\n"
    "{\n";

static const char assumptions[] =
    "\n"
    "It assumes that:\n"
    "- every chip is at power-on when it starts, and no pin has been set;\n"
    "- nothing else uses the bus while it runs;\n"
    "- a chip has stored each write that it acknowledged. Unlike muxbench, this code does not\n"
    "  read a chip before or after a change.\n"
    "A timeout counts only the waits between reads. The time of the reads comes on top.";

typedef struct {
    const MuxBoard *board;
    const char *prefix;
    GPtrArray *devices; /* a list of MuxDevice, with their states after the writes so far */
    GString *data;      /* the definitions of byte arrays */
    GString *code;      /* the statements of the function */
    size_t n_arrays;
    size_t step; /* the number of the present step, from 1 */
    bool uses_io;
} Export;

static void add_comment(GString *out, const char *indent, const char *text)
{
    g_auto(GStrv) lines = mux_export_split_lines(text);
    g_autofree char *line = g_strjoinv(" ", lines);
    const bool is_long = g_utf8_strlen(line, -1) > LONGEST_COMMENT;
    if (is_long)
        *g_utf8_offset_to_pointer(line, LONGEST_COMMENT) = '\0';
    g_autofree char *shown = g_strconcat(line, is_long ? "..." : "", NULL);
    mux_c_append_comment(g_string_append(out, indent), shown);
    g_string_append_c(out, '\n');
}

/* Returns the name of the macro for one of the adapter's pins. Free the result. */
static char *make_pin_macro_name(const MuxBoardPin *pin)
{
    g_autofree char *slug = mux_preset_make_file_safe_name(pin->name, '_');
    g_autofree char *capitals = g_ascii_strup(slug, -1);
    return g_strdup_printf("MUXBENCH_PIN_%s_%s", capitals, mux_adapter_pin_name(pin->adapter_pin));
}

static const MuxBoardPin *find_adapter_pin(const MuxBoard *board, uint8_t number)
{
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (!pin->expander && pin->adapter_pin == number)
            return pin;
    }
    g_return_val_if_reached(NULL);
}

static void define_pins(const MuxBoard *board, GString *out)
{
    const char *heading = "\n/* The board's pins that the adapter drives or reads. */\n";
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (pin->expander)
            continue;
        g_autofree char *name = make_pin_macro_name(pin);
        g_string_append_printf(out, "%s#define %s %u\n", heading, name, pin->adapter_pin);
        heading = "";
    }
}

/* Defines an array with the bytes of `message`, and appends it and its length as two arguments. */
static void append_bytes(Export *export, const MuxMessage *message)
{
    if (!message || !message->length) {
        g_string_append(export->code, "NULL, 0");
        return;
    }
    g_autofree char *name = g_strdup_printf("%s_bytes_%zu", export->prefix, export->n_arrays++);
    g_string_append_printf(export->code, "%s, %zu", name, message->length);
    g_string_append_printf(export->data, "static const uint8_t %s[] = {", name);
    const bool is_long = message->length > BYTES_TO_A_LINE / 2;
    for (size_t i = 0; i < message->length; i++)
        g_string_append_printf(export->data, "%s%s0x%02x", i ? "," : "",
                               is_long && i % BYTES_TO_A_LINE == 0 ? "\n    " : " ",
                               message->data[i]);
    g_string_append(export->data, is_long ? "\n};\n" : " };\n");
}

/* Appends the C function call that sends `txn`. The generated code stores any bytes that it reads
 * in `data`, starting at `offset`. Returns the number of those bytes. */
static size_t append_c_call_for_txn(Export *export, const MuxTxn *txn, size_t offset)
{
    const MuxMessage *first = &txn->messages[0], *last = &txn->messages[txn->n_messages - 1];
    g_string_append_printf(export->code, "io->i2c_%s(io->context, 0x%02x, ",
                           last->read ? "read" : "write", first->address);
    append_bytes(export, first->read ? NULL : first);
    if (last->read)
        g_string_append_printf(export->code, ", &data[%zu], %zu", offset, last->length);
    g_string_append_c(export->code, ')');
    return last->read ? last->length : 0;
}

static void add_wait(Export *export, uint32_t wait_us)
{
    if (wait_us)
        g_string_append_printf(export->code, "    io->wait_us(io->context, %uu);\n", wait_us);
    export->uses_io |= wait_us > 0;
}

static void append_comment_on_write(const MuxEntry *entry, void *data)
{
    const Export *export = data;
    g_autofree char *device = mux_format_device(entry);
    g_autoptr(GString) text = g_string_new(device);
    mux_format_meaning_and_test_prohibited(entry, g_string_append(text, ": "));
    add_comment(export->code, "    ", text->str);
}

static void add_write(Export *export, MuxTxn *txn)
{
    add_wait(export, txn->wait_us);
    g_autoptr(GPtrArray) batch = g_ptr_array_new();
    g_ptr_array_add(batch, txn);
    g_autoptr(GPtrArray) before = export->devices;
    export->devices =
        mux_predict_states_after_batch(batch, NULL, before, append_comment_on_write, export);
    g_string_append(export->code, "    if (");
    append_c_call_for_txn(export, txn, 0);
    g_string_append_printf(export->code, " != 0)\n        return %zu;\n", export->step);
}

static void reset_device_state_to_power_on(const Export *export, size_t index)
{
    MuxDevice *device = export->devices->pdata[index];
    mux_state_free(device->state);
    device->state = mux_state_new(device->chip, MUX_SOURCE_POWER_ON);
}

static void append_set_pin_call(Export *export, const MuxOperation *operation)
{
    g_autofree char *name =
        make_pin_macro_name(find_adapter_pin(export->board, operation->adapter_pin));
    g_autofree char *drive = g_ascii_strup(mux_drive_name(operation->drive), -1);
    g_string_append_printf(export->code,
                           "    if (io->set_pin(io->context, %s, MUXBENCH_%s) != 0)\n"
                           "        return %zu;\n",
                           name, drive, export->step);
}

/* Resets the known state of each chip that the step turns off or resets. */
static void reset_chips_of_changed_pins(const Export *export, const MuxSequenceStep *step)
{
    if (step->kind != MUX_SEQUENCE_SET)
        return;
    for (size_t i = 0; i < step->pins->len; i++) {
        const MuxPinSetting setting = g_array_index(step->pins, MuxPinSetting, i);
        const GPtrArray *held = setting.is_on ? setting.pin->resets : setting.pin->powers;
        for (size_t k = 0; k < held->len; k++) {
            const MuxBoardDevice *device = held->pdata[k];
            reset_device_state_to_power_on(export, device->index);
        }
    }
}

static void add_code_that_waits_for_pin(Export *export, MuxPinSetting wanted)
{
    g_autofree char *name = make_pin_macro_name(wanted.pin);
    g_string_append_printf(export->code,
                           "        int is_high = 0;\n"
                           "        if (io->get_pin(io->context, %s, &is_high) != 0)\n"
                           "            return %zu;\n"
                           "        if (%sis_high)\n",
                           name, export->step,
                           wanted.is_on == wanted.pin->is_active_low ? "!" : "");
}

static void append_masked_byte_comparison(GString *out, const GByteArray *mask,
                                          const uint8_t *pattern)
{
    const char *joint = "";
    for (size_t i = 0; i < mask->len; i++) {
        if (!mask->data[i])
            continue;
        g_string_append_printf(out, "%s(data[%zu] & 0x%02x) == 0x%02x", joint, i, mask->data[i],
                               pattern[i]);
        joint = " && ";
    }
}

/* Appends C code that waits for a status. That code retries a failed read, because a chip that has
 * just been powered on may not answer yet. */
static void add_code_that_waits_for_status(Export *export, const MuxStatusTest *test)
{
    GString *code = export->code;
    g_string_append_printf(code, "        uint8_t data[%u] = { 0 };\n        if (",
                           test->mask->len);
    for (size_t i = 0, offset = 0; i < test->reads->len; i++) {
        offset += append_c_call_for_txn(export, test->reads->pdata[i], offset);
        g_string_append(code, " == 0 &&\n            ");
    }
    if (test->patterns->len == 1 && !test->is_negated) {
        append_masked_byte_comparison(code, test->mask, test->patterns->pdata[0]);
        g_string_append(code, ")\n");
        return;
    }
    g_string_append(code, test->is_negated ? "!(" : "(");
    for (size_t i = 0; i < test->patterns->len; i++) {
        g_string_append(code, i ? " ||\n             (" : "(");
        append_masked_byte_comparison(code, test->mask, test->patterns->pdata[i]);
        g_string_append_c(code, ')');
    }
    g_string_append(code, "))\n");
}

static bool add_wait_until_loop(Export *export, const MuxSequenceStep *step, GError **error)
{
    const MuxPinSetting *wanted =
        step->pins->len ? &g_array_index(step->pins, MuxPinSetting, 0) : NULL;
    const MuxBoardDevice *device = wanted ? wanted->pin->expander : step->device;
    g_string_append_printf(
        export->code,
        "    for (uint32_t left_us = %uu;; left_us -= left_us < %uu ? left_us : %uu) {\n",
        step->wait_us, MUX_UNTIL_INTERVAL_US, MUX_UNTIL_INTERVAL_US);
    if (device) {
        g_autoptr(MuxStatusTest) test =
            mux_status_test_new_for_until_step(step, export->devices->pdata[device->index], error);
        if (!test)
            return false;
        add_code_that_waits_for_status(export, test);
    } else if (wanted) {
        add_code_that_waits_for_pin(export, *wanted);
    }
    g_string_append_printf(export->code,
                           "            break;\n"
                           "        if (left_us == 0)\n"
                           "            return %zu;\n"
                           "        io->wait_us(io->context, %uu);\n"
                           "    }\n",
                           export->step, MUX_UNTIL_INTERVAL_US);
    return true;
}

static bool add_operation(Export *export, const MuxSequenceStep *step,
                          const MuxOperation *operation, GError **error)
{
    export->uses_io |= operation->kind != MUX_OPERATION_WAIT;
    switch (operation->kind) {
    case MUX_OPERATION_WRITE:
        add_write(export, operation->txn);
        break;
    case MUX_OPERATION_WAIT:
        add_wait(export, operation->wait_us);
        break;
    case MUX_OPERATION_PIN:
        append_set_pin_call(export, operation);
        break;
    case MUX_OPERATION_UNTIL:
        return add_wait_until_loop(export, step, error);
    }
    return true;
}

static bool add_steps(Export *export, const MuxSequence *sequence, const GPtrArray *operations,
                      GError **error)
{
    for (size_t i = 0, next = 0; i < sequence->steps->len; i++) {
        const MuxSequenceStep *step = sequence->steps->pdata[i];
        export->step = i + 1;
        g_autofree char *heading = g_strdup_printf("Step %zu: %s", export->step, step->text);
        add_comment(export->code, "    ", heading);
        reset_chips_of_changed_pins(export, step);
        for (; next < operations->len; next++) {
            const MuxOperation *operation = operations->pdata[next];
            if (operation->step != i)
                break;
            if (!add_operation(export, step, operation, error)) {
                g_prefix_error(error, "%s:%u: step %zu of %s (%s): ", export->board->path,
                               step->line, export->step, sequence->name, step->text);
                return false;
            }
        }
        g_string_append_c(export->code, '\n');
    }
    return true;
}

/* Returns the lines of the header's first comment. Free the result. */
static GStrv make_top_comment_lines(const MuxBoard *board, const MuxSequence *sequence)
{
    uint32_t hz = board->hz ? board->hz : UINT32_MAX;
    bool stretches = false;
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *on_board = board->devices->pdata[i];
        const MuxChip *chip = on_board->device->chip;
        hz = chip->max_hz ? MIN(hz, chip->max_hz) : hz;
        stretches |= chip->stretch;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "The sequence %s of the board %s.\n%s", sequence->name, board->name,
                    assumptions);
    g_autofree char *speed = mux_format_speed(hz);
    if (hz != UINT32_MAX)
        g_string_append_printf(text, "\nRun the bus at %s or less%s.", speed,
                               stretches ? ", and wait while a chip holds SCL low" : "");
    return mux_export_split_lines(text->str);
}

char *mux_sequence_export_c(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                            GError **error)
{
    g_return_val_if_fail(board && sequence && catalog, NULL);
    g_autoptr(GPtrArray) operations = mux_sequence_dry_run(board, sequence, catalog, error);
    if (!operations)
        return NULL;
    g_autofree char *slug = mux_preset_make_file_safe_name(sequence->name, '_');
    g_autofree char *prefix = g_strconcat("sequence_", slug, NULL);
    g_autoptr(GString) data = g_string_new(NULL);
    g_autoptr(GString) code = g_string_new(NULL);
    Export export = { .board = board,
                      .prefix = prefix,
                      .devices = mux_board_copy_devices_with_states(board, NULL),
                      .data = data,
                      .code = code };
    for (size_t i = 0; i < export.devices->len; i++)
        reset_device_state_to_power_on(&export, i);
    const bool done = add_steps(&export, sequence, operations, error);
    g_ptr_array_unref(export.devices);
    if (!done)
        return NULL;

    g_autoptr(GString) body = g_string_new(types);
    define_pins(board, body);
    g_string_append_printf(body, "%s%s", data->len ? "\n" : "", data->str);
    mux_c_append_template(body, opening, prefix);
    g_string_append_printf(body, "%s%s    return 0;\n}\n\n#endif\n",
                           export.uses_io ? "" : "    (void)io;\n", code->str);
    g_auto(GStrv) preface = make_top_comment_lines(board, sequence);
    return mux_c_make_header(preface, "Exported by muxbench.", prefix, body->str);
}
