/* muxctl program: writes the bytes of a file to a memory chip. */
#include "../cli.h"

#include "base/text.h"
#include "base/words.h"
#include "bench/memory.h"

#include <stdio.h>

static char *offset_text;
static gboolean dry_run;

static const GOptionEntry options[] = {
    { "offset", 0, 0, G_OPTION_ARG_STRING, &offset_text,
      "the memory address for the file's first byte (default: 0)", "N" },
    { "dry-run", 'n', 0, G_OPTION_ARG_NONE, &dry_run,
      "only read the memory and count the pages that differ; write nothing", NULL },
    { NULL },
};

/* Returns the file's bytes. Fails if they do not fit into the chip at `offset`. Unref the
 * result. */
static GBytes *read_image(const char *path, const MuxChip *chip, uint32_t offset, GError **error)
{
    g_autoptr(GBytes) data = mux_bytes_load(path, MUX_PROGRAM_MAX_FILE, error);
    const bool fits =
        data && mux_program_check_data_fits_memory(chip, offset, g_bytes_get_size(data), error);
    return fits ? g_steal_pointer(&data) : NULL;
}

static void print_json(const MuxProgramResult *result, const MuxDevice *device)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "device", device->name);
    mux_json_add_flag(json, "sent", !dry_run);
    mux_json_add_int(json, "pages", result->n_pages);
    mux_json_add_int(json, "differing", result->n_differing);
    mux_json_add_text(json, "backup", result->backup);
    mux_json_add_int(json, "backup_offset", result->backup_offset);
    mux_json_close_and_print(json);
}

static void print_text(const MuxProgramResult *result, const MuxDevice *device)
{
    g_autofree char *name = mux_device_describe(device);
    const char *pages = result->n_pages == 1 ? "page" : "pages";
    if (!result->n_differing)
        printf("The %s holds these bytes already; nothing was written\n", name);
    else if (dry_run)
        printf("Would write %u of %u %s to the %s\n", result->n_differing, result->n_pages, pages,
               name);
    else
        printf("Wrote %u of %u %s to the %s, and verified by reading back\n", result->n_differing,
               result->n_pages, pages, name);
    if (result->backup && result->backup_offset)
        printf("The old contents, for --offset 0x%x, are in %s\n", result->backup_offset,
               result->backup);
    else if (result->backup)
        printf("The old contents are in %s\n", result->backup);
}

static MuxExit run_program(MuxCli *cli, const char *const *args, GError **error)
{
    uint32_t offset = 0;
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    if (!chip || (offset_text && !mux_parse_number(offset_text, UINT32_MAX, &offset, error)))
        return MUX_EXIT_FAILED;
    g_autoptr(GBytes) data = read_image(args[1], chip, offset, error);
    g_autoptr(MuxDevice) device =
        data ? mux_cli_connect_and_get_device(cli, args[0], chip, error) : NULL;
    g_autoptr(MuxProgramResult) result =
        device ? mux_bench_program_memory(cli->bench, device, offset, data, dry_run, error) : NULL;
    mux_progress_end(&cli->progress);
    /* muxctl normally prints no error after Ctrl-C. Print this one, because it says what the memory
     * now contains. */
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        mux_cli_print_message("%s", (*error)->message);
    if (!result)
        return MUX_EXIT_FAILED;
    if (cli->json)
        print_json(result, device);
    else
        print_text(result, device);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_program = {
    .name = "program",
    .arguments = "CHIP FILE",
    .summary = "write a binary file into a memory, and read it back",
    .help =
        "muxctl first saves the old contents in a file, and prints that file's name. It then "
        "writes\n"
        "only the pages that differ. It refuses a file that is too large. It reports an error if\n"
        "the chip is write-protected, or has less memory than CHIP should have.",
    .options = options,
    .min_args = 2,
    .max_args = 2,
    .run = run_program,
};
