#include "ftdi/controller.h"

#include "ftdi/wiring.h"

/* A batch with more commands than this takes several round trips, to bound its memory. */
#define MOST_COMMANDS (1 << 20)
/* What is queued cannot be stopped, so the wires are examined before so many bytes. */
#define MANY_BYTES 8192

typedef struct {
    MuxBus bus;
    MuxEngine *engine;
    bool trusted; /* the wires were sound when last seen */
} Controller;

static bool require_sound_wiring(Controller *self, GError **error)
{
    MuxWiring wiring;
    if (!mux_wiring_examine(self->engine, &wiring, error))
        return false;
    if (wiring.freed_after) {
        g_autofree char *text = mux_wiring_describe_freeing(&wiring);
        mux_bus_notify(&self->bus, "%s", text);
    }
    self->trusted = wiring.fault == MUX_WIRING_SOUND;
    return self->trusted ||
           mux_fail(error, MUX_ERROR_WIRING, "%s", mux_wiring_describe(wiring.fault));
}

/* Names the lasting fault if there is one, and else what was seen in passing. */
static bool fail_on_levels(Controller *self, const MuxLevels *levels, GError **error)
{
    if (!require_sound_wiring(self, error))
        return false;
    if (!(levels->before & levels->started & levels->after & MUX_PIN_SCL))
        return mux_fail(error, MUX_ERROR_WIRING,
                        "SCL was held low during a transaction, and is free again\n"
                        "A target that stretches the clock needs a slower speed, since the adapter "
                        "cannot wait for it. Else look for a loose lead or a second controller.");
    return mux_fail(error, MUX_ERROR_WIRING,
                    "SDA was at the wrong level around a transaction, and is free again\n"
                    "Try again. If it recurs, look for a loose lead, missing pull-ups or a second "
                    "controller.");
}

/* A target that has acknowledged a read is already sending, and may block the STOP. Only a byte
 * that is read and refused makes it let go. */
static void fill_empty_reads(Controller *self, MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        MuxMessage *message = &txn->messages[i];
        if (!message->read || message->length > 0)
            continue;
        mux_message_resize(message, 1);
        mux_bus_notify(&self->bus, "One byte was read from 0x%02x: a read of none can jam the bus",
                       message->address);
    }
}

/* Adds as many of `txns` as fit in a round trip and returns how many. Their times are reckoned
 * from the clock rate: the adapter has no clock to read. */
static size_t encode(Controller *self, MuxTxn *const *txns, size_t count)
{
    MuxMpsse *mpsse = &self->engine->mpsse;
    mux_mpsse_begin(mpsse);
    size_t n = 0;
    for (; n < count && mpsse->commands->len < MOST_COMMANDS; n++) {
        fill_empty_reads(self, txns[n]);
        txns[n]->time_ns = mpsse->elapsed_ns;
        mux_mpsse_add_txn(mpsse, txns[n]);
        txns[n]->duration_ns = mpsse->elapsed_ns - txns[n]->time_ns;
    }
    const int64_t now_ns = g_get_real_time() * 1000;
    for (size_t i = 0; i < n; i++)
        txns[i]->time_ns += now_ns;
    return n;
}

static bool make_trip(Controller *self, MuxTxn *const *txns, size_t count, GError **error)
{
    const MuxLink *link = self->engine->link;
    const bool answered = mux_engine_run(self->engine, error) != NULL;
    MuxLevels levels, first_wrong;
    bool sound = true;
    for (size_t i = 0, at = 0; i < count && link->sent; i++) {
        const size_t end = at + mux_mpsse_count_replies(txns[i]);
        txns[i]->outcome = MUX_OUTCOME_FAULT;
        if (end <= link->replies->len &&
            !mux_mpsse_read_txn(link->replies->data + at, txns[i], &levels) && sound) {
            first_wrong = levels;
            sound = false;
        }
        at = end;
    }
    return answered && (sound || fail_on_levels(self, &first_wrong, error));
}

static bool run(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    Controller *self = (Controller *)bus;
    size_t n_bytes = 0;
    for (size_t i = 0; i < count; i++)
        n_bytes += mux_mpsse_count_replies(txns[i]);
    if ((!self->trusted || n_bytes > MANY_BYTES) && !require_sound_wiring(self, error))
        return false;
    for (size_t first = 0, n; first < count; first += n) {
        n = encode(self, txns + first, count - first);
        if (!make_trip(self, txns + first, n, error))
            return false;
    }
    return true;
}

static bool set_speed(MuxBus *bus, uint32_t hz, GError **error)
{
    MuxMpsse *mpsse = &((Controller *)bus)->engine->mpsse;
    mpsse->timing = mux_timing_for(hz);
    bus->clock_hz = mpsse->timing.clock_hz;
    return true;
}

static void close_bus(MuxBus *bus)
{
    mux_engine_free(((Controller *)bus)->engine);
}

MuxBus *mux_controller_new(MuxEngine *engine)
{
    static const MuxBusClass class = { .run = run, .set_speed = set_speed, .close = close_bus };
    Controller *self = g_new0(Controller, 1);
    self->engine = engine;
    self->trusted = engine->was_idle;
    self->bus = (MuxBus){
        .class = &class,
        .id = g_strdup(engine->link->id),
        .label = g_strdup(engine->link->label),
        .clock_hz = engine->mpsse.timing.clock_hz,
    };
    if (!engine->link->model->open_drain)
        mux_bus_notify(&self->bus,
                       "The %s has no open-drain mode and drives SCL and SDA high: use it on a "
                       "3.3 V bus only",
                       engine->link->model->name);
    return &self->bus;
}
