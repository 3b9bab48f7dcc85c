/* The calls that read a device: its fields, its status, a range of registers, all its settings, or
 * a poll. This file chooses the registers, and read.c reads them. */
#include "bench/calls/get.h"

#include "bench/calls/handlers.h"
#include "bench/calls/read.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "chip/route.h"

/* The shortest time between two polls that read control registers. The polls in between read only
 * the status. */
#define REGISTER_POLL_US (200 * G_TIME_SPAN_MILLISECOND)

/* The reason for reading a register. A register whose flags are cleared by a read is read only if
 * the user named it. */
typedef enum { NOT_WANTED, NEEDED, NAMED } Want;

typedef struct {
    const MuxChip *chip;
    Want *registers; /* by index */
} RegistersToRead;

static RegistersToRead new_wanted_registers(const MuxChip *chip)
{
    return (RegistersToRead){ .chip = chip, .registers = g_new0(Want, chip->n_registers + 1) };
}

static void free_wanted_registers_members(RegistersToRead *wanted)
{
    g_free(wanted->registers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RegistersToRead, free_wanted_registers_members)

static void mark_register_to_read(RegistersToRead *wanted, size_t index, Want want)
{
    wanted->registers[index] = MAX(wanted->registers[index], want);
}

/* Marks the registers of `field` to be read. It does nothing if `field` is NULL. */
static void mark_field_to_read(RegistersToRead *wanted, const MuxField *field, Want want)
{
    if (!field)
        return;
    for (size_t i = 0; i < field->n_indexes; i++) {
        const MuxRegister *reg = &wanted->chip->registers[field->indexes[i]];
        mark_register_to_read(wanted, field->indexes[i], want);
        if (reg->needs_commit)
            mark_register_to_read(wanted, reg->counterpart, want);
    }
}

/* Marks a route to be read. It also marks the routes that feed this route and the fields that can
 * block it, because they are printed together. */
static void mark_route_to_read(RegistersToRead *wanted, const MuxField *field, size_t depth)
{
    if (!field || depth == MUX_MAX_CHAIN)
        return;
    mark_field_to_read(wanted, field, NEEDED);
    for (size_t i = 0; i < field->n_blockers; i++) {
        mark_field_to_read(wanted, field->blockers[i].when.field, NEEDED);
        mark_field_to_read(wanted, field->blockers[i].unless.field, NEEDED);
    }
    for (size_t i = 0; i < field->n_crosspoints; i++)
        mark_route_to_read(wanted, field->crosspoints[i].input->from, depth + 1);
}

static void mark_status_to_read(RegistersToRead *wanted, const MuxField *field, Want want)
{
    mark_field_to_read(wanted, field, want);
    mark_field_to_read(wanted, field->divisor, NEEDED);
    mark_field_to_read(wanted, field->valid.field, NEEDED);
}

static bool is_register_marked_to_read(const RegistersToRead *wanted, size_t index)
{
    const Want want = wanted->registers[index];
    return want == NAMED || (want == NEEDED && !wanted->chip->registers[index].clears_on_read);
}

static void add_reads(const RegistersToRead *wanted, uint8_t address, GPtrArray *batch)
{
    g_autofree bool *flags = g_new(bool, wanted->chip->n_registers + 1);
    for (size_t i = 0; i < wanted->chip->n_registers; i++)
        flags[i] = is_register_marked_to_read(wanted, i);
    mux_plan_read_marked_registers(wanted->chip, address, flags, batch);
}

static MuxDevice *get_device_ready_for_reading(MuxCall *call, const MuxDevice *asked,
                                               GError **error)
{
    MuxDevice *device = mux_call_find_or_add_device(call, asked, error);
    return device && mux_call_prepare_to_send_to_device(call, device, NULL, error) ? device : NULL;
}

/* Runs `batch`, which has reads of the status. */
static bool read_status(MuxCall *call, const MuxDevice *device, GPtrArray *batch, GError **error)
{
    /* Forget the old status first. This read skips the flags that a read would clear, and their old
     * values must not look like new ones. */
    if (!call->is_poll)
        mux_knowledge_apply_event(call->knowledge, MUX_EVENT_STALE_STATUS, &device->path, NULL);
    if (mux_call_read_and_detect_power_loss(call, device, batch, error))
        return true;
    mux_knowledge_apply_event(call->knowledge, MUX_EVENT_STALE_STATUS, &device->path, NULL);
    return false;
}

static bool finish_read_and_fill_reply(MuxCall *call, const MuxDevice *device, bool done)
{
    /* Do not warn about changed plain registers. They may be measurements, which change without any
     * loss of power. */
    if (done && !call->is_poll && !device->chip->is_plain)
        mux_call_warn_if_state_lost(call, device);
    mux_call_add_device_to_reply(call, device);
    return done;
}

bool mux_handle_get_fields(MuxCall *call, GError **error)
{
    const MuxGetRequest *request = &call->request->get;
    const MuxDevice *device = get_device_ready_for_reading(call, request->device, error);
    if (!device)
        return false;
    /* A chip without power or in reset is not read. Its known state is still returned, because the
     * chip will start in that state. */
    if (device->held_by)
        return finish_read_and_fill_reply(call, device, true);
    if (!request->fields[0])
        return finish_read_and_fill_reply(call, device,
                                          mux_call_read_all(call, device, false, error));
    g_auto(RegistersToRead) wanted = new_wanted_registers(device->chip);
    for (const char *const *id = request->fields; *id; id++) {
        const MuxField *field = mux_chip_find_field(device->chip, *id, error);
        if (!field)
            return false;
        mark_field_to_read(&wanted, field, NAMED);
        mark_route_to_read(&wanted, field, 0);
    }
    g_autoptr(GPtrArray) batch = mux_batch_new();
    add_reads(&wanted, device->path.address, batch);
    return finish_read_and_fill_reply(
        call, device, mux_call_read_and_detect_power_loss(call, device, batch, error));
}

bool mux_call_read_status(MuxCall *call, const MuxDevice *device, const char *const *ids,
                          bool clear, GError **error)
{
    const MuxChip *chip = device->chip;
    g_auto(RegistersToRead) wanted = new_wanted_registers(chip);
    for (const char *const *id = ids; *id; id++) {
        const MuxField *field = mux_chip_find_status_field(chip, *id, error);
        if (!field)
            return false;
        mark_status_to_read(&wanted, field, NAMED);
    }
    if (!ids[0]) {
        for (size_t i = 0; i < chip->n_status_registers; i++)
            mark_register_to_read(&wanted, chip->status_registers[i], clear ? NAMED : NEEDED);
        for (size_t i = 0; i < chip->n_status_fields; i++)
            mark_status_to_read(&wanted, &chip->status_fields[i], NEEDED);
    }
    g_autoptr(GPtrArray) batch = mux_batch_new();
    add_reads(&wanted, device->path.address, batch);
    return read_status(call, device, batch, error);
}

bool mux_handle_read_status(MuxCall *call, GError **error)
{
    const MuxGetRequest *request = &call->request->get;
    const MuxDevice *device = get_device_ready_for_reading(call, request->device, error);
    return device && finish_read_and_fill_reply(call, device,
                                                mux_call_read_status(call, device, request->fields,
                                                                     request->clear, error));
}

/* Adds up to two register reads to a poll. The first register is one whose value would show a power
 * loss. The second is a different control register in each poll, so that all are checked over
 * time. */
static void add_polled_registers(MuxCall *call, const MuxDevice *device, GPtrArray *batch)
{
    MuxPollTurn *turn = mux_host_get_poll_schedule_of_device(call->host, &device->path);
    const int64_t now_us = g_get_monotonic_time();
    if (now_us < turn->next_us || device->chip->is_plain)
        return;
    turn->next_us = now_us + REGISTER_POLL_US;
    mux_add_power_loss_check(device, batch);
    g_autoptr(GArray) indexes = mux_state_list_registers(device->state);
    for (size_t i = 0; i < indexes->len; i++) {
        const size_t index = g_array_index(indexes, size_t, turn->count++ % indexes->len);
        if (mux_knowledge_can_compare_register(device->state, index)) {
            mux_plan_read_range(device->chip, device->path.address, index, 1, false, batch);
            return;
        }
    }
}

static bool read_requested_registers(MuxCall *call, const MuxDevice *device, GError **error)
{
    const MuxReadRequest *request = &call->request->read;
    const MuxChip *chip = device->chip;
    const bool reads_all = request->flags & MUX_READ_REGISTERS;
    const bool clear = request->flags & MUX_READ_CLEARING;
    if (reads_all && !mux_call_read_all(call, device, false, error))
        return false;
    g_autoptr(GPtrArray) batch = mux_batch_new();
    if (request->n_registers)
        mux_plan_read_range(chip, device->path.address, request->first_register,
                            request->n_registers, clear || request->n_registers == 1, batch);
    if (request->flags & MUX_READ_STATUS)
        mux_plan_read_status(chip, device->path.address, clear, batch);
    if (call->is_poll && !reads_all)
        add_polled_registers(call, device, batch);
    return request->flags & MUX_READ_STATUS
               ? read_status(call, device, batch, error)
               : mux_call_read_and_detect_power_loss(call, device, batch, error);
}

/* Reads the status of one device for a poll. Other calls write each bus switch again before they
 * use it. A poll runs many times a second and only reads, so it trusts the channels that are known
 * to be on. */
static bool poll_device(MuxCall *call, const MuxDevice *device, GError **error)
{
    if (device->held_by)
        return true;
    for (size_t i = 0; i < call->devices->len; i++)
        mux_call_mark_switch_as_already_selected(call, call->devices->pdata[i]);
    g_autoptr(GArray) needed = mux_switching_list_selections_for_segment(
        call->devices, call->selections, &device->path.via, MUX_REACH_SEGMENT);
    if (needed->len && !call->host->user_selected)
        return true;
    mux_call_start_saving_selections(call);
    return mux_call_restore_selections(call, read_requested_registers(call, device, error), error);
}

bool mux_handle_read(MuxCall *call, GError **error)
{
    const MuxReadRequest *request = &call->request->read;
    call->is_poll = request->flags & MUX_READ_POLL;
    const MuxDevice *device = get_device_ready_for_reading(call, request->device, error);
    if (!device)
        return false;
    return finish_read_and_fill_reply(call, device,
                                      call->is_poll
                                          ? poll_device(call, device, error)
                                          : read_requested_registers(call, device, error));
}

static bool read_settings(MuxCall *call, const MuxDevice *device, const MuxPatch *patch,
                          GError **error)
{
    const MuxChip *chip = device->chip;
    const MuxSettingsFlags flags = call->request->read_settings.flags;
    if (!mux_call_prepare_to_send_to_device(call, device, NULL, error))
        return false;
    /* A write-only chip cannot be read, so only its address is probed. If the board is off, the
     * call then fails instead of returning remembered values. */
    if (!chip->readable)
        return !(flags & MUX_SETTINGS_PROBE) || mux_call_probe(call, device, error);
    if (!chip->is_plain) {
        if (!mux_call_read_all(call, device, flags & MUX_SETTINGS_CLEAR, error))
            return false;
        mux_call_mark_switch_as_already_selected(call, device);
        mux_call_warn_if_state_lost(call, device);
        return true;
    }
    g_autoptr(MuxPatch) own = mux_patch_convert_to_description(patch, chip, error);
    if (!own)
        return false;
    g_auto(RegistersToRead) wanted = new_wanted_registers(chip);
    for (size_t i = 0; i < mux_patch_count(own); i++)
        mark_field_to_read(&wanted, mux_patch_nth(own, i).field, NAMED);
    g_autoptr(GPtrArray) batch = mux_batch_new();
    add_reads(&wanted, device->path.address, batch);
    return mux_call_read_and_detect_power_loss(call, device, batch, error);
}

/* Selecting a device's channel changes the bus switches on its path. So switches are read first,
 * the outer ones before the inner ones, and each is copied before anything changes it. */
static size_t get_read_order(const MuxDevice *device)
{
    return device->chip->channels ? device->path.via.depth : MUX_MAX_DEPTH + 1;
}

/* Returns a copy of the device for the reply. This call did not read the registers that a read
 * would clear. So in the copy, their values are marked as remembered, and not as read. */
static MuxDevice *copy_with_fresh_reads_only(const MuxDevice *device, MuxSettingsFlags flags)
{
    MuxDevice *copy = mux_device_copy(device);
    for (size_t i = 0; i < copy->chip->n_registers; i++) {
        const bool was_skipped =
            copy->chip->registers[i].clears_on_read && !(flags & MUX_SETTINGS_CLEAR);
        if (was_skipped && mux_state_get_register_source(copy->state, i) > MUX_SOURCE_REMEMBERED)
            mux_state_set_register(copy->state, i, mux_state_get_register(copy->state, i),
                                   MUX_SOURCE_REMEMBERED);
    }
    return copy;
}

static bool read_switches_then_chips(MuxCall *call, const GPtrArray *changes, GPtrArray *found,
                                     GError **error)
{
    for (size_t round = 0; round <= MUX_MAX_DEPTH + 1; round++) {
        for (size_t i = 0; i < changes->len; i++) {
            const MuxChange *change = changes->pdata[i];
            const MuxDevice *device = mux_devices_find(call->devices, &change->device->path);
            if (get_read_order(device) != round)
                continue;
            if (!read_settings(call, device, change->patch, error))
                return false;
            found->pdata[i] =
                copy_with_fresh_reads_only(device, call->request->read_settings.flags);
        }
    }
    return true;
}

bool mux_handle_read_settings(MuxCall *call, GError **error)
{
    const GPtrArray *changes = call->request->read_settings.changes;
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        if (!mux_call_find_or_add_device(call, change->device, error))
            return false;
    }
    g_autoptr(GPtrArray) found = mux_devices_new();
    g_ptr_array_set_size(found, (int)changes->len);
    mux_call_start_saving_selections(call);
    if (!mux_call_restore_selections(call, read_switches_then_chips(call, changes, found, error),
                                     error))
        return false;
    call->reply->devices = g_steal_pointer(&found);
    return true;
}
