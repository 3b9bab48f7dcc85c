#include "from.h"

#include "bench/snapshot.h"
#include "bench/track.h"
#include "chip/observe.h"
#include "chip/plain-writes.h"
#include "common.h"
#include "formats/scripts/script.h"

static void on_notice(const char *text, void *data)
{
    mux_cli_print_message("%s", text);
}

/* A device to which the file writes, or from which it reads. */
typedef struct {
    MuxPath path;
    /* For a chip with plain registers: the values that the file wrote to it. */
    MuxState *written;
    MuxUncertainWrites doubts;
} AddressedDevice;

/* A summary of all rows in the file. */
typedef struct {
    GArray *addressed; /* of AddressedDevice */
    /* the number of writes to registers or bits that the chip's description does not have */
    size_t other_writes;
    /* the current transaction, and whether it writes a register or a bit that the chip's
     * description does not have */
    const MuxTxn *txn;
    bool is_other;
    /* true if the user named exactly one chip. A list of register writes is then for that chip. */
    bool has_one_chip;
} TrafficSummary;

static void free_members_of_addressed_device(void *data)
{
    const AddressedDevice *addressed = data;
    mux_state_free(addressed->written);
}

/* Returns the summary of the device at `path`. Returns NULL if the file has no traffic for that
 * device. */
static AddressedDevice *find_addressed_device(const TrafficSummary *summary, const MuxPath *path)
{
    for (size_t i = 0; i < summary->addressed->len; i++) {
        AddressedDevice *addressed = &g_array_index(summary->addressed, AddressedDevice, i);
        if (mux_path_equal(&addressed->path, path))
            return addressed;
    }
    return NULL;
}

static void collect_writes_to_plain_registers(AddressedDevice *addressed, const MuxEntry *entry)
{
    /* A log may later use a different register width for the same device. The writes that were
     * collected so far do not fit that width, so they are discarded. */
    if (addressed->written && mux_state_get_chip(addressed->written) != entry->chip)
        g_clear_pointer(&addressed->written, mux_state_free);
    if (!addressed->written)
        addressed->written = mux_state_new(entry->chip, MUX_SOURCE_UNKNOWN);
    mux_observe_writes_to_plain_registers(addressed->written, entry->address, entry->txn,
                                          &addressed->doubts);
}

/* Marks all plain registers as unknown, because the recording may have missed a write to any of
 * them. */
static void mark_plain_registers_unknown(const TrafficSummary *summary)
{
    for (size_t i = 0; i < summary->addressed->len; i++) {
        MuxState *written = g_array_index(summary->addressed, AddressedDevice, i).written;
        if (written)
            mux_state_lower_register_certainty(written, MUX_SOURCE_UNKNOWN);
    }
}

static void detect_non_register_write(const MuxAccess *access, const MuxState *state, void *data)
{
    TrafficSummary *summary = data;
    if (access->kind == MUX_ACCESS_OTHER && !summary->txn->messages[access->message].read)
        summary->is_other = true;
}

static void collect_writes_of_entry(const MuxEntry *entry, void *data)
{
    TrafficSummary *summary = data;
    if (mux_entry_may_contain_unseen_writes(entry) ||
        (entry->txn && mux_txn_is_general_call(entry->txn)))
        mark_plain_registers_unknown(summary);
    if (!entry->txn || !entry->before || entry->txn->messages[0].length == 0 ||
        entry->txn->messages[0].address_ack == MUX_ACK_NO)
        return;
    const MuxPath path = { .via = entry->via, .address = entry->address };
    if (!find_addressed_device(summary, &path))
        g_array_append_vals(summary->addressed, &(AddressedDevice){ .path = path }, 1);
    if (entry->chip->is_plain) {
        collect_writes_to_plain_registers(find_addressed_device(summary, &path), entry);
        return;
    }
    g_autoptr(MuxState) state = mux_state_copy(entry->before);
    summary->txn = entry->txn;
    summary->is_other = false;
    mux_observe(state, entry->address, entry->txn, detect_non_register_write, summary);
    summary->other_writes += summary->is_other;
}

static GPtrArray *replay_script(MuxCli *cli, const MuxFromOptions *options,
                                const GPtrArray *devices, TrafficSummary *summary, GError **error)
{
    g_autofree char *text = mux_script_read_text(options->path, error);
    if (!text)
        return NULL;
    const MuxDevice *target =
        summary->has_one_chip && mux_script_needs_device(text) ? devices->pdata[0] : NULL;
    g_autofree char *name = mux_script_get_file_display_name(options->path);
    g_autoptr(MuxScript) script =
        mux_script_parse_for_device(target, text, name, options->section, error);
    if (!script)
        return NULL;
    for (size_t i = 0; i < script->notes->len; i++)
        mux_cli_print_message("note: %s", (const char *)script->notes->pdata[i]);
    /* If the user gave --via, the script is assumed to run on that bus switch channel, as in
     * `muxctl run`. */
    const MuxDevice *first = cli->via && devices->len ? devices->pdata[0] : target;
    return mux_predict_states_after_batch(script->batch, first ? &first->path.via : NULL, devices,
                                          collect_writes_of_entry, summary);
}

static GPtrArray *replay_recording(MuxCli *cli, const MuxFromOptions *options,
                                   const GPtrArray *devices, TrafficSummary *summary,
                                   GError **error)
{
    const MuxReadOptions how = {
        .scl = options->scl,
        .sda = options->sda,
        .bus = options->bus,
        .address_bits = (unsigned)options->address_bits,
        .catalog = cli->catalog,
        .notice = on_notice,
        .cancellable = cli->cancellable,
    };
    g_autoptr(GPtrArray) after = mux_decode_recording_from_power_on(
        options->path, &how, devices, collect_writes_of_entry, summary, error);
    return *error ? NULL : g_steal_pointer(&after);
}

/* Keeps only the values that were written. With no description, a value that was read may be a
 * status or a measurement, and writing it back could do harm. */
static void forget_registers_that_were_only_read(MuxDevice *device, const TrafficSummary *summary)
{
    const AddressedDevice *addressed = find_addressed_device(summary, &device->path);
    if (!addressed || !addressed->written || mux_state_get_chip(addressed->written) != device->chip)
        return;
    mux_state_free(device->state);
    device->state = mux_state_copy(addressed->written);
}

static GPtrArray *replay_file(MuxCli *cli, const MuxFromOptions *options, const GPtrArray *devices,
                              TrafficSummary *summary, GError **error)
{
    g_autoptr(GPtrArray) fresh = mux_devices_new();
    for (size_t i = 0; i < devices->len; i++) {
        MuxDevice *copy = mux_device_copy(devices->pdata[i]);
        mux_state_free(copy->state);
        copy->state = mux_state_new(copy->chip, MUX_SOURCE_POWER_ON);
        g_ptr_array_add(fresh, copy);
    }
    const bool is_script = options->section || (!g_str_equal(options->path, "-") &&
                                                !mux_file_looks_like_recording(options->path) &&
                                                mux_script_detect_format_of_file(options->path));
    GPtrArray *after = is_script ? replay_script(cli, options, fresh, summary, error)
                                 : replay_recording(cli, options, fresh, summary, error);
    if (after) {
        for (size_t i = 0; i < after->len; i++)
            forget_registers_that_were_only_read(after->pdata[i], summary);
    }
    if (after && summary->other_writes)
        mux_cli_print_message("warning: %zu of the file's writes cannot be put in the preset, "
                              "because no field describes that register\n"
                              "Add the missing registers to the chip's description, or replay the "
                              "file with muxctl run.",
                              summary->other_writes);
    return after;
}

static void warn_of_uncertain_plain_register_writes(const MuxDevice *device,
                                                    const TrafficSummary *summary)
{
    const AddressedDevice *addressed = find_addressed_device(summary, &device->path);
    if (addressed && addressed->doubts.n_bursts)
        mux_cli_print_message("warning: %s: the preset assumes that the values of one write go to "
                              "consecutive registers; this affects %zu of the writes\n"
                              "Check in the datasheet that the chip increments the register "
                              "number. If it does not, replay the file with muxctl run.",
                              device->name, addressed->doubts.n_bursts);
    if (addressed && addressed->doubts.n_misfits)
        mux_cli_print_message(
            "warning: %s: %zu of the writes cannot be put in the preset: such a write ends in the "
            "middle of a value, or goes past the last register\n"
            "Choose plain registers of other widths, or replay the file with muxctl run.",
            device->name, addressed->doubts.n_misfits);
}

static void warn_of_bits_outside_fields(const MuxDevice *device)
{
    g_autoptr(GArray) indexes = mux_state_list_registers(device->state);
    for (size_t i = 0; i < indexes->len; i++) {
        const size_t index = g_array_index(indexes, size_t, i);
        const MuxRegister *reg = &device->chip->registers[index];
        const uint32_t bits = (mux_state_get_register(device->state, index) ^ reg->power_on) &
                              ~(reg->listed | reg->status_bits | reg->action_bits);
        if (reg->kind != MUX_REGISTER_CONTROL || !bits ||
            mux_state_get_register_source(device->state, index) < MUX_SOURCE_SENT)
            continue;
        g_autofree char *name = mux_chip_format_register_name(device->chip, index);
        mux_cli_print_message(
            "warning: %s: bits 0x%02x of %s are not in the preset, because no field describes them",
            device->name, bits, name);
    }
}

/* Removes from the preset the fields that the file never set. When the preset is loaded, such
 * fields get their power-on values anyway. With --merge, they must keep their present values. */
static void remove_untouched_fields(MuxPresetDevice *saved, const MuxState *state)
{
    g_autoptr(MuxState) power_on = mux_state_new(saved->chip, MUX_SOURCE_POWER_ON);
    for (size_t i = mux_patch_count(saved->fields); i-- > 0;) {
        const MuxSetting setting = mux_patch_nth(saved->fields, i);
        if (mux_state_get_source(state, setting.field) == MUX_SOURCE_POWER_ON &&
            mux_state_get_value(power_on, setting.field) == setting.value)
            mux_patch_remove(saved->fields, setting.field);
    }
}

/* Chooses which devices to save in the preset. `after` has the devices' states at the end of the
 * file. `given` has the devices that the user named, followed by the bus switches that lead to
 * them. */
static GPtrArray *choose_devices_to_save(const GPtrArray *after, const GPtrArray *given,
                                         const TrafficSummary *summary, bool all, const char *path,
                                         GError **error)
{
    g_autoptr(GPtrArray) chosen = mux_devices_new();
    for (size_t i = 0; i < after->len; i++) {
        MuxDevice *device = after->pdata[i];
        const bool is_given = mux_devices_find(given, &device->path) != NULL;
        if (find_addressed_device(summary, &device->path) &&
            (is_given || (all && mux_cli_device_has_settings(device)))) {
            g_ptr_array_add(chosen, mux_device_ref(device));
        } else if (is_given && !device->chip->channels) {
            g_autofree char *which = mux_device_describe(device);
            mux_fail(error, MUX_ERROR_INPUT,
                     "%s has no traffic for the %s\n"
                     "Give the address that the chip has in that file, as CHIP@ADDRESS.",
                     path, which);
            return NULL;
        }
    }
    if (chosen->len)
        return g_steal_pointer(&chosen);
    mux_fail(error, MUX_ERROR_INPUT,
             "%s has no traffic for a known chip\n"
             "Name the chips, each as CHIP@ADDRESS.",
             path);
    return NULL;
}

GPtrArray *mux_fill_preset_from_file(MuxCli *cli, const MuxFromOptions *options,
                                     const char *const *chips, bool all, MuxPreset *preset,
                                     GError **error)
{
    if (options->address_bits && options->address_bits != 7 && options->address_bits != 8) {
        mux_fail(error, MUX_ERROR_INPUT, "an address cannot have %d bits\nUse --addresses 7 or 8.",
                 options->address_bits);
        return NULL;
    }
    g_autoptr(GPtrArray) given = mux_cli_find_devices_without_bus(cli, chips, error);
    g_autoptr(GArray) addressed = g_array_new(FALSE, FALSE, sizeof(AddressedDevice));
    g_array_set_clear_func(addressed, free_members_of_addressed_device);
    TrafficSummary summary = { .addressed = addressed,
                               .has_one_chip = chips && chips[0] && !chips[1] };
    g_autoptr(GPtrArray) after = given ? replay_file(cli, options, given, &summary, error) : NULL;
    g_autoptr(GPtrArray) chosen =
        after ? choose_devices_to_save(after, given, &summary, all, options->path, error) : NULL;
    if (!chosen || !mux_devices_add_to_preset(chosen, after, preset, error))
        return NULL;
    for (size_t i = 0; i < preset->devices->len; i++) {
        MuxPresetDevice *saved = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(saved);
        const MuxDevice *device = mux_devices_find(after, &path);
        remove_untouched_fields(saved, device->state);
        warn_of_bits_outside_fields(device);
        warn_of_uncertain_plain_register_writes(device, &summary);
    }
    return g_steal_pointer(&chosen);
}
