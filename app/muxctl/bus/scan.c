/* muxctl scan: lists the addresses that answer, and the chips that may be there. */
#include "../cli.h"

#include "bench/track.h"
#include "chip/memory.h"
#include "chip/mistaken.h"

#include <stdio.h>

typedef struct {
    const GPtrArray *chips, *devices;
    GString *json; /* the JSON result; NULL if the output is plain text */
    const GArray *scans;
} Report;

static bool is_address_silent_in_all_scans(const GArray *scans, uint8_t address)
{
    for (size_t i = 0; i < scans->len; i++)
        if (g_array_index(scans, MuxScan, i).results[address] != MUX_SCAN_SILENT)
            return false;
    return true;
}

/* Whether `chip` could be the chip that answered at `address`. Some memories answer at several
 * consecutive addresses. Such a chip fits only if all those addresses answered. */
static bool chip_can_have_address(const Report *report, const MuxChip *chip, uint8_t address)
{
    const unsigned n_taken = mux_chip_count_addresses_taken(chip);
    const uint8_t first = (uint8_t)(address - address % n_taken);
    for (uint8_t taken = first; taken < first + n_taken; taken++)
        if (is_address_silent_in_all_scans(report->scans, taken))
            return false;
    return mux_chip_has_address(chip, first);
}

static void print_address_that_answered(const Report *report, const MuxPath *path)
{
    const MuxDevice *device = mux_track_find_reached_device(report->devices, path);
    g_autofree char *where = mux_path_format(
        &(MuxPath){ .via = device ? device->path.via : path->via, .address = path->address });
    g_autofree char *warning =
        device ? NULL
               : mux_warn_if_read_could_change_other_chip(report->chips, path->address, NULL);
    const char *name = device && device->is_named ? device->name : NULL;
    GString *json = report->json;
    if (json) {
        mux_json_open(json, NULL, '{');
        mux_json_add_int(json, "address", path->address);
        mux_json_add_text(json, "path", where);
        mux_json_add_text(json, "device", name);
        mux_json_open(json, "candidates", '[');
    } else {
        printf("%s # %02Xh in 8-bit form%s%s", where, path->address << 1, name ? "; named " : "",
               name ? name : "");
    }
    const char *separator = "; could be ";
    for (size_t i = 0; i < report->chips->len; i++) {
        const MuxChip *chip = report->chips->pdata[i];
        if (!chip_can_have_address(report, chip, path->address))
            continue;
        if (json)
            mux_json_add_text(json, NULL, chip->id);
        else
            printf("%s%s", separator, chip->id);
        separator = ", ";
    }
    if (json) {
        mux_json_close(json, ']');
        mux_json_add_text(json, "warning", warning);
        mux_json_close(json, '}');
    } else {
        putchar('\n');
        if (warning)
            mux_cli_print_message("%s", warning);
    }
}

/* Reports each address whose scan result is `result`. Returns the number of such addresses. */
static size_t report_addresses_with_result(const Report *report, const GArray *scans,
                                           MuxScanResult result)
{
    size_t count = 0;
    for (size_t i = 0; i < scans->len; i++) {
        const MuxScan *scan = &g_array_index(scans, MuxScan, i);
        for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++) {
            if (scan->results[address] != result)
                continue;
            count++;
            if (result == MUX_SCAN_ANSWERED)
                print_address_that_answered(report,
                                            &(MuxPath){ .via = scan->via, .address = address });
            else if (report->json)
                mux_json_add_int(report->json, NULL, address);
            else
                printf("0x%02x # UU: a kernel driver owns it, so it was not probed\n", address);
        }
    }
    return count;
}

static MuxExit run_scan(MuxCli *cli, const char *const *args, GError **error)
{
    MuxSegment via;
    g_autoptr(GPtrArray) walked = mux_cli_get_devices(cli, args, error);
    if (!walked || !mux_bench_find_segment(cli->bench, cli->via, &via, error))
        return MUX_EXIT_FAILED;
    g_autoptr(GArray) scans =
        mux_bench_scan(cli->bench, &via, walked->len ? walked->pdata[0] : NULL, error);
    g_autoptr(GPtrArray) devices = scans ? mux_bench_list_devices(cli->bench, error) : NULL;
    if (!devices)
        return MUX_EXIT_FAILED;
    g_autoptr(GPtrArray) chips = mux_catalog_list(cli->catalog);
    g_autoptr(GString) json = g_string_new(NULL);
    const Report report = {
        .chips = chips, .devices = devices, .json = cli->json ? json : NULL, .scans = scans
    };
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    mux_json_open(json, "devices", '[');
    size_t count = report_addresses_with_result(&report, scans, MUX_SCAN_ANSWERED);
    mux_json_close(json, ']');
    mux_json_open(json, "owned", '[');
    count += report_addresses_with_result(&report, scans, MUX_SCAN_OWNED);
    mux_json_close(json, ']');
    if (cli->json)
        mux_json_close_and_print(json);
    if (!count)
        mux_cli_print_message("%s", MUX_NOBODY_ANSWERS);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_scan = {
    .name = "scan",
    .arguments = "[CHIP]",
    .summary = "list the addresses that answer, and the chips that can have each address",
    .help =
        "muxctl probes the addresses 0x08 to 0x77 with a write that has no data. At the usual\n"
        "addresses of EEPROMs, it reads one byte instead.\n"
        "An address alone does not prove which chip is there. If CHIP is a bus switch, each of\n"
        "its channels is scanned too, and the switch is restored afterwards.\n\n"
        "Example:\n"
        "  muxctl -a sim scan",
    .max_args = 1,
    .run = run_scan,
};
