#include "bench/calls/read.h"

#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "chip/observe.h"

/* A change normally reads the chip first. That is skipped if the same reads were made within this
 * time. A board cannot lose power and restart so quickly, and skipping the reads speeds up a fast
 * loop of changes. */
#define FRESH_US (3 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    const MuxField *field;
    bool was_read;
} FlagSearch;

static void note_if_flag_was_read(const MuxAccess *access, const MuxState *state, void *data)
{
    FlagSearch *search = data;
    search->was_read |=
        access->kind == MUX_ACCESS_READ && access->index == search->field->bits[0].index;
}

static bool was_flag_read_by_batch(const MuxField *flag, const MuxDevice *device,
                                   const GPtrArray *batch)
{
    g_autoptr(MuxState) scratch = mux_state_copy(device->state);
    FlagSearch search = { .field = flag };
    for (size_t i = 0; i < batch->len; i++)
        mux_observe(scratch, device->path.address, batch->pdata[i], note_if_flag_was_read, &search);
    return search.was_read;
}

/* Some status flags are cleared when they are read. This warns the user of each raised flag that
 * `batch` has cleared. A request that reads the status gets no warning, because its result shows
 * the flags. */
static void warn_of_cleared_flags(MuxCall *call, const MuxDevice *device, const GPtrArray *batch)
{
    const MuxRequestKind kind = call->request->kind;
    if (kind == MUX_REQUEST_READ_STATUS || kind == MUX_REQUEST_READ)
        return;
    g_autoptr(GPtrArray) flags = mux_list_raised_flags(device->state);
    for (size_t i = 0; i < flags->len; i++) {
        const MuxField *flag = flags->pdata[i];
        g_autofree char *name = mux_device_describe(device);
        if (was_flag_read_by_batch(flag, device, batch))
            mux_host_notify(call->host,
                            "Warning: the %s had %s=%s, and this read has cleared that flag", name,
                            flag->id, mux_state_get_value(device->state, flag)->id);
    }
}

static bool read_and_compare_with_known_state(MuxCall *call, const MuxDevice *device,
                                              GPtrArray *batch, bool *differed, GError **error)
{
    *differed = false;
    if (!batch->len)
        return true;
    g_autoptr(MuxState) before = mux_state_copy(device->state);
    if (!mux_call_select_segment_and_read(call, device, batch, error))
        return false;
    warn_of_cleared_flags(call, device, batch);
    *differed = mux_knowledge_detect_read_mismatch(call->knowledge, device, before, batch);
    return true;
}

bool mux_call_read_all(MuxCall *call, const MuxDevice *device, bool clear, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_registers(device->chip, device->path.address, clear, batch);
    bool differed;
    return read_and_compare_with_known_state(call, device, batch, &differed, error);
}

bool mux_call_read_and_detect_power_loss(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                         GError **error)
{
    bool differed;
    return read_and_compare_with_known_state(call, device, batch, &differed, error) &&
           (!differed || mux_call_read_all(call, device, false, error));
}

static bool can_register_reveal_power_loss(const MuxState *state, size_t index)
{
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[index];
    return mux_knowledge_can_compare_register(state, index) &&
           (mux_state_get_register(state, index) ^ reg->power_on) & reg->listed;
}

/* Whether the register `index` is one of those that are read before `patch` is planned. */
static bool is_register_read_before_patch(const MuxDevice *device, const MuxPatch *patch,
                                          size_t index)
{
    const MuxRegister *reg = &device->chip->registers[index];
    for (size_t i = 0; i < reg->n_fields; i++)
        if (!reg->fields[i]->is_status && mux_patch_sets_field(patch, reg->fields[i]))
            return true;
    return device->chip->write_all &&
           mux_state_get_register_source(device->state, index) < MUX_SOURCE_SENT;
}

/* Adds one read to `batch`, whose result shows whether the chip has lost power. Adds nothing if the
 * reads for `patch` already show that. `patch` may be NULL. */
static void add_read_to_detect_power_loss(const MuxDevice *device, const MuxPatch *patch,
                                          GPtrArray *batch)
{
    if (device->chip->is_plain)
        return;
    g_autoptr(GArray) indexes = mux_state_list_registers(device->state);
    size_t chosen = SIZE_MAX;
    for (size_t i = 0; i < indexes->len; i++) {
        const size_t index = g_array_index(indexes, size_t, i);
        if (!can_register_reveal_power_loss(device->state, index))
            continue;
        if (patch && is_register_read_before_patch(device, patch, index))
            return;
        chosen = MIN(chosen, index);
    }
    if (chosen != SIZE_MAX)
        mux_plan_read_range(device->chip, device->path.address, chosen, 1, false, batch);
}

void mux_add_power_loss_check(const MuxDevice *device, GPtrArray *batch)
{
    add_read_to_detect_power_loss(device, NULL, batch);
}

/* Returns true if the same reads were made a moment ago. Otherwise it records that they are being
 * made now, and returns false. */
static bool were_reads_just_made(MuxRecentReads *recent, const MuxDevice *device,
                                 const GPtrArray *batch)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < batch->len; i++)
        mux_txn_print(batch->pdata[i], text);
    const int64_t now_us = g_get_monotonic_time();
    if (g_strcmp0(text->str, recent->text) == 0 && mux_path_equal(&device->path, &recent->path) &&
        now_us - recent->time_us < FRESH_US)
        return true;
    g_free(recent->text);
    *recent =
        (MuxRecentReads){ .path = device->path, .text = g_strdup(text->str), .time_us = now_us };
    return false;
}

bool mux_call_read_registers_needed_for_plan(MuxCall *call, const MuxDevice *device,
                                             const MuxPatch *patch, MuxPlanFlags flags,
                                             GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_reads_needed_for_patch(device->state, device->path.address, patch, flags, batch);
    if (!batch->len)
        return true;
    add_read_to_detect_power_loss(device, patch, batch);
    const bool may_skip = call->request->kind == MUX_REQUEST_APPLY && !call->must_finish;
    if (may_skip && were_reads_just_made(&call->host->recent_reads, device, batch))
        return true;
    bool differed;
    if (!read_and_compare_with_known_state(call, device, batch, &differed, error))
        return false;
    /* If a register had an unexpected value, the chip's other registers are now uncertain too. The
     * change may depend on some of them, so a second set of reads is planned. */
    g_ptr_array_set_size(batch, 0);
    if (differed)
        mux_plan_reads_needed_for_patch(device->state, device->path.address, patch, flags, batch);
    return read_and_compare_with_known_state(call, device, batch, &differed, error);
}

bool mux_call_probe(MuxCall *call, const MuxDevice *device, GError **error)
{
    /* To see whether the chip answers, send an empty write if the adapter can do that, because a
     * read could clear status flags. For a memory, use a read: a memory has no flags, and an empty
     * write may harm it. */
    MuxTxn *probe =
        mux_scan_new_probe(call->host->bus, device->path.address, !device->chip->memory);
    g_autoptr(GPtrArray) batch = mux_batch_new();
    if (probe)
        g_ptr_array_add(batch, probe);
    return mux_call_select_segment_and_read(call, device, batch, error);
}

void mux_call_warn_if_state_lost(MuxCall *call, const MuxDevice *device)
{
    if (!device->lost_state)
        return;
    g_autofree char *name = mux_device_describe(device);
    mux_host_notify(call->host,
                    "Warning: the %s no longer holds what was sent: it lost power, or another "
                    "controller wrote to it\n"
                    "To restore its settings, run muxctl resend. To keep the power-on settings "
                    "instead, run muxctl power-cycled.",
                    name);
}
