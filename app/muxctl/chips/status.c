#include "status.h"

#include "log/format.h"

#include <stdio.h>

#define DEFAULT_HZ 4.0
#define LEAST_HZ 0.001
#define MOST_HZ 1000.0
#define MOST_SECONDS 1e9

static gboolean watch, clear;
static char *rate_text, *seconds_text;
/* The ids of the signals that the user named. NULL means all of them. */
static GPtrArray *named_signals;

bool mux_require_chip_has_status(const MuxChip *chip, GError **error)
{
    return chip->n_status_registers ||
           mux_fail(error, MUX_ERROR_INPUT, "the %s has no status\nmuxctl get shows its settings.",
                    chip->name);
}

static size_t count_signals_without_position(const MuxChip *chip)
{
    size_t count = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++)
        count += !chip->status_fields[i].placed;
    return count;
}

/* If the position of a status signal is unknown, the signal cannot be decoded. The raw status bytes
 * are then shown instead. */
static bool should_show_raw_status_bytes(const MuxChip *chip)
{
    return count_signals_without_position(chip) || !chip->n_status_fields;
}

static uint32_t get_byte(const MuxState *state, size_t n)
{
    const MuxChip *chip = mux_state_get_chip(state);
    const size_t index = chip->status_registers[n];
    return mux_state_get_register(state, index) & chip->registers[index].status_bits;
}

static void print_byte(const MuxState *state, size_t index, const char *extra)
{
    const uint32_t byte = get_byte(state, index);
    printf("byte%zu=0x%02x #", index, byte);
    for (int bit = 7; bit >= 0; bit--)
        printf("%s%u", bit % 4 == 3 ? " " : "", byte >> bit & 1);
    printf("%s%s\n", extra ? "; " : "", extra ? extra : "");
}

static bool is_signal_shown(const MuxField *field)
{
    return !named_signals ||
           g_ptr_array_find_with_equal_func(named_signals, field->id, g_str_equal, NULL);
}

/* Adds the status bytes, and the ids of the status fields whose position is not known. */
static void add_bytes_json(GString *json, MuxView view)
{
    const MuxChip *chip = view.chip;
    mux_json_open(json, "bytes", '[');
    for (size_t i = 0; i < chip->n_status_registers; i++) {
        if (mux_state_status_bits_were_read(view.state, chip->status_registers[i]))
            mux_json_add_int(json, NULL, get_byte(view.state, i));
        else
            mux_json_add_null(json, NULL);
    }
    mux_json_close(json, ']');
    mux_json_open(json, "unplaced", '[');
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (!chip->status_fields[i].placed)
            mux_json_add_text(json, NULL, chip->status_fields[i].id);
    mux_json_close(json, ']');
}

void mux_status_show(GString *json, MuxView view)
{
    const MuxChip *chip = view.chip;
    g_autoptr(GPtrArray) placed = g_ptr_array_new();
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (chip->status_fields[i].placed && is_signal_shown(&chip->status_fields[i]))
            g_ptr_array_add(placed, &chip->status_fields[i]);
    if (json)
        add_bytes_json(json, view);
    const bool prints_whole_status = !json && !named_signals;
    if (prints_whole_status && should_show_raw_status_bytes(chip))
        for (size_t i = 0; i < chip->n_status_bytes; i++)
            print_byte(view.state, i, NULL);
    mux_fields_show(json, view, placed);
    if (prints_whole_status && count_signals_without_position(chip))
        mux_cli_print_message("the position of %zu of the %s's status signals is unknown\n"
                              "Use muxctl place to find a signal's position on your board.",
                              count_signals_without_position(chip), chip->name);
}

static bool has_changed(const MuxState *before, const MuxState *now, const MuxField *field)
{
    if (!is_signal_shown(field))
        return false;
    return mux_state_get_code(before, field) != mux_state_get_code(now, field) ||
           mux_state_get_value(before, field) != mux_state_get_value(now, field) ||
           (field->placed &&
            mux_state_status_is_valid(before, field) != mux_state_status_is_valid(now, field));
}

static bool has_status_changed(const MuxDevice *device, const MuxState *before)
{
    bool any = false;
    if (!named_signals) {
        for (size_t i = 0; i < device->chip->n_status_bytes; i++)
            any = any || get_byte(before, i) != get_byte(device->state, i);
    }
    for (size_t i = 0; i < device->chip->n_status_fields; i++)
        any = any || has_changed(before, device->state, &device->chip->status_fields[i]);
    return any;
}

static void print_changes(const MuxDevice *device, const MuxState *before, int64_t time_ns)
{
    const MuxChip *chip = device->chip;
    g_autoptr(GString) time = g_string_new(NULL);
    mux_format_time(time_ns, time);
    if (!named_signals) {
        for (size_t i = 0; i < chip->n_status_bytes; i++) {
            const unsigned moved = get_byte(before, i) ^ get_byte(device->state, i);
            unsigned unexplained = moved;
            for (size_t k = 0; k < chip->n_status_fields; k++)
                unexplained &=
                    ~mux_field_get_mask(&chip->status_fields[k], chip->status_registers[i]);
            if (!(should_show_raw_status_bytes(chip) ? moved : unexplained))
                continue;
            g_autoptr(GString) extra = g_string_new("moved");
            for (int bit = 7; bit >= 0; bit--)
                if (moved >> bit & 1)
                    g_string_append_printf(extra, " %zu.%d", i, bit);
            g_string_append_printf(extra, " at %s", time->str);
            print_byte(device->state, i, extra->str);
        }
    }
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!has_changed(before, device->state, field))
            continue;
        g_autofree char *old = mux_field_format_value(before, field);
        g_autofree char *extra = g_strdup_printf("changed from %s at %s", old, time->str);
        mux_field_print((MuxView){ .chip = chip, .state = device->state }, field, extra);
    }
}

/* Prints the whole status if `before` is NULL. Otherwise it prints what has changed since
 * `before`. */
static void print_status_or_its_changes(const MuxCli *cli, const MuxDevice *device,
                                        const MuxState *before)
{
    const MuxChip *chip = device->chip;
    const int64_t time_ns = g_get_real_time() * 1000;
    if (before && !cli->json) {
        print_changes(device, before, time_ns);
        return;
    }
    g_autoptr(GString) json = cli->json ? mux_json_begin_device(cli, device) : NULL;
    mux_status_show(json, (MuxView){ .chip = chip, .state = device->state });
    if (!json)
        return;
    mux_json_add_int(json, "time_ns", time_ns);
    mux_json_open(json, "changed", '[');
    if (before) {
        for (size_t i = 0; i < chip->n_status_fields; i++)
            if (has_changed(before, device->state, &chip->status_fields[i]))
                mux_json_add_text(json, NULL, chip->status_fields[i].id);
    }
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
}

/* Sleeps until the time `end_us`. Returns false if it was cancelled first. */
static bool sleep_until(GCancellable *cancellable, int64_t end_us)
{
    GPollFD fd = { .fd = -1 };
    const bool has_fd = g_cancellable_make_pollfd(cancellable, &fd);
    for (int64_t left;
         !g_cancellable_is_cancelled(cancellable) && (left = end_us - g_get_monotonic_time()) > 0;)
        g_poll(&fd, 1, (int)((left + 999) / 1000));
    if (has_fd)
        g_cancellable_release_fd(cancellable);
    return !g_cancellable_is_cancelled(cancellable);
}

static MuxDevice *read_status_again(MuxCli *cli, MuxDevice *device, const char *const *ids,
                                    GError **error)
{
    if (*ids)
        return mux_bench_read_status(cli->bench, device, ids, clear, error);
    const MuxReadFlags flags = MUX_READ_STATUS | MUX_READ_POLL | (clear ? MUX_READ_CLEARING : 0);
    return mux_bench_refresh_device_state(cli->bench, device, flags, error);
}

static void watch_status(MuxCli *cli, MuxDevice *first, const char *const *ids, double hz,
                         double seconds, GError **error)
{
    g_autoptr(MuxDevice) device = mux_device_ref(first);
    cli->runs_until_stopped = true;
    int64_t next_us = g_get_monotonic_time();
    const int64_t end_us = next_us + (int64_t)(seconds * G_USEC_PER_SEC);
    while (mux_cli_flush_output(error)) {
        next_us = MAX(next_us + (int64_t)(G_USEC_PER_SEC / hz), g_get_monotonic_time());
        if (!sleep_until(cli->cancellable, MIN(next_us, end_us)) || next_us > end_us)
            return;
        g_autoptr(MuxDevice) before = device;
        device = read_status_again(cli, before, ids, error);
        if (!device)
            break;
        if (device->held_by != before->held_by)
            mux_tell_if_held_by_pin(device);
        if (device->held_by)
            continue;
        if (device->chip != before->chip || before->held_by)
            print_status_or_its_changes(cli, device, NULL);
        else if (has_status_changed(device, before->state))
            print_status_or_its_changes(cli, device, before->state);
    }
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_clear_error(error);
}

/* Parses the value `text` of an option that needs --watch into `number`. If the option was not
 * given, `text` is NULL and `number` stays unchanged. */
static bool parse_watch_option_number(const char *name, const char *text, double most,
                                      double *number, GError **error)
{
    if (!text)
        return true;
    if (!watch)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the option %s works only with --watch\n"
                        "Add --watch.",
                        name);
    char *end;
    *number = g_ascii_strtod(text, &end);
    return (!*end && *number >= LEAST_HZ && *number <= most) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "%s cannot be \"%s\"\nGive a plain number from %g to %.0f, such as 2 or 0.5.",
                    name, text, LEAST_HZ, most);
}

static void warn_that_reading_clears(const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_status_registers; i++) {
        if (!chip->registers[chip->status_registers[i]].clears_on_read)
            continue;
        g_autofree char *name = mux_chip_format_register_name(chip, chip->status_registers[i]);
        mux_cli_print_message("%s was not read, because a read would clear its flags\n"
                              "Add --clear to read it anyway.",
                              name);
    }
}

static bool find_signals(const MuxChip *chip, const char *const *ids, GPtrArray *signals,
                         GError **error)
{
    for (const char *const *id = ids; *id; id++) {
        const MuxField *field = mux_chip_find_status_field(chip, *id, error);
        if (!field)
            return false;
        if (!field->placed)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "the position of %s is not known, so it cannot be read\n"
                            "Find it with muxctl place.",
                            field->id);
        g_ptr_array_add(signals, field->id);
    }
    return true;
}

static MuxExit run_status(MuxCli *cli, const char *const *args, GError **error)
{
    double hz = DEFAULT_HZ, seconds = MOST_SECONDS;
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    const char *const *ids = args + 1;
    g_autoptr(GPtrArray) signals = g_ptr_array_new();
    if (!chip || !mux_require_chip_has_status(chip, error) ||
        !find_signals(chip, ids, signals, error) ||
        !parse_watch_option_number("--rate", rate_text, MOST_HZ, &hz, error) ||
        !parse_watch_option_number("--seconds", seconds_text, MOST_SECONDS, &seconds, error))
        return MUX_EXIT_USAGE;
    g_autoptr(MuxDevice) named = mux_cli_connect_and_get_device(cli, args[0], chip, error);
    g_autoptr(MuxDevice) device =
        named ? mux_bench_read_status(cli->bench, named, ids, clear, error) : NULL;
    if (!device)
        return MUX_EXIT_FAILED;
    named_signals = *ids ? signals : NULL;
    print_status_or_its_changes(cli, device, NULL);
    if (!clear && !*ids)
        warn_that_reading_clears(chip);
    if (watch)
        watch_status(cli, device, ids, hz, seconds, error);
    named_signals = NULL;
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "watch", 'w', 0, G_OPTION_ARG_NONE, &watch,
      "keep reading, and print each change with its time" },
    { "clear", 0, 0, G_OPTION_ARG_NONE, &clear,
      "also read the flags that the chip clears when they are read" },
    { "rate", 0, 0, G_OPTION_ARG_STRING, &rate_text, "readings a second (default: 4)", "HZ" },
    { "seconds", 0, 0, G_OPTION_ARG_STRING, &seconds_text,
      "stop after this many seconds (default: run until Ctrl-C)", "N" },
    { NULL },
};

const MuxCliCommand mux_command_status = {
    .name = "status",
    .arguments = "CHIP [SIGNAL...]",
    .summary = "read and decode a chip's status",
    .help =
        "A value that shows a fault, such as thermal shutdown, is marked ALARM.\n"
        "If the bit position of a signal is unknown, the raw status bytes are shown too; see\n"
        "muxctl help place.\n"
        "Some registers clear their flags when they are read. muxctl reads such a register only\n"
        "if you name one of its signals, or add --clear.\n\n"
        "  muxctl status CHIP --watch --rate 10",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run_status,
};
