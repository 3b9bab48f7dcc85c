#include "formats/reader.h"

#include "formats/recordings/private-files.h"
#include "formats/recordings/recordings.h"
#include "formats/table.h"

#include <unistd.h>

#define MAGIC_SIZE 4

static const MuxReader *find_format_by_magic_bytes(const MuxInfile *input)
{
    char start[MAGIC_SIZE];
    if (pread(input->fd, start, sizeof start, 0) != sizeof start)
        return NULL;
    for (size_t i = 0; i < mux_n_formats; i++) {
        const MuxReader *reader = mux_formats[i].reader;
        if (reader && reader->magics) {
            for (size_t k = 0; reader->magics[k]; k++)
                if (memcmp(start, reader->magics[k], MAGIC_SIZE) == 0)
                    return reader;
        }
    }
    return NULL;
}

static const MuxReader *find_format_by_text(MuxInfile *input)
{
    g_autofree char *head = mux_clean_pasted_line(mux_infile_read_start_of_text(input));
    /* A file that starts with #! is a script, even if its comments quote a recording. */
    if (g_str_has_prefix(head, "#!"))
        return NULL;
    g_autofree unsigned *matches = g_new0(unsigned, mux_n_formats);
    g_autoptr(GString) copy = g_string_new(NULL);
    for (char *rest = head, *line; (line = strsep(&rest, "\n"));) {
        if (*line) {
            for (size_t i = 0; i < mux_n_formats; i++) {
                const MuxReader *reader = mux_formats[i].reader;
                if (reader && reader->recognize &&
                    reader->recognize(g_string_assign(copy, line)->str) &&
                    matches[i]++ == reader->more_lines)
                    return reader;
            }
        }
    }
    return NULL;
}

static const MuxReader *find_reader(MuxInfile *input)
{
    const MuxReader *reader = find_format_by_magic_bytes(input);
    return reader ? reader : find_format_by_text(input);
}

bool mux_file_looks_like_recording(const char *path)
{
    static const char *const extensions[] = { ".csv", ".sr", ".vcd", ".pcap", ".pcapng", NULL };
    g_return_val_if_fail(path, false);
    /* A pipe is not examined, because reading would consume its data. */
    g_autoptr(MuxInfile) input =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? mux_infile_open(path, NULL, NULL) : NULL;
    g_autofree char *name = g_ascii_strdown(path, -1);
    const char *extension = strrchr(name, '.');
    const bool has_known_extension = extension && (g_strv_contains(extensions, extension) ||
                                                   mux_is_proprietary_file_extension(extension));
    return (input && find_reader(input)) || has_known_extension;
}

static void fail_unknown_format(MuxInfile *input)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < mux_n_formats; i++)
        if (mux_formats[i].reader)
            g_string_append_printf(list, "\n  %s", mux_formats[i].reader->name);
    mux_infile_fail(input, 0,
                    "%s\n"
                    "muxbench can open these formats:%s",
                    input->size ? "this is not a log or a capture" : "the file is empty",
                    list->str);
}

bool mux_log_read(const char *path, const MuxReadOptions *options, MuxEntryFunc func, void *data,
                  GError **error)
{
    g_return_val_if_fail(path && func, false);
    g_autoptr(MuxInfile) input = mux_infile_open(path, options, error);
    if (!input)
        return false;
    input->func = func;
    input->data = data;
    const MuxReader *reader = find_reader(input);
    const bool is_refused =
        (!reader || reader == &mux_sigrok_reader) && mux_refuse_proprietary_file(input);
    if (reader && !is_refused) {
        input->info->format_id = reader->id;
        input->info->format = reader->name;
        mux_infile_rewind(input);
        reader->read(input);
    } else if (!is_refused) {
        fail_unknown_format(input);
    }
    if (!input->error && mux_infile_report_progress(input, 1))
        return true;
    g_propagate_error(error, g_steal_pointer(&input->error));
    return false;
}
