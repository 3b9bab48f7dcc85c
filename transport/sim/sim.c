#include "sim/sim.h"

#include "chip/observe.h"
#include "sim/board.h"
#include "sim/status.h"

#define NS_PER_SECOND INT64_C(1000000000)
/* What a read gives when no chip pulls SDA low. */
#define IDLE_BYTE 0xff

typedef struct {
    MuxBus bus;
    MuxSimBoard board;
    int64_t idle_from_ns;
    bool told_unsaved;
} Sim;

static void give_bytes(MuxSimStore *store, const MuxSimPart *part, MuxMessage *message)
{
    uint8_t status[MUX_MAX_STATUS];
    mux_sim_build_status(store, part, status);
    for (size_t i = 0; i < message->length; i++) {
        const MuxAccess access = mux_observe_locate(part->chip, true, part->state.pointer, i);
        if (access.kind == MUX_ACCESS_READ)
            message->data[i] = part->state.bytes[access.index];
        else if (access.kind == MUX_ACCESS_STATUS)
            message->data[i] = status[access.index];
    }
}

/* How many of `length` written bytes come before the one to be refused. */
static size_t count_taken(MuxSimStore *store, size_t length)
{
    const uint32_t nth = mux_sim_store_get_refusal(store);
    const bool now = nth && nth <= length;
    if (nth)
        mux_sim_store_put_refusal(store, now ? 0 : nth - (uint32_t)length);
    return now ? nth - 1 : length;
}

/* Like an FTDI's engine, it clocks on after a NACK, with no chip listening any more. */
static void run_message(MuxSimStore *store, MuxMessage *message, bool may_refuse)
{
    MuxSimPart part;
    const bool answers =
        mux_sim_store_get_part(store, message->address, &part) &&
        (!message->read || part.chip->readable || part.chip->status_mode != MUX_STATUS_NONE);
    message->address_ack = answers ? MUX_ACK_YES : MUX_ACK_NO;
    memset(message->acks, MUX_ACK_NO, message->length);
    if (message->read && message->length) {
        memset(message->data, IDLE_BYTE, message->length);
        memset(message->acks, MUX_ACK_YES, message->length - 1);
    }
    if (!answers)
        return;

    MuxMessage heard = *message;
    if (message->read) {
        give_bytes(store, &part, message);
    } else {
        heard.length = may_refuse ? count_taken(store, message->length) : message->length;
        memset(message->acks, MUX_ACK_YES, heard.length);
    }
    const MuxTxn txn = { .n_messages = 1, .messages = &heard, .outcome = MUX_OUTCOME_DONE };
    mux_observe(part.chip, part.address, &part.state, &txn, NULL, NULL);
    mux_sim_store_put_part(store, &part);
}

/* Returns whether it wrote anything. The register number of a read does not count, so that polls
 * neither rewrite the file nor use up a refusal that was meant for a change. */
static bool run_txn(Sim *sim, MuxTxn *txn)
{
    bool wrote = false;
    int64_t clocks = 1;
    for (size_t i = 0; i < txn->n_messages; i++) {
        MuxMessage *message = &txn->messages[i];
        const bool leads_read = message->length == 1 && i + 1 < txn->n_messages && message[1].read;
        const bool writes = !message->read && message->length && !leads_read;
        run_message(sim->board.store, message, writes);
        wrote = wrote || writes;
        clocks += 1 + 9 * (1 + (int64_t)message->length);
    }
    mux_txn_settle(txn);

    const int64_t now_ns = g_get_real_time() * 1000;
    const int64_t clock_ns = NS_PER_SECOND / sim->bus.clock_hz;
    txn->time_ns = MAX(now_ns, sim->idle_from_ns + txn->wait_us * INT64_C(1000));
    txn->duration_ns = clocks * clock_ns;
    sim->idle_from_ns = txn->time_ns + txn->duration_ns + clock_ns;
    return wrote;
}

static bool run(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    Sim *sim = (Sim *)bus;
    if (!mux_sim_store_begin(sim->board.store, error))
        return false;
    bool wrote = false;
    for (size_t i = 0; i < count; i++)
        wrote = run_txn(sim, txns[i]) || wrote;

    g_autoptr(GError) unsaved = NULL;
    if (!mux_sim_store_end(sim->board.store, wrote, &unsaved) && !sim->told_unsaved) {
        sim->told_unsaved = true;
        mux_bus_notify(bus, "the simulator will lose its state when this program ends: %s",
                       unsaved->message);
    }
    return true;
}

static bool set_speed(MuxBus *bus, uint32_t hz, GError **error)
{
    bus->clock_hz = MAX(hz, 1);
    return true;
}

static void close_sim(MuxBus *bus)
{
    mux_sim_store_free(((Sim *)bus)->board.store);
}

MuxBus *mux_sim_open(MuxCatalog *catalog, GError **error)
{
    static const MuxBusClass class = { .run = run, .set_speed = set_speed, .close = close_sim };
    Sim *sim = g_new0(Sim, 1);
    sim->bus = (MuxBus){
        .class = &class,
        .id = g_strdup("sim"),
        .label = g_strdup("Simulator"),
        .clock_hz = MUX_SPEED_STANDARD,
        .board = &sim->board.board,
    };
    g_autoptr(MuxBus) bus = &sim->bus;
    mux_sim_board_init(&sim->board, mux_sim_store_new(catalog, bus));
    if (!mux_sim_store_begin(sim->board.store, error))
        return NULL;
    mux_sim_store_end(sim->board.store, false, NULL);
    return g_steal_pointer(&bus);
}
