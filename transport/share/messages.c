#include "share/messages.h"

#include "bench/sample.h"
#include "share/memories.h"

static void pack_measured_values(GString *out, const MuxCheck *check)
{
    mux_json_open(out, "figures", '[');
    for (size_t i = 0; i < check->n_figures; i++) {
        mux_json_open(out, NULL, '{');
        mux_json_add_text(out, "key", check->figures[i].key);
        mux_json_add_int(out, "value", check->figures[i].value);
        mux_json_close(out, '}');
    }
    mux_json_close(out, ']');
}

static void unpack_measured_values(MuxUnpacker *unpacker, JsonObject *object, MuxCheck *check)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, object, "figures");
    check->n_figures = MIN(items->len, MUX_MOST_FIGURES);
    for (size_t i = 0; i < check->n_figures; i++)
        check->figures[i] = (MuxMeasuredValue){
            .key = g_intern_string(mux_unpack_required_text(unpacker, items->pdata[i], "key")),
            .value = mux_unpack_int(unpacker, items->pdata[i], "value"),
        };
}

static void pack_checks(GString *out, const GPtrArray *checks)
{
    mux_json_open(out, "checks", '[');
    for (size_t i = 0; i < checks->len; i++) {
        const MuxCheck *check = checks->pdata[i];
        mux_json_open(out, NULL, '{');
        mux_json_add_optional_text(out, "id", check->id);
        mux_json_add_optional_text(out, "title", check->title);
        mux_json_add_int(out, "part", check->part);
        mux_json_add_int(out, "verdict", check->verdict);
        mux_json_add_optional_text(out, "detail", check->detail);
        if (check->n_figures)
            pack_measured_values(out, check);
        mux_json_close(out, '}');
    }
    mux_json_close(out, ']');
}

static void free_check(void *check)
{
    g_free(((MuxCheck *)check)->detail);
    g_free(check);
}

static GPtrArray *unpack_checks(MuxUnpacker *unpacker, JsonObject *message)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, message, "checks");
    GPtrArray *checks = g_ptr_array_new_with_free_func(free_check);
    for (size_t i = 0; i < items->len; i++) {
        JsonObject *item = items->pdata[i];
        MuxCheck check = {
            .id = g_intern_string(mux_unpack_required_text(unpacker, item, "id")),
            .title = g_intern_string(mux_unpack_required_text(unpacker, item, "title")),
            .part = mux_unpack_uint(unpacker, item, "part", MUX_PART_BOARD),
            .verdict = mux_unpack_uint(unpacker, item, "verdict", MUX_CHECK_SKIPPED),
            .detail = g_strdup(mux_unpack_text(unpacker, item, "detail")),
        };
        unpack_measured_values(unpacker, item, &check);
        g_ptr_array_add(checks, g_memdup2(&check, sizeof check));
    }
    return checks;
}

/* A scan's results are sent as one letter for each address. */
static const char scan_letters[] = {
    [MUX_SCAN_NOT_PROBED] = ' ',
    [MUX_SCAN_SILENT] = '-',
    [MUX_SCAN_ANSWERED] = 'A',
    [MUX_SCAN_OWNED] = 'U',
};

static void pack_scans(GString *out, const GArray *scans)
{
    mux_json_open(out, "scans", '[');
    for (size_t i = 0; i < scans->len; i++) {
        const MuxScan *scan = &g_array_index(scans, MuxScan, i);
        char results[MUX_N_ADDRESSES + 1] = "";
        for (size_t address = 0; address < MUX_N_ADDRESSES; address++)
            results[address] = scan_letters[scan->results[address]];
        mux_json_open(out, NULL, '{');
        mux_pack_segment(out, "via", &scan->via);
        mux_json_add_optional_text(out, "results", results);
        mux_json_close(out, '}');
    }
    mux_json_close(out, ']');
}

static GArray *unpack_scans(MuxUnpacker *unpacker, JsonObject *message)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, message, "scans");
    GArray *scans = g_array_new(FALSE, FALSE, sizeof(MuxScan));
    for (size_t i = 0; i < items->len; i++) {
        MuxScan scan = { .via = mux_unpack_segment(unpacker, items->pdata[i], "via") };
        const char *results = mux_unpack_required_text(unpacker, items->pdata[i], "results");
        for (size_t address = 0; address < MUX_N_ADDRESSES && results[address]; address++) {
            const char *letter = memchr(scan_letters, results[address], sizeof scan_letters);
            scan.results[address] =
                letter ? (MuxScanResult)(letter - scan_letters) : MUX_SCAN_NOT_PROBED;
        }
        g_array_append_val(scans, scan);
    }
    return scans;
}

/* Writes all samples as one string, "TIME_NS NUMBER TIME_NS NUMBER ...". That is much quicker than
 * a JSON array, and there are thousands of samples each second. */
static void pack_samples(GString *out, const GArray *samples)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < samples->len; i++) {
        const MuxSample *sample = &g_array_index(samples, MuxSample, i);
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append_printf(text, "%s%" G_GINT64_FORMAT " %s", i ? " " : "", sample->time_ns,
                               g_ascii_dtostr(number, sizeof number, sample->number));
    }
    mux_json_add_text(out, "samples", text->str);
}

static GArray *unpack_samples(MuxUnpacker *unpacker, JsonObject *message)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(MuxSample));
    const char *text = mux_unpack_required_text(unpacker, message, "samples");
    while (*text) {
        char *time_end, *number_end;
        MuxSample sample = { .time_ns = g_ascii_strtoll(text, &time_end, 10) };
        sample.number = g_ascii_strtod(time_end, &number_end);
        if (time_end == text || number_end == time_end) {
            mux_unpacker_record_bad_member(unpacker, "samples");
            break;
        }
        g_array_append_val(samples, sample);
        text = number_end;
    }
    return samples;
}

void mux_pack_reply(GString *out, const MuxReply *reply)
{
    mux_json_add_int(out, "clock_hz", reply->clock_hz);
    mux_pack_devices(out, "devices", reply->devices);
    mux_pack_batch(out, "batch", reply->batch);
    mux_pack_segment(out, "via", &reply->via);
    mux_pack_board_view(out, "view", reply->view);
    mux_pack_operations(out, "operations", reply->operations);
    mux_pack_dump(out, reply->dump);
    mux_pack_program_result(out, reply->programming);
    if (reply->checks)
        pack_checks(out, reply->checks);
    if (reply->scans)
        pack_scans(out, reply->scans);
    if (reply->samples)
        pack_samples(out, reply->samples);
}

void mux_unpack_reply(MuxUnpacker *unpacker, JsonObject *message, MuxReply *reply)
{
    reply->clock_hz = mux_unpack_uint(unpacker, message, "clock_hz", UINT32_MAX);
    reply->batch = mux_unpack_batch(unpacker, message, "batch");
    reply->via = mux_unpack_segment(unpacker, message, "via");
    reply->devices = mux_unpack_devices(unpacker, message, "devices");
    reply->view = mux_unpack_board_view(unpacker, message, "view");
    reply->operations = mux_unpack_operations(unpacker, message, "operations");
    reply->dump = mux_unpack_dump(unpacker, message);
    reply->programming = mux_unpack_program_result(unpacker, message);
    if (json_object_has_member(message, "checks"))
        reply->checks = unpack_checks(unpacker, message);
    if (json_object_has_member(message, "scans"))
        reply->scans = unpack_scans(unpacker, message);
    if (json_object_has_member(message, "samples"))
        reply->samples = unpack_samples(unpacker, message);
}
