#include "sim/sim.h"

#include "base/files.h"
#include "bench/transport.h"
#include "chip/memory.h"
#include "chip/observe.h"
#include "chip/simulate.h"
#include "sim/pins.h"

#define NS_PER_SECOND INT64_C(1000000000)
/* The byte that a read returns when no chip pulls SDA low. */
#define IDLE_BYTE 0xff
/* The mask of the spare pins: D3 to D7 and C0 to C7, as on an FT232H. */
#define SPARE_PINS 0xfff8

typedef struct {
    MuxBus bus;
    MuxCatalog *catalog;
    MuxSimStore *store;
    MuxSimPins pins;
    int64_t idle_from_ns;
    MuxSimTime now; /* the time of the START or the STOP that is being simulated */
    bool changed;   /* true if the store has changed, and must be saved */
    bool told_unsaved;
    MuxBusChip told_removed;
} Sim;

static bool is_segment_connected(Sim *sim, const MuxSegment *via)
{
    bool joined = true;
    for (size_t level = 0; level < via->depth; level++) {
        const MuxPath path = mux_segment_get_switch(via, level);
        g_autoptr(MuxDevice) device = mux_sim_store_get(sim->store, &path);
        joined = device && device->chip->channels &&
                 !mux_sim_pins_is_chip_off_or_in_reset(&sim->pins, sim->store, &path) &&
                 mux_simulate_is_channel_on(device->state, via->hops[level].channel);
        if (!joined)
            break;
    }
    return joined;
}

/* Returns how many of the next `length` written bytes are acknowledged. That is all of them, unless
 * the user has asked the simulator to answer NACK to one of them. */
static size_t count_acknowledged_bytes(MuxSimStore *store, size_t length)
{
    const uint32_t nth = mux_sim_store_get_byte_number_to_nack(store);
    const bool now = nth && nth <= length;
    if (nth)
        mux_sim_store_put_byte_number_to_nack(store, now ? 0 : nth - (uint32_t)length);
    return now ? nth - 1 : length;
}

typedef struct {
    const MuxMessage *from;
    MuxMessage *to;
} StatusCopy;

static void copy_status_bytes_of_read(const MuxAccess *access, const MuxState *state, void *data)
{
    const StatusCopy *copy = data;
    const MuxChip *chip = mux_state_get_chip(state);
    if (access->kind == MUX_ACCESS_READ &&
        chip->registers[access->index].kind == MUX_REGISTER_STATUS)
        memcpy(copy->to->data + access->offset, copy->from->data + access->offset, access->length);
}

/* Lets one simulated chip answer a message. A port expander's status must show the levels that
 * outside circuits put on its input pins. To simulate that, the status is read from a copy of the
 * chip in which those pins are outputs with those levels. */
static bool simulate_chip(Sim *sim, const MuxDevice *device, GHashTable *inputs,
                          MuxMessage *message)
{
    if (device->chip->memory) {
        /* A read changes the state too, because it moves the memory's address pointer. */
        sim->changed |= message->length > 0;
        return mux_sim_memory_answer(mux_sim_store_get_memory(sim->store, device),
                                     message->address - device->path.address, message, sim->now);
    }
    g_autoptr(MuxPatch) outside =
        message->read ? mux_sim_pins_get_external_levels(&sim->pins, sim->store, device) : NULL;
    if (!outside)
        return mux_simulate_message(device->state, inputs, message);

    g_autoptr(MuxState) before = mux_state_copy(device->state);
    g_autoptr(MuxState) driving = mux_patch_get_resulting_state(outside, device->state);
    g_autoptr(GHashTable) same_inputs = mux_sim_store_get_inputs(sim->store, device);
    g_autoptr(MuxTxn) txn = mux_txn_new();
    MuxMessage *levels = mux_txn_add(txn, message->address, true, NULL, message->length);
    if (!mux_simulate_message(device->state, inputs, message) ||
        !mux_simulate_message(driving, same_inputs, levels))
        return false;
    levels->address_ack = MUX_ACK_YES;
    memset(levels->acks, MUX_ACK_YES, levels->length);
    mux_txn_set_outcome_from_acks(txn);
    mux_observe(before, message->address, txn, copy_status_bytes_of_read,
                &(StatusCopy){ .from = levels, .to = message });
    return true;
}

/* Passes `length` bytes of the message to the chip. If several chips answer one read, their bytes
 * are combined with AND, as on a real bus. */
static void answer_message(Sim *sim, const MuxDevice *device, MuxMessage *message, size_t length)
{
    g_autoptr(GHashTable) inputs = mux_sim_store_get_inputs(sim->store, device);
    const unsigned n_inputs = g_hash_table_size(inputs);
    g_autoptr(MuxTxn) own = mux_txn_new();
    MuxMessage *seen = mux_txn_add(own, message->address, message->read, message->data, length);
    if (!simulate_chip(sim, device, inputs, seen))
        return;
    message->address_ack = MUX_ACK_YES;
    if (message->read) {
        for (size_t i = 0; i < length; i++)
            message->data[i] &= seen->data[i];
    }
    mux_sim_store_mark_changed(sim->store, device);
    if (g_hash_table_size(inputs) != n_inputs) {
        mux_sim_store_put_inputs(sim->store, device, inputs);
        sim->changed = true;
    }
}

/* Sends one message to the connected chips. After a NACK, the remaining bytes are still clocked
 * out, as an FTDI adapter does, but no chip receives them. */
static void run_message(Sim *sim, const GPtrArray *joined, MuxMessage *message, bool may_refuse)
{
    message->address_ack = MUX_ACK_NO;
    memset(message->acks, MUX_ACK_NO, message->length);
    if (message->read && message->length) {
        memset(message->data, IDLE_BYTE, message->length);
        memset(message->acks, MUX_ACK_YES, message->length - 1);
    }
    size_t length = message->length;
    for (size_t i = 0; i < joined->len; i++) {
        const MuxDevice *device = joined->pdata[i];
        if (!mux_chip_answers_at(device->chip, device->path.address, message->address))
            continue;
        if (may_refuse && message->address_ack == MUX_ACK_NO)
            length = count_acknowledged_bytes(sim->store, length);
        answer_message(sim, device, message, length);
    }
    if (!message->read && message->address_ack == MUX_ACK_YES)
        memset(message->acks, MUX_ACK_YES, length);
}

/* Adds to `joined` each chip at `address` whose bus switch channels are on. */
static void add_connected_chips(Sim *sim, uint8_t address, GPtrArray *joined)
{
    g_autoptr(GArray) chips = mux_sim_store_list(sim->store, address);
    for (size_t i = 0; i < chips->len; i++) {
        const MuxBusChip *there = &g_array_index(chips, MuxBusChip, i);
        const bool hears =
            there->present && is_segment_connected(sim, &there->path.via) &&
            !mux_sim_pins_is_chip_off_or_in_reset(&sim->pins, sim->store, &there->path);
        g_autoptr(MuxDevice) device = hears ? mux_sim_store_get(sim->store, &there->path) : NULL;
        if (device && !g_ptr_array_find(joined, device, NULL))
            g_ptr_array_add(joined, g_steal_pointer(&device));
    }
}

/* Stores a memory's last write. A memory stores a write only if it acknowledged all of it, and a
 * STOP follows. */
static void commit_memory_write_at_stop(Sim *sim, const GPtrArray *joined, const MuxTxn *txn)
{
    const MuxMessage *last = &txn->messages[txn->n_messages - 1];
    if (last->read || !last->length || last->acks[last->length - 1] != MUX_ACK_YES)
        return;
    for (size_t i = 0; i < joined->len; i++) {
        const MuxDevice *device = joined->pdata[i];
        if (device->chip->memory &&
            mux_chip_answers_at(device->chip, device->path.address, last->address))
            mux_sim_memory_store(mux_sim_store_get_memory(sim->store, device),
                                 last->address - device->path.address, last, sim->now);
    }
}

static void run_txn(Sim *sim, MuxTxn *txn)
{
    const int64_t now_ns = g_get_real_time() * 1000;
    txn->time_ns = MAX(now_ns, sim->idle_from_ns + txn->wait_us * INT64_C(1000));
    sim->now = (MuxSimTime){ .bus_ns = txn->time_ns, .real_ns = now_ns };
    /* Find the connected chips once, before the first message. A write to a bus switch takes effect
     * only at the STOP. */
    g_autoptr(GPtrArray) joined = mux_devices_new();
    bool is_added[UINT8_MAX + 1] = { false };
    for (size_t i = 0; i < txn->n_messages; i++) {
        const uint8_t address = txn->messages[i].address;
        if (!is_added[address])
            add_connected_chips(sim, address, joined);
        is_added[address] = true;
    }
    int64_t clocks = 1;
    for (size_t i = 0; i < txn->n_messages; i++) {
        /* Writing only a register number before a read does not count as a write here. Otherwise
         * every poll would save the state file, and would use up a simulated NACK that the user
         * meant for a real change. */
        MuxMessage *message = &txn->messages[i];
        const bool leads_read = message->length <= 2 && i + 1 < txn->n_messages && message[1].read;
        const bool writes = !message->read && message->length && !leads_read;
        run_message(sim, joined, message, writes);
        sim->changed = sim->changed || writes;
        clocks += 1 + 9 * (1 + (int64_t)message->length);
    }
    mux_txn_set_outcome_from_acks(txn);
    if (sim->changed)
        mux_sim_pins_reset_held_chips(&sim->pins, sim->store);

    const int64_t clock_ns = NS_PER_SECOND / sim->bus.clock_hz;
    txn->duration_ns = clocks * clock_ns;
    sim->now.bus_ns += txn->duration_ns;
    commit_memory_write_at_stop(sim, joined, txn);
    sim->idle_from_ns = txn->time_ns + txn->duration_ns + clock_ns;
}

static void end_batch(Sim *sim)
{
    g_autoptr(GError) unsaved = NULL;
    if (!mux_sim_store_save_and_unlock(sim->store, sim->changed, &unsaved) && !sim->told_unsaved) {
        sim->told_unsaved = true;
        mux_bus_notify(&sim->bus, "the simulator will lose its state when this program ends: %s",
                       unsaved->message);
    }
    sim->changed = false;
}

static bool run_txns(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    Sim *sim = (Sim *)bus;
    if (!mux_sim_store_lock_and_load(sim->store, error))
        return false;
    for (size_t i = 0; i < count; i++)
        run_txn(sim, txns[i]);
    end_batch(sim);
    return true;
}

static GArray *list_chips(MuxBus *bus)
{
    Sim *sim = (Sim *)bus;
    if (!mux_sim_store_lock_and_load(sim->store, NULL))
        return g_array_new(FALSE, FALSE, sizeof(MuxBusChip));
    GArray *chips = mux_sim_store_list(sim->store, MUX_SIM_ANY_ADDRESS);
    end_batch(sim);
    return chips;
}

static void warn_of_removed_chip(Sim *sim, const MuxChip *chip, const MuxBusChip *there)
{
    g_autofree char *where = mux_path_format(&there->path);
    if (there->chip != sim->told_removed.chip ||
        !mux_path_equal(&there->path, &sim->told_removed.path))
        mux_bus_notify(
            &sim->bus,
            "The %s was taken off the simulated board\nmuxctl sim fit %s@%s puts it back.",
            chip->name, chip->id, where);
    sim->told_removed = *there;
}

static void put_chip_on_board(Sim *sim, const MuxChip *chip, const MuxPath *path,
                              const GArray *chips)
{
    g_autofree char *where = mux_path_format(path);
    for (size_t i = 0; i < chips->len; i++) {
        const MuxBusChip *other = &g_array_index(chips, MuxBusChip, i);
        /* A memory can answer at several consecutive addresses, but its path has only the first. So
         * the check for a collision uses the address that is being addressed now. */
        const MuxPath answering = { .via = other->path.via, .address = path->address };
        const MuxChip *old = other->present && mux_paths_collide(&answering, path)
                                 ? mux_catalog_find(sim->catalog, other->chip, NULL)
                                 : NULL;
        if (!old)
            continue;
        /* If the user accesses this address as plain registers, keep the simulated chip that is
         * there. Plain registers are only another view of that chip. */
        if (chip->is_plain && !old->is_plain)
            return;
        const bool is_elsewhere = !mux_path_equal(&other->path, path);
        if (is_elsewhere)
            mux_sim_store_set_chip_at_path(sim->store, NULL, &other->path);
        if (is_elsewhere || !g_str_equal(old->id, chip->id))
            mux_bus_notify(&sim->bus,
                           "The simulated board now has the %s at %s, in place of the %s%s",
                           chip->name, where, old->name, is_elsewhere ? " with that address" : "");
    }
    mux_sim_store_set_chip_at_path(sim->store, chip, path);
    sim->changed = true;
}

/* Puts a chip on the simulated board when it is first used at one of its documented addresses. It
 * does nothing if the user has removed that chip, or if a board file is open. */
static void add_chip_on_first_use(MuxBus *bus, const char *name, const MuxPath *path)
{
    Sim *sim = (Sim *)bus;
    const MuxChip *chip = mux_catalog_find(sim->catalog, name, NULL);
    if (!chip || !mux_sim_store_lock_and_load(sim->store, NULL))
        return;
    g_autoptr(GArray) chips = mux_sim_store_list(sim->store, path->address);
    MuxBusChip there = { NULL };
    for (size_t i = 0; i < chips->len; i++)
        if (mux_path_equal(&g_array_index(chips, MuxBusChip, i).path, path))
            there = g_array_index(chips, MuxBusChip, i);
    const bool is_there = g_strcmp0(there.chip, name) == 0;
    if (is_there && !there.present)
        warn_of_removed_chip(sim, chip, &there);
    else if (!is_there && !mux_sim_store_has_board(sim->store) &&
             (chip->is_plain || mux_chip_has_address(chip, path->address)))
        put_chip_on_board(sim, chip, path, chips);
    end_batch(sim);
}

static void set_simulated_board(MuxBus *bus, MuxBoard *board)
{
    Sim *sim = (Sim *)bus;
    g_autoptr(MuxBoard) old = sim->pins.board;
    sim->pins.board = board ? mux_board_ref(board) : NULL;
    if (!mux_sim_store_lock_and_load(sim->store, NULL))
        return;
    /* Save the store only if a board file is open. With none, the simulator returns to its default
     * board, whose file is unchanged. */
    sim->changed = mux_sim_store_match_chips_to_board(sim->store, board, NULL) && board;
    mux_sim_pins_reset_held_chips(&sim->pins, sim->store);
    end_batch(sim);
}

static bool drive_pin(MuxBus *bus, uint8_t pin, MuxDrive drive, GError **error)
{
    g_return_val_if_fail(pin < MUX_N_ADAPTER_PINS && SPARE_PINS >> pin & 1, false);
    Sim *sim = (Sim *)bus;
    if (!mux_sim_store_lock_and_load(sim->store, error))
        return false;
    sim->pins.drives[pin] = drive;
    sim->pins.were_set |= (uint16_t)(1U << pin);
    sim->changed = mux_sim_pins_reset_held_chips(&sim->pins, sim->store);
    end_batch(sim);
    return true;
}

static bool read_pins(MuxBus *bus, uint16_t *levels, GError **error)
{
    Sim *sim = (Sim *)bus;
    if (!mux_sim_store_lock_and_load(sim->store, error))
        return false;
    *levels = mux_sim_pins_read(&sim->pins, sim->store);
    end_batch(sim);
    return true;
}

static bool set_speed(MuxBus *bus, uint32_t hz, GError **error)
{
    bus->clock_hz = MAX(hz, 1);
    return true;
}

static void close_sim(MuxBus *bus)
{
    Sim *sim = (Sim *)bus;
    mux_board_unref(sim->pins.board);
    mux_sim_store_free(sim->store);
}

MuxBus *mux_sim_open(MuxCatalog *catalog, GError **error)
{
    static const MuxBusClass class = { .run = run_txns,
                                       .set_speed = set_speed,
                                       .close = close_sim,
                                       .list_chips = list_chips,
                                       .expect_chip = add_chip_on_first_use,
                                       .expect_board = set_simulated_board,
                                       .drive_pin = drive_pin,
                                       .read_pins = read_pins };
    Sim *sim = g_new0(Sim, 1);
    g_autofree char *wiring = mux_dir_get_path(MUX_DIR_SHIPPED, "boards/demo.yaml");
    sim->bus = (MuxBus){ .class = &class,
                         .id = g_strdup(MUX_ADAPTER_SIMULATOR),
                         .label = g_strdup(MUX_SIM_LABEL),
                         .clock_hz = MUX_SPEED_STANDARD,
                         .spare_pins = SPARE_PINS,
                         .wiring = g_intern_string(wiring) };
    g_autoptr(MuxBus) bus = &sim->bus;
    sim->catalog = catalog;
    sim->store = mux_sim_store_new(catalog, bus);
    if (!mux_sim_store_lock_and_load(sim->store, error))
        return NULL;
    end_batch(sim);
    return g_steal_pointer(&bus);
}
