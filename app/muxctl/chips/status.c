#include "status.h"

#include "input.h"
#include "log/format.h"

#include <stdio.h>

#define DEFAULT_HZ 4.0
#define LEAST_HZ 0.001
#define MOST_HZ 1000.0
#define MOST_SECONDS 1e9

static gboolean watch;
static char *rate_text, *seconds_text;

bool mux_status_check(const MuxChip *chip, GError **error)
{
    return chip->status_mode != MUX_STATUS_NONE ||
           mux_fail(error, MUX_ERROR_INPUT, "the %s has no status\nmuxctl get shows its settings.",
                    chip->name);
}

static size_t count_unplaced(const MuxChip *chip)
{
    size_t count = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++)
        count += !chip->status_fields[i].placed;
    return count;
}

/* Raw bytes are all there is to see of a signal that has no place. */
static bool shows_bytes(const MuxChip *chip)
{
    return count_unplaced(chip) || !chip->n_status_fields;
}

static void print_byte(const MuxState *state, size_t index, const char *extra)
{
    const uint8_t byte = state->status[index];
    printf("byte%zu=0x%02x #", index, byte);
    for (int bit = 7; bit >= 0; bit--)
        printf("%s%d", bit % 4 == 3 ? " " : "", byte >> bit & 1);
    printf("%s%s\n", extra ? "; " : "", extra ? extra : "");
}

void mux_status_show(JsonBuilder *builder, MuxView view)
{
    const MuxChip *chip = view.chip;
    g_autoptr(GPtrArray) placed = g_ptr_array_new();
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (chip->status_fields[i].placed)
            g_ptr_array_add(placed, &chip->status_fields[i]);
    if (builder) {
        mux_json_add_bytes(builder, "bytes", view.state->status, chip->n_status_bytes);
        mux_json_begin_array(builder, "unplaced");
        for (size_t i = 0; i < chip->n_status_fields; i++)
            if (!chip->status_fields[i].placed)
                mux_json_add_text(builder, NULL, chip->status_fields[i].id);
        json_builder_end_array(builder);
    }
    for (size_t i = 0; !builder && shows_bytes(chip) && i < chip->n_status_bytes; i++)
        print_byte(view.state, i, NULL);
    mux_fields_show(builder, view, placed);
    if (!builder && count_unplaced(chip))
        mux_cli_say("the position of %zu of the %s's status signals is unknown\n"
                    "muxctl place finds one on your board.",
                    count_unplaced(chip), chip->name);
}

static bool has_changed(const MuxState *before, const MuxState *now, const MuxField *field)
{
    return mux_field_get_code(field, before->status) != mux_field_get_code(field, now->status) ||
           (field->placed &&
            mux_state_status_is_valid(before, field) != mux_state_status_is_valid(now, field));
}

static bool differs(const MuxDevice *device, const MuxState *before)
{
    bool any = memcmp(before->status, device->state.status, device->chip->n_status_bytes) != 0;
    for (size_t i = 0; i < device->chip->n_status_fields; i++)
        any = any || has_changed(before, &device->state, &device->chip->status_fields[i]);
    return any;
}

static void print_changes(const MuxDevice *device, const MuxState *before, int64_t time_ns)
{
    const MuxChip *chip = device->chip;
    g_autoptr(GString) time = g_string_new(NULL);
    mux_format_time(time_ns, time);
    for (size_t i = 0; i < chip->n_status_bytes; i++) {
        const unsigned moved = before->status[i] ^ device->state.status[i];
        unsigned unexplained = moved;
        for (size_t k = 0; k < chip->n_status_fields; k++)
            unexplained &= ~(unsigned)mux_field_get_mask(&chip->status_fields[k], i);
        if (!(shows_bytes(chip) ? moved : unexplained))
            continue;
        g_autoptr(GString) extra = g_string_new("moved");
        for (int bit = 7; bit >= 0; bit--)
            if (moved >> bit & 1)
                g_string_append_printf(extra, " %zu.%d", i, bit);
        g_string_append_printf(extra, " at %s", time->str);
        print_byte(&device->state, i, extra->str);
    }
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!has_changed(before, &device->state, field))
            continue;
        g_autofree char *old = mux_field_format_value(before, field);
        g_autofree char *extra = g_strdup_printf("changed from %s at %s", old, time->str);
        mux_field_print((MuxView){ chip, &device->state }, field, extra);
    }
}

/* `before` is NULL for the first reading. */
static void report(const MuxCli *cli, const MuxDevice *device, const MuxState *before)
{
    const MuxChip *chip = device->chip;
    const int64_t time_ns = g_get_real_time() * 1000;
    if (before && !cli->json) {
        print_changes(device, before, time_ns);
        return;
    }
    g_autoptr(JsonBuilder) builder = cli->json ? mux_json_begin_device(cli, device) : NULL;
    mux_status_show(builder, (MuxView){ chip, &device->state });
    if (!builder)
        return;
    mux_json_add_int(builder, "time_ns", time_ns);
    mux_json_begin_array(builder, "changed");
    for (size_t i = 0; before && i < chip->n_status_fields; i++)
        if (has_changed(before, &device->state, &chip->status_fields[i]))
            mux_json_add_text(builder, NULL, chip->status_fields[i].id);
    json_builder_end_array(builder);
    mux_json_finish(builder);
}

/* False if it was cancelled first. */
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

static void follow(MuxCli *cli, const MuxDevice *device, double hz, double seconds, GError **error)
{
    cli->runs_until_stopped = true;
    int64_t next_us = g_get_monotonic_time();
    const int64_t end_us = next_us + (int64_t)(seconds * G_USEC_PER_SEC);
    while (mux_cli_flush(error)) {
        next_us = MAX(next_us + (int64_t)(G_USEC_PER_SEC / hz), g_get_monotonic_time());
        if (!sleep_until(cli->cancellable, MIN(next_us, end_us)) || next_us > end_us)
            return;
        const MuxState before = device->state;
        if (!mux_bench_read_status(cli->bench, device->address, MUX_ENTRY_POLL, error))
            break;
        if (differs(device, &before))
            report(cli, device, &before);
    }
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_clear_error(error);
}

/* A NULL `text` leaves `number` as it is. */
static bool parse_option(const char *name, const char *text, double most, double *number,
                         GError **error)
{
    if (!text)
        return true;
    if (!watch)
        return mux_fail(error, MUX_ERROR_INPUT, "%s is only for watching\nAdd --watch.", name);
    char *end;
    *number = g_ascii_strtod(text, &end);
    return (!*end && *number >= LEAST_HZ && *number <= most) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "%s cannot be \"%s\"\nGive a plain number from %g to %.0f, such as 2 or 0.5.",
                    name, text, LEAST_HZ, most);
}

static MuxExit run_status(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    double hz = DEFAULT_HZ, seconds = MOST_SECONDS;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    if (!chip || !mux_status_check(chip, error) ||
        !parse_option("--rate", rate_text, MOST_HZ, &hz, error) ||
        !parse_option("--seconds", seconds_text, MOST_SECONDS, &seconds, error))
        return MUX_EXIT_USAGE;
    const MuxDevice *device = mux_input_attach(cli, chip, address, error);
    /* The registers decide which signals are valid. */
    if (!device || !mux_bench_refresh(cli->bench, device->address, error) ||
        !mux_bench_read_status(cli->bench, device->address, MUX_ENTRY_COMMAND, error))
        return MUX_EXIT_FAILED;
    report(cli, device, NULL);
    if (watch)
        follow(cli, device, hz, seconds, error);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "watch", 'w', 0, G_OPTION_ARG_NONE, &watch, "go on, printing each change and its time" },
    { "rate", 0, 0, G_OPTION_ARG_STRING, &rate_text, "readings a second (default: 4)", "HZ" },
    { "seconds", 0, 0, G_OPTION_ARG_STRING, &seconds_text,
      "stop after this long (default: at Ctrl-C)", "N" },
    { NULL },
};

const MuxCommand mux_command_status = {
    .name = "status",
    .arguments = "CHIP",
    .summary = "read and decode the status",
    .help =
        "A value such as thermal shutdown is marked ALARM. While the position of any signal is\n"
        "unknown, the raw bytes are shown too; see muxctl help place.\n\n"
        "  muxctl status CHIP --watch --rate 10",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_status,
};
