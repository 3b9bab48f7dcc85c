/* Which chips are on the bench, and on which bus. */
#include "bench/bench-private.h"

#include "base/words.h"
#include "bench/memory.h"

static void free_slot(gpointer data)
{
    MuxSlot *slot = data;
    g_free(slot->record);
    g_free(slot);
}

MuxBench *mux_bench_new(const MuxBenchHooks *hooks)
{
    MuxBench *bench = g_new0(MuxBench, 1);
    if (hooks)
        bench->hooks = *hooks;
    bench->slots = g_ptr_array_new_with_free_func(free_slot);
    bench->asked_hz = MUX_SPEED_STANDARD;
    return bench;
}

void mux_bench_free(MuxBench *bench)
{
    if (!bench)
        return;
    mux_bus_free(bench->bus);
    g_ptr_array_unref(bench->slots);
    g_free(bench);
}

void mux_bench_notify(const MuxBench *bench, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    if (bench->hooks.notice)
        bench->hooks.notice(text, bench->hooks.data);
}

MuxSlot *mux_bench_find_slot(const MuxBench *bench, uint8_t address)
{
    for (size_t i = 0; i < bench->slots->len; i++) {
        MuxSlot *slot = bench->slots->pdata[i];
        if (slot->device.address == address)
            return slot;
    }
    return NULL;
}

const MuxDevice *mux_bench_find(const MuxBench *bench, uint8_t address)
{
    const MuxSlot *slot = mux_bench_find_slot(bench, address);
    return slot ? &slot->device : NULL;
}

const GPtrArray *mux_bench_get_devices(const MuxBench *bench)
{
    return bench->slots;
}

MuxBus *mux_bench_get_bus(const MuxBench *bench)
{
    return bench->bus;
}

void mux_bench_sync(MuxBench *bench, MuxSlot *slot)
{
    g_autofree char *record = mux_memory_load(bench->bus->id, slot->device.address);
    if (g_strcmp0(record, slot->record) == 0)
        return;
    MuxState *state = &slot->device.state;
    const MuxState old = *state;
    mux_memory_get_state(record, slot->device.chip, state);
    slot->last_sent = *state;
    memcpy(state->status, old.status, sizeof old.status);
    state->status_read = old.status_read;
    g_free(slot->record);
    slot->record = g_steal_pointer(&record);
}

static void start_device(MuxBench *bench, MuxSlot *slot)
{
    g_clear_pointer(&slot->record, g_free);
    mux_state_init(&slot->device.state, slot->device.chip,
                   bench->bus ? MUX_SOURCE_POWER_ON : MUX_SOURCE_UNKNOWN);
    slot->last_sent = slot->device.state;
    if (bench->bus) {
        mux_bench_take_address(bench, &slot->device);
        mux_bench_sync(bench, slot);
    }
}

void mux_bench_demote(MuxSlot *slot)
{
    MuxState *state = &slot->device.state;
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++)
        state->sources[i] = MIN(state->sources[i], MUX_SOURCE_REMEMBERED);
    state->status_read = 0;
    state->pointer = -1;
}

void mux_bench_pass_on_notices(MuxBench *bench)
{
    for (char *text; (text = mux_bus_take_notice(bench->bus)); g_free(text))
        mux_bench_notify(bench, "%s", text);
}

void mux_bench_connect(MuxBench *bench, MuxBus *bus)
{
    mux_bus_free(bench->bus);
    bench->bus = bus;
    bench->set_hz = MUX_SPEED_STANDARD;
    memset((void *)bench->bystanders, 0, sizeof bench->bystanders);
    for (size_t i = 0; i < bench->slots->len; i++) {
        MuxSlot *slot = bench->slots->pdata[i];
        if (bus)
            start_device(bench, slot);
        else
            mux_bench_demote(slot);
    }
    if (bus)
        mux_bench_pass_on_notices(bench);
}

void mux_bench_set_speed(MuxBench *bench, uint32_t hz)
{
    bench->asked_hz = hz;
    bench->told_hz = 0;
}

static bool check_connected(const MuxBench *bench, GError **error)
{
    return bench->bus ||
           mux_fail(error, MUX_ERROR_NO_ADAPTER, "No adapter is connected\nChoose one first.");
}

static void tell_of_cap(const MuxBench *bench, const MuxChip *chip, uint8_t address)
{
    g_autofree char *speed = mux_format_speed(chip->max_hz);
    if (bench->bus->clock_is_fixed) {
        mux_bench_notify(bench,
                         "Warning: the %s at 0x%02x takes at most %s, and the clock of %s cannot "
                         "be set from here",
                         chip->name, address, speed, bench->bus->id);
        return;
    }
    const bool remembered = !mux_bench_find(bench, address) && !bench->bus->board;
    mux_bench_notify(bench, "The bus is held to %s, the top speed of the %s at 0x%02x%s", speed,
                     chip->name, address,
                     remembered ? "\nIf that chip has gone, muxctl power-cycled forgets it." : "");
}

bool mux_bench_tune(MuxBench *bench, GError **error)
{
    if (!check_connected(bench, error))
        return false;
    uint32_t hz = bench->asked_hz;
    const MuxChip *slowest = NULL;
    uint8_t slowest_at = 0;
    for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++) {
        const MuxChip *chip = mux_bench_get_chip_at(bench, address);
        if (chip && chip->max_hz < hz) {
            slowest = chip;
            slowest_at = address;
            hz = chip->max_hz;
        }
    }
    if (hz == bench->set_hz && hz == bench->told_hz)
        return true;
    if (slowest)
        tell_of_cap(bench, slowest, slowest_at);
    if (hz != bench->set_hz && !mux_bus_set_speed(bench->bus, hz, error))
        return false;
    bench->set_hz = bench->told_hz = hz;
    mux_bench_pass_on_notices(bench);
    return true;
}

const MuxDevice *mux_bench_add(MuxBench *bench, const MuxChip *chip, int address, GError **error)
{
    if (address < 0)
        address = mux_bench_locate(bench, chip, error);
    if (address < 0)
        return NULL;
    const MuxDevice *there = mux_bench_find(bench, (uint8_t)address);
    if (there && g_str_equal(there->chip->id, chip->id))
        return there;
    if (there) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "The %s and the %s cannot both be at 0x%02x\nGive one another address, or take "
                 "one off the bench.",
                 there->chip->name, chip->name, (unsigned)address);
        return NULL;
    }
    if (!mux_chip_has_address(chip, (uint8_t)address))
        mux_bench_notify(bench, "Warning: 0x%02x is not a documented address of the %s",
                         (unsigned)address, chip->name);

    MuxSlot *slot = g_new0(MuxSlot, 1);
    slot->device.chip = chip;
    slot->device.address = (uint8_t)address;
    g_ptr_array_add(bench->slots, slot);
    start_device(bench, slot);
    return &slot->device;
}

void mux_bench_remove(MuxBench *bench, uint8_t address)
{
    g_ptr_array_remove(bench->slots, mux_bench_find_slot(bench, address));
}

void mux_bench_update_chip(MuxBench *bench, const MuxChip *chip)
{
    for (size_t i = 0; i < bench->slots->len; i++) {
        MuxDevice *device = bench->slots->pdata[i];
        /* The state goes by index, so it fits only a description with the same registers. */
        if (!g_str_equal(device->chip->id, chip->id))
            continue;
        const bool fits = device->chip->n_registers == chip->n_registers;
        device->chip = chip;
        if (!fits)
            start_device(bench, bench->slots->pdata[i]);
    }
}

bool mux_bench_power_cycled(MuxBench *bench, GError **error)
{
    if (!check_connected(bench, error))
        return false;
    g_autoptr(MuxMemoryLock) lock = mux_memory_lock(bench->bus->id, error);
    if (!lock || !mux_memory_clear(bench->bus->id, error))
        return false;
    for (size_t i = 0; i < bench->slots->len; i++)
        start_device(bench, bench->slots->pdata[i]);
    return true;
}

void mux_bench_forget(MuxBench *bench)
{
    for (size_t i = 0; i < bench->slots->len; i++) {
        MuxDevice *device = bench->slots->pdata[i];
        mux_state_init(&device->state, device->chip, MUX_SOURCE_UNKNOWN);
    }
}

void mux_bench_restore(MuxBench *bench, uint8_t address, const MuxState *state)
{
    MuxSlot *slot = mux_bench_find_slot(bench, address);
    if (slot)
        slot->device.state = *state;
}
