/* Exports a log as a value change dump (VCD): a generated waveform of SCL and SDA, and one signal
 * for each pin. The header must list the pins, so it is written with the first entry. */
#include "formats/logs/logs.h"
#include "formats/signals/waveform.h"

#include <inttypes.h>

#define UNIT_NS 100
/* the upper limit for a quarter of a clock period, in units of UNIT_NS; so the drawn clock is at
 * least 100 kHz */
#define SLOWEST_TICK 25
/* An idle time is shortened to at most this length. sigrok creates a sample for every time unit, so
 * an hour of idle bus would take hours to load. */
#define LONGEST_IDLE (10000000 / UNIT_NS)
#define MOST_PINS 512

typedef struct {
    int64_t now;    /* the time up to which the waveform is written, in units of UNIT_NS */
    int64_t origin; /* the log time that becomes time 0 in the VCD file, in the file's time unit */
    bool started;
    MuxEdge lines;
    bool has_header;
    /* the pins' names, or NULL. In the file, a pin's code is "p" followed by its index. */
    GPtrArray *pins;
} Pen;

static bool find_pin(const Pen *pen, const char *name, guint *index)
{
    return pen->pins && g_ptr_array_find_with_equal_func(pen->pins, name, g_str_equal, index);
}

static void add_pin_signal(void *state, const char *name)
{
    Pen *pen = state;
    if (!pen->pins)
        pen->pins = g_ptr_array_new_with_free_func(g_free);
    if (!pen->has_header && pen->pins->len < MOST_PINS && !find_pin(pen, name, NULL))
        g_ptr_array_add(pen->pins, g_strdup(name));
}

static void clear_writer_state(void *state)
{
    Pen *pen = state;
    g_clear_pointer(&pen->pins, g_ptr_array_unref);
}

static void declare_pin(const char *name, guint index, GString *out)
{
    g_autofree char *word =
        g_strcanon(g_strdup(name), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-", '_');
    const bool is_taken = g_ascii_strcasecmp(word, "SCL") == 0 ||
                          g_ascii_strcasecmp(word, "SDA") == 0 ||
                          g_ascii_strcasecmp(word, "UNKNOWN") == 0;
    g_string_append_printf(out, "$var wire 1 p%u %s%s $end\n", index, word, is_taken ? "_pin" : "");
}

static void write_header_once(void *state, GString *out)
{
    Pen *pen = state;
    if (pen->has_header)
        return;
    pen->has_header = true;
    g_string_append(out, "$version muxbench " MUX_VERSION " $end\n"
                         "$comment\n"
                         "  Reconstructed from a log, not measured. Idle times are cut to 10 ms.\n"
                         "  While UNKNOWN is high, the log does not say what SDA was.\n"
                         "$end\n"
                         "$timescale 100 ns $end\n"
                         "$scope module i2c $end\n"
                         "$var wire 1 c SCL $end\n"
                         "$var wire 1 d SDA $end\n"
                         "$var wire 1 u UNKNOWN $end\n");
    const guint n_pins = pen->pins ? pen->pins->len : 0;
    for (guint i = 0; i < n_pins; i++)
        declare_pin(pen->pins->pdata[i], i, out);
    g_string_append(out, "$upscope $end\n"
                         "$enddefinitions $end\n"
                         "#0 1c 1d 0u");
    for (guint i = 0; i < n_pins; i++)
        g_string_append_printf(out, " xp%u", i);
    g_string_append_c(out, '\n');
}

static void draw_levels(Pen *pen, int64_t time, MuxLevel scl, MuxLevel sda, GString *out)
{
    static const char *const sda_changes[] = { " 0d", " 1d", " xd 1u" };
    if (scl == pen->lines.scl && sda == pen->lines.sda)
        return;
    g_string_append_printf(out, "#%" PRId64, time);
    if (scl != pen->lines.scl)
        g_string_append(out, scl == MUX_LEVEL_HIGH ? " 1c" : " 0c");
    if (sda != pen->lines.sda)
        g_string_append(g_string_append(out, sda_changes[sda]),
                        pen->lines.sda == MUX_LEVEL_UNKNOWN ? " 0u" : "");
    g_string_append_c(out, '\n');
    pen->lines = (MuxEdge){ .scl = (uint8_t)scl, .sda = (uint8_t)sda };
}

/* Draws an idle bus up to the start of the transaction at `time_ns`. */
static unsigned draw_idle_bus_until(Pen *pen, int64_t time_ns)
{
    const int64_t time = time_ns / UNIT_NS;
    if (!pen->started) {
        pen->origin = time;
        pen->started = true;
        pen->lines.scl = pen->lines.sda = MUX_LEVEL_HIGH;
    }
    const int64_t idle = time - pen->origin - pen->now;
    pen->now += CLAMP(idle, 0, LONGEST_IDLE);
    if (ABS(idle) > LONGEST_IDLE)
        pen->origin = time - pen->now;
    return idle > LONGEST_IDLE ? MUX_LOSS_LONG_IDLE : 0;
}

static unsigned draw_pin(Pen *pen, const MuxEntry *entry, GString *out)
{
    static const char levels[] = {
        [MUX_PIN_UNSET] = 'z', [MUX_PIN_UNKNOWN] = 'x', [MUX_PIN_LOW] = '0', [MUX_PIN_HIGH] = '1'
    };
    guint index = 0;
    if (!find_pin(pen, entry->pin.name, &index))
        return MUX_LOSS_LATE_PIN;
    const unsigned loss = draw_idle_bus_until(pen, entry->time_ns);
    g_string_append_printf(out, "#%" PRId64 " %cp%u\n#%" PRId64 "\n", pen->now + 1,
                           levels[entry->pin.level], index, pen->now + 2);
    pen->now += 2;
    return loss;
}

/* Draws a transaction of whole bytes. Returns the MUX_LOSS flags of what it could not draw. */
static unsigned draw_txn(Pen *pen, const MuxTxn *txn, GString *out)
{
    unsigned loss = 0;
    g_autoptr(MuxWaveform) wave = mux_waveform_new(txn);
    const int64_t tick = txn->duration_ns
                             ? CLAMP(txn->duration_ns / UNIT_NS / wave->ticks, 1, SLOWEST_TICK)
                             : SLOWEST_TICK;
    if (pen->lines.scl == MUX_LEVEL_LOW) {
        /* The previous transaction had no STOP, so none may be drawn. To bring the lines back to
         * idle without a STOP, SDA goes high while SCL is still low. */
        draw_levels(pen, pen->now + tick, MUX_LEVEL_LOW, MUX_LEVEL_UNKNOWN, out);
        draw_levels(pen, pen->now + 2 * tick, MUX_LEVEL_HIGH, MUX_LEVEL_HIGH, out);
        pen->now += 3 * tick;
    }
    for (guint i = 0; i < wave->edges->len; i++) {
        const MuxEdge *edge = &g_array_index(wave->edges, MuxEdge, i);
        draw_levels(pen, pen->now + edge->tick * tick, edge->scl, edge->sda, out);
        loss |= edge->sda == MUX_LEVEL_UNKNOWN ? MUX_LOSS_UNKNOWN_ACK : 0;
    }
    pen->now += wave->ticks * tick;
    /* End with one more timestamp, because VCD readers ignore a change that no later time
     * follows. */
    g_string_append_printf(out, "#%" PRId64 "\n", pen->now);
    return loss;
}

static unsigned write_entry(void *state, const MuxEntry *entry, GString *out)
{
    Pen *pen = state;
    if (entry->kind == MUX_ENTRY_PIN)
        add_pin_signal(pen, entry->pin.name);
    write_header_once(pen, out);
    if (entry->kind == MUX_ENTRY_PIN)
        return draw_pin(pen, entry, out);
    if (!entry->txn)
        return MUX_LOSS_NOTE;

    /* Bytes that were cut off are not drawn. Their bits are unknown, and a partial byte would make
     * sigrok decode the following bytes wrongly. */
    unsigned loss = 0;
    g_autofree MuxMessage *messages = g_new(MuxMessage, entry->txn->n_messages + 1);
    MuxTxn whole = *entry->txn;
    whole.messages = messages;
    whole.n_messages = 0;
    whole.stop_unknown = false;
    for (size_t i = 0; i < entry->txn->n_messages; i++) {
        MuxMessage message = entry->txn->messages[i];
        loss |= message.headless || message.cut_bits ? MUX_LOSS_CUT_BYTE : 0;
        message.cut_bits = 0;
        if (!message.headless)
            messages[whole.n_messages++] = message;
    }
    if (whole.outcome == MUX_OUTCOME_DOUBTFUL)
        return MUX_LOSS_DOUBTFUL;
    if (!whole.n_messages || whole.outcome == MUX_OUTCOME_PENDING)
        return loss;

    loss |= draw_idle_bus_until(pen, entry->time_ns);
    loss |= whole.time_unknown ? MUX_LOSS_UNKNOWN_TIME : 0;
    loss |= entry->txn->stop_unknown ? MUX_LOSS_UNKNOWN_STOP : 0;
    return loss | draw_txn(pen, &whole, out);
}

const MuxEncoder mux_vcd_encoder = {
    .extension = ".vcd",
    .state_size = sizeof(Pen),
    .add = write_entry,
    .clear = clear_writer_state,
    .learn_pin = add_pin_signal,
    .end = write_header_once,
};
