/* Reads a burst: many samples in one batch, which takes one USB round trip if the chips allow it.
 * The meaning and scale of a reading can depend on a setting. So the batch reads those settings,
 * then several rounds of samples, and then the settings again. If the settings have changed, all
 * samples are dropped. Some chips remember the last register number; after the first round they are
 * read without it (see chip/reread.h). The samples are taken from the log entries of the burst, so
 * that a plot and a recording show exactly the same samples. */
#include "bench/calls/burst.h"

#include "bench/calls/read.h"
#include "bench/calls/select.h"
#include "bench/calls/stretchers.h"
#include "bench/calls/wire.h"
#include "bench/parts/traffic.h"
#include "bench/sample.h"
#include "chip/observe.h"
#include "chip/reread.h"
#include "log/readings.h"

#include <math.h>

/* The longest time, in microseconds, that a burst of samples may occupy the bus. It is short so
 * that the user's clicks stay quick: a click may have to wait for two bursts and a poll, and must
 * still be sent within 10 ms. */
#define BURST_US 3000

/* One chip that the burst takes readings from. */
typedef struct {
    const MuxDevice *device;
    MuxState *before;
    GPtrArray *settings; /* a list of MuxField: the settings that the sampled fields depend on */
    /* a list of MuxTxn: the reads of those settings, before and after the samples */
    GPtrArray *opening, *closing;
    /* a list of MuxTxn: this chip's reads in round 1, and its reads in each later round */
    GPtrArray *first_round, *repeat;
    bool rereads;
} SampledChip;

/* The purpose of one transaction in the burst's batch. */
typedef struct {
    SampledChip *sampled_chip;
    bool is_sample;
    size_t round;
} TxnPurpose;

typedef struct {
    MuxCall *call;
    const GArray *fields;     /* of MuxSampledField */
    GArray *samples;          /* of MuxSample */
    GPtrArray *sampled_chips; /* of SampledChip */
    GPtrArray *batch;         /* a list of MuxTxn; this array does not own the transactions */
    GPtrArray *repeats;       /* owns the transactions of the later rounds */
    GArray *purposes;         /* a TxnPurpose for each transaction in `batch` */
    size_t n_run;
    const TxnPurpose *purpose; /* the purpose of the transaction that ran last */
} Burst;

static void free_sampled_chip(void *data)
{
    SampledChip *sampled_chip = data;
    mux_state_free(sampled_chip->before);
    g_ptr_array_unref(sampled_chip->settings);
    g_ptr_array_unref(sampled_chip->opening);
    g_ptr_array_unref(sampled_chip->closing);
    g_ptr_array_unref(sampled_chip->first_round);
    g_ptr_array_unref(sampled_chip->repeat);
    g_free(sampled_chip);
}

static void free_burst_members(Burst *burst)
{
    g_ptr_array_unref(burst->sampled_chips);
    g_ptr_array_unref(burst->batch);
    g_ptr_array_unref(burst->repeats);
    g_array_unref(burst->purposes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Burst, free_burst_members)

/* Planning */

/* Sets `flags` to true for each register that holds the field `setting`, so that the register is
 * read. `setting` may be NULL. Registers that are cleared by a read are skipped, because the user
 * did not ask to read them. */
static void mark_registers_of_setting_for_reading(SampledChip *sampled_chip,
                                                  const MuxField *setting, bool *flags)
{
    if (!setting)
        return;
    g_ptr_array_add(sampled_chip->settings, (void *)setting);
    for (size_t i = 0; i < setting->n_indexes; i++) {
        const MuxRegister *reg = &setting->chip->registers[setting->indexes[i]];
        flags[setting->indexes[i]] = !reg->clears_on_read;
        if (reg->needs_commit)
            flags[reg->counterpart] = true;
    }
}

static void plan_reads_of_chip(SampledChip *sampled_chip, const GArray *fields)
{
    const MuxChip *chip = sampled_chip->device->chip;
    const uint8_t address = sampled_chip->device->path.address;
    g_autofree bool *status = g_new0(bool, chip->n_registers + 1);
    g_autofree bool *settings = g_new0(bool, chip->n_registers + 1);
    for (size_t i = 0; i < fields->len; i++) {
        const MuxSampledField *sampled = &g_array_index(fields, MuxSampledField, i);
        if (sampled->device != sampled_chip->device)
            continue;
        for (size_t k = 0; k < sampled->field->n_indexes; k++)
            status[sampled->field->indexes[k]] = true;
        mark_registers_of_setting_for_reading(sampled_chip, sampled->field->divisor, settings);
        mark_registers_of_setting_for_reading(sampled_chip, sampled->field->valid.field, settings);
    }
    mux_plan_read_marked_registers(chip, address, settings, sampled_chip->opening);
    mux_plan_read_marked_registers(chip, address, settings, sampled_chip->closing);
    mux_plan_read_marked_registers(chip, address, status, sampled_chip->first_round);

    MuxTxn *reread =
        sampled_chip->first_round->len == 1
            ? mux_reread_new_without_register_number(chip, sampled_chip->first_round->pdata[0])
            : NULL;
    sampled_chip->rereads = reread != NULL;
    if (reread)
        g_ptr_array_add(sampled_chip->repeat, reread);
    else
        mux_plan_read_marked_registers(chip, address, status, sampled_chip->repeat);
}

static bool has_chip(const Burst *burst, const MuxDevice *device)
{
    for (size_t i = 0; i < burst->sampled_chips->len; i++) {
        const SampledChip *sampled_chip = burst->sampled_chips->pdata[i];
        if (sampled_chip->device == device)
            return true;
    }
    return false;
}

static void add_chips_of_fields(Burst *burst, const MuxSegment *via)
{
    for (size_t i = 0; i < burst->fields->len; i++) {
        const MuxDevice *device = g_array_index(burst->fields, MuxSampledField, i).device;
        const bool is_reachable = mux_segment_equal(&device->path.via, via) && !device->held_by;
        if (!is_reachable || has_chip(burst, device))
            continue;
        SampledChip *sampled_chip = g_new(SampledChip, 1);
        *sampled_chip = (SampledChip){ .device = device,
                                       .before = mux_state_copy(device->state),
                                       .settings = g_ptr_array_new(),
                                       .opening = mux_batch_new(),
                                       .closing = mux_batch_new(),
                                       .first_round = mux_batch_new(),
                                       .repeat = mux_batch_new() };
        plan_reads_of_chip(sampled_chip, burst->fields);
        g_ptr_array_add(burst->sampled_chips, sampled_chip);
    }
}

static size_t count_sample_rounds_that_fit_time_limit(const Burst *burst)
{
    uint64_t round_us = 0;
    for (size_t i = 0; i < burst->sampled_chips->len; i++) {
        const SampledChip *sampled_chip = burst->sampled_chips->pdata[i];
        for (size_t k = 0; k < sampled_chip->repeat->len; k++) {
            mux_call_set_txn_clock_stretch_flag(burst->call, &sampled_chip->device->path.via,
                                                sampled_chip->repeat->pdata[k]);
            round_us +=
                mux_traffic_estimate_us(burst->call->host->bus, sampled_chip->repeat->pdata[k]);
        }
    }
    return MAX(BURST_US / MAX(round_us, 1), 1);
}

static void add_txns(Burst *burst, const GPtrArray *txns, TxnPurpose purpose)
{
    for (size_t i = 0; i < txns->len; i++) {
        MuxTxn *txn = txns->pdata[i];
        if (purpose.round > 0) {
            txn = mux_txn_copy_without_results(txn);
            g_ptr_array_add(burst->repeats, txn);
        }
        g_ptr_array_add(burst->batch, txn);
        g_array_append_val(burst->purposes, purpose);
    }
}

/* Makes the batch stop if the first read of a chip gets a NACK. A chip that has never answered a
 * read may be write-only. It would then take each further register number as a setting. */
static void stop_batch_if_a_first_read_fails(const Burst *burst)
{
    for (size_t i = 0; i + 1 < burst->batch->len; i++) {
        const TxnPurpose *purpose = &g_array_index(burst->purposes, TxnPurpose, i);
        MuxTxn *next = burst->batch->pdata[i + 1];
        if (purpose->round == 0 && !mux_knowledge_device_answers_reads(
                                       burst->call->knowledge, purpose->sampled_chip->device))
            next->gated = true;
    }
}

static void fill_batch(Burst *burst, size_t n_rounds)
{
    for (size_t i = 0; i < burst->sampled_chips->len; i++) {
        SampledChip *sampled_chip = burst->sampled_chips->pdata[i];
        add_txns(burst, sampled_chip->opening, (TxnPurpose){ .sampled_chip = sampled_chip });
    }
    for (size_t round = 0; round < n_rounds; round++) {
        for (size_t i = 0; i < burst->sampled_chips->len; i++) {
            SampledChip *sampled_chip = burst->sampled_chips->pdata[i];
            add_txns(
                burst, round == 0 ? sampled_chip->first_round : sampled_chip->repeat,
                (TxnPurpose){ .sampled_chip = sampled_chip, .is_sample = true, .round = round });
        }
    }
    for (size_t i = 0; i < burst->sampled_chips->len; i++) {
        SampledChip *sampled_chip = burst->sampled_chips->pdata[i];
        add_txns(burst, sampled_chip->closing, (TxnPurpose){ .sampled_chip = sampled_chip });
    }
    stop_batch_if_a_first_read_fails(burst);
}

/* Results */

/* Returns the chip's state, updated with the results of `reads`. Free the result. */
static MuxState *get_state_after_settings_reads(const SampledChip *sampled_chip,
                                                const GPtrArray *reads)
{
    MuxState *state = mux_state_copy(sampled_chip->before);
    for (size_t i = 0; i < reads->len; i++)
        mux_observe(state, sampled_chip->device->path.address, reads->pdata[i], NULL, NULL);
    return state;
}

static bool settings_changed_during_burst(const SampledChip *sampled_chip)
{
    if (!sampled_chip->closing->len || mux_batch_find_failed(sampled_chip->closing))
        return false;
    g_autoptr(MuxState) at_start =
        get_state_after_settings_reads(sampled_chip, sampled_chip->opening);
    g_autoptr(MuxState) at_end =
        get_state_after_settings_reads(sampled_chip, sampled_chip->closing);
    for (size_t i = 0; i < sampled_chip->settings->len; i++) {
        const MuxField *setting = sampled_chip->settings->pdata[i];
        if (mux_state_get_code(at_start, setting) != mux_state_get_code(at_end, setting))
            return true;
    }
    return false;
}

/* Called for each transaction when its whole USB round trip has finished. At that time, `txn` has
 * not yet updated the known state. */
static void on_txn_finished(const MuxTxn *txn, void *data)
{
    Burst *burst = data;
    burst->purpose = &g_array_index(burst->purposes, TxnPurpose, burst->n_run++);
    const SampledChip *sampled_chip = burst->purpose->sampled_chip;
    const MuxDevice *device = sampled_chip->device;
    if (!burst->purpose->is_sample)
        return;
    if (txn == sampled_chip->first_round->pdata[0] && settings_changed_during_burst(sampled_chip))
        mux_knowledge_apply_event(burst->call->knowledge, MUX_EVENT_SETTINGS_MOVED, &device->path,
                                  NULL);
    const bool is_reread = sampled_chip->rereads && burst->purpose->round > 0;
    /* The chip may have restarted, so its register pointer is unknown. Do not use the remaining
     * answers in this burst as readings. */
    if (is_reread && mux_reread_answer_suggests_chip_restart(device->chip, txn))
        mux_knowledge_apply_event(burst->call->knowledge, MUX_EVENT_RESTART_SIGN, &device->path,
                                  NULL);
}

static MuxSample *get_sample(const Burst *burst, size_t round, size_t field)
{
    return &g_array_index(burst->samples, MuxSample, round * burst->fields->len + field);
}

static void on_reading(const MuxReading *reading, void *data)
{
    const Burst *burst = data;
    for (size_t i = 0; i < burst->fields->len; i++) {
        const MuxSampledField *sampled = &g_array_index(burst->fields, MuxSampledField, i);
        if (sampled->device == burst->purpose->sampled_chip->device &&
            sampled->field == reading->field)
            *get_sample(burst, burst->purpose->round, i) =
                (MuxSample){ .time_ns = reading->time_ns, .number = reading->number };
    }
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    const Burst *burst = data;
    if (burst->purpose->is_sample)
        mux_entry_find_readings(entry, on_reading, data);
}

static void invalidate_samples_of_device(const Burst *burst, const MuxDevice *device)
{
    for (size_t i = 0; i < burst->samples->len; i++)
        if (g_array_index(burst->fields, MuxSampledField, i % burst->fields->len).device == device)
            g_array_index(burst->samples, MuxSample, i).number = NAN;
}

/* Finds out whether the chip has lost its state. */
static bool detect_power_loss_during_burst(const Burst *burst, const SampledChip *sampled_chip,
                                           GError **error)
{
    MuxCall *call = burst->call;
    const bool have_moved = settings_changed_during_burst(sampled_chip);
    if (have_moved)
        invalidate_samples_of_device(burst, sampled_chip->device);
    const bool are_unexpected = mux_knowledge_detect_read_mismatch(
        call->knowledge, sampled_chip->device, sampled_chip->before, sampled_chip->closing);
    if (!have_moved && !are_unexpected)
        return true;
    if (!mux_call_read_all(call, sampled_chip->device, false, error))
        return false;
    mux_call_warn_if_state_lost(call, sampled_chip->device);
    return true;
}

static bool send_burst(Burst *burst, const MuxSegment *via, GError **error)
{
    MuxCall *call = burst->call;
    for (size_t i = 0; i < burst->sampled_chips->len; i++) {
        const SampledChip *sampled_chip = burst->sampled_chips->pdata[i];
        if (!mux_call_check_writes_cannot_harm_listed_chip(call, sampled_chip->device, burst->batch,
                                                           error) ||
            !mux_call_prepare_to_send_to_device(call, sampled_chip->device, burst->batch, error))
            return false;
    }
    const MuxSending sending = { .via = *via,
                                 .kind = MUX_ENTRY_POLL,
                                 .cancellable = mux_call_get_cancellable(call),
                                 .ran = on_txn_finished,
                                 .logged = on_log_entry,
                                 .data = burst };
    return mux_call_send(call, burst->batch, &sending, error);
}

bool mux_call_read_burst(MuxCall *call, const GArray *fields, const MuxSegment *via,
                         size_t most_rounds, GArray *samples, GError **error)
{
    g_auto(Burst) burst = { .call = call,
                            .fields = fields,
                            .samples = samples,
                            .sampled_chips = g_ptr_array_new_with_free_func(free_sampled_chip),
                            .batch = g_ptr_array_new(),
                            .repeats = mux_batch_new(),
                            .purposes = g_array_new(FALSE, FALSE, sizeof(TxnPurpose)) };
    add_chips_of_fields(&burst, via);
    if (!burst.sampled_chips->len)
        return true;
    if (!mux_call_select_segment(call, via, MUX_REACH_SEGMENT, error) ||
        !mux_call_set_speed_for_slowest_device(call, error))
        return false;

    const size_t n_that_fit = count_sample_rounds_that_fit_time_limit(&burst);
    const size_t n_rounds = MIN(most_rounds, n_that_fit);
    for (size_t i = fields->len; i < n_rounds * fields->len; i++) {
        const MuxSample blank = g_array_index(samples, MuxSample, i % fields->len);
        g_array_append_val(samples, blank);
    }
    fill_batch(&burst, n_rounds);
    if (!send_burst(&burst, via, error))
        return false;
    for (size_t i = 0; i < burst.sampled_chips->len; i++)
        if (!detect_power_loss_during_burst(&burst, burst.sampled_chips->pdata[i], error))
            return false;
    return true;
}
