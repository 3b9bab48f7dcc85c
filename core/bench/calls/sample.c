/* Handles the request for live readings. It reads the fields in bursts, which are batches of many
 * samples, and it warns the client of problems. */
#include "bench/sample.h"

#include "bench/calls/burst.h"
#include "bench/calls/handlers.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "board/limits.h"
#include "log/readings.h"

#include <math.h>

/* The number of rounds in the first burst; a round is one sample of each field. The size of each
 * later burst depends on how long the previous one took, because some adapters are much slower than
 * the bus. */
#define FIRST_ROUNDS 8
#define LONGEST_TURN_US 5000
/* A noisy reading at its limit must not flood the client. So a warning is given again only after
 * its cause has been absent for this long. */
#define QUIET_US G_TIME_SPAN_SECOND

static bool find_requested_fields(MuxCall *call, GArray *fields, GError **error)
{
    const MuxSampleRequest *request = &call->request->sample;
    for (size_t i = 0; i < request->devices->len; i++) {
        const MuxDevice *device =
            mux_call_find_or_add_device(call, request->devices->pdata[i], error);
        const MuxField *field =
            device ? mux_find_readable_status_field(device->chip, request->fields[i], error) : NULL;
        if (!field)
            return false;
        g_array_append_val(fields, ((MuxSampledField){ .device = device, .field = field }));
    }
    for (size_t i = 0; i < fields->len; i++) {
        const MuxDevice *device = g_array_index(fields, MuxSampledField, i).device;
        if (mux_devices_find(call->devices, &device->path) != device)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "Two of the chips have the address 0x%02x, so both would answer\n"
                            "Check their addresses.",
                            device->path.address);
    }
    for (size_t i = 0; i < fields->len; i++)
        if (!mux_call_prepare_to_send_to_device(
                call, g_array_index(fields, MuxSampledField, i).device, NULL, error))
            return false;
    return true;
}

/* Returns the segments (a list of MuxSegment) on which the chips of `fields` are, each only once.
 * Unref the result. */
static GArray *list_segments(const GArray *fields)
{
    GArray *segments = g_array_new(FALSE, FALSE, sizeof(MuxSegment));
    for (size_t i = 0; i < fields->len; i++) {
        const MuxSegment *via = &g_array_index(fields, MuxSampledField, i).device->path.via;
        bool is_listed = false;
        for (size_t k = 0; k < segments->len; k++)
            is_listed |= mux_segment_equal(via, &g_array_index(segments, MuxSegment, k));
        if (!is_listed)
            g_array_append_val(segments, *via);
    }
    return segments;
}

static bool read_bursts(MuxCall *call, const GArray *fields, GArray *samples, GError **error)
{
    MuxHostClient *client = call->host->caller;
    g_autoptr(GArray) segments = list_segments(fields);
    /* A burst is used only if all chips are on one segment. Otherwise the samples of one round
     * would be taken far apart. */
    const bool is_burst = call->request->sample.is_burst && segments->len == 1;
    const size_t burst_rounds = client->burst_rounds ? client->burst_rounds : FIRST_ROUNDS;
    const int64_t start_us = g_get_monotonic_time();
    for (size_t i = 0; i < segments->len; i++)
        if (!mux_call_read_burst(call, fields, &g_array_index(segments, MuxSegment, i),
                                 is_burst ? burst_rounds : 1, samples, error))
            return false;
    if (!is_burst)
        return true;
    const size_t took_us = (size_t)(g_get_monotonic_time() - start_us) + 1;
    const size_t n_rounds = samples->len / fields->len;
    client->burst_rounds = CLAMP(n_rounds * LONGEST_TURN_US / took_us, 1, 4 * n_rounds);
    return true;
}

/* Returns whether to give the warning `name` now. `is_present` says whether its cause exists at the
 * moment. While the cause lasts, the warning is given only once. */
static bool should_warn_now(MuxCall *call, const char *cause, const char *name, bool is_present)
{
    GHashTable *last_seen = call->host->caller->sample_warnings;
    g_autofree char *key = g_strconcat(cause, " ", name, NULL);
    const int64_t now_us = g_get_monotonic_time();
    if (is_present)
        return g_hash_table_replace(last_seen, g_steal_pointer(&key),
                                    g_memdup2(&now_us, sizeof now_us));
    const int64_t *seen_us = g_hash_table_lookup(last_seen, key);
    if (seen_us && now_us - *seen_us > QUIET_US)
        g_hash_table_remove(last_seen, key);
    return false;
}

/* Returns the reason why the field has no reading at the moment, or NULL. Free the result. */
static char *explain_missing_reading(const MuxSampledField *sampled)
{
    const MuxDevice *device = sampled->device;
    const MuxField *field = sampled->field;
    if (device->held_by)
        return g_strdup_printf("the pin %s keeps the chip %s", device->held_by,
                               device->is_unpowered ? "off" : "in reset");
    double number;
    const MuxReadingProblem doubt = mux_state_get_reading(device->state, field, &number);
    /* Give no warning if the reading is missing only because the chip has just restarted. The next
     * burst reads the value again. */
    const bool lasts = doubt != MUX_READING_KNOWN && doubt != MUX_READING_PARTIAL;
    return lasts ? mux_reading_describe_problem(field, doubt) : NULL;
}

/* Returns the named value of the field that has the code `number`. A sample of such a field stores
 * the code as its number. */
static const MuxValue *find_named_value(const MuxField *field, double number)
{
    const bool is_code = !field->is_range && !mux_field_is_measured(field);
    return is_code ? mux_field_decode(field, (uint32_t)number) : NULL;
}

static bool is_inside_limit(const MuxLimit *limit, double number)
{
    const MuxValue *value = find_named_value(limit->field, number);
    if (!limit->value)
        return mux_limit_allows_amount(limit, value ? value->amount : number);
    if (value)
        return value == limit->value;
    const MuxLimit exact = { .min = limit->value->amount, .max = limit->value->amount };
    return limit->value->is_number && mux_limit_allows_amount(&exact, number);
}

/* Returns "1.9 A", or the label of a named value. Free the result. */
static char *describe_number(const MuxField *field, double number)
{
    const MuxValue *value = find_named_value(field, number);
    if (value)
        return g_strdup(value->label);
    GString *text = g_string_new(NULL);
    mux_reading_print_number(field, number, text);
    g_string_append_printf(text, " %s", mux_reading_unit(field));
    return g_strchomp(g_string_free(text, FALSE));
}

/* Returns the first sample of the field number `field` that is outside `limit`. Returns NAN if all
 * samples are inside. */
static double find_value_outside_limit(const MuxLimit *limit, const GArray *samples, size_t field,
                                       size_t n_fields)
{
    for (size_t i = field; i < samples->len; i += n_fields) {
        const double number = g_array_index(samples, MuxSample, i).number;
        if (!isnan(number) && !is_inside_limit(limit, number))
            return number;
    }
    return NAN;
}

static void warn_of_missing_or_out_of_limit_reading(MuxCall *call, const GArray *fields,
                                                    size_t index, const GArray *samples)
{
    const MuxSampledField *sampled = &g_array_index(fields, MuxSampledField, index);
    g_autofree char *name = g_strconcat(sampled->device->name, ".", sampled->field->id, NULL);
    g_autofree char *why_blank = explain_missing_reading(sampled);
    if (should_warn_now(call, "blank", name, why_blank != NULL))
        mux_host_notify(call->host, "Warning: %s has no reading: %s", name, why_blank);

    const MuxLimit *limit =
        mux_board_find_limit(call->board, &sampled->device->path, sampled->field);
    const double outside =
        limit ? find_value_outside_limit(limit, samples, index, fields->len) : NAN;
    if (!limit || !should_warn_now(call, "limit", name, !isnan(outside)))
        return;
    g_autofree char *found = describe_number(sampled->field, outside);
    g_autofree char *allowed = mux_limit_describe(limit);
    mux_host_notify(call->host, "Warning: %s is %s, but must be %s", name, found, allowed);
}

bool mux_handle_sample(MuxCall *call, GError **error)
{
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(MuxSampledField));
    if (!find_requested_fields(call, fields, error))
        return false;
    call->is_poll = true;
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(MuxSample));
    const MuxSample blank = { .time_ns = g_get_real_time() * 1000, .number = NAN };
    for (size_t i = 0; i < fields->len; i++)
        g_array_append_val(samples, blank);

    mux_call_start_saving_selections(call);
    if (!mux_call_restore_selections(call, read_bursts(call, fields, samples, error), error))
        return false;
    for (size_t i = 0; i < fields->len; i++)
        warn_of_missing_or_out_of_limit_reading(call, fields, i, samples);
    call->reply->samples = g_steal_pointer(&samples);
    return true;
}
