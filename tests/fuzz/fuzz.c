#include "fuzz.h"

#include "bench/follow.h"
#include "formats/table.h"
#include "log/format.h"

#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    size_t n_formats; /* the first is CSV */
    void **states;
    GString *csv, *scratch;
    bool was_sorted;
} Outputs;

MuxCatalog *fuzz_catalog(void)
{
    static MuxCatalog *catalog;
    if (!catalog)
        catalog = mux_catalog_load();
    return catalog;
}

void fuzz_check_result(bool succeeded, const GError *error)
{
    g_assert_true(succeeded != (error != NULL));
    g_assert_true(!error || (*error->message && g_utf8_validate(error->message, -1, NULL)));
}

static void on_entry(const MuxEntry *entry, void *data)
{
    Outputs *outputs = data;
    mux_format_entry(entry, 0, g_string_truncate(outputs->scratch, 0));
    g_assert_true(g_utf8_validate(outputs->scratch->str, -1, NULL));
    g_assert_null(strpbrk(outputs->scratch->str, "\n\033"));
    for (size_t i = 0; i < outputs->n_formats; i++)
        if (mux_formats[i].encoder)
            mux_formats[i].encoder->add(outputs->states[i], entry,
                                        i ? outputs->scratch : outputs->csv);
}

static void on_notice(const char *text, void *data)
{
    Outputs *outputs = data;
    g_assert_true(g_utf8_validate(text, -1, NULL));
    outputs->was_sorted = outputs->was_sorted || strstr(text, "newest first");
}

/* Reads the file, and writes it in the first `outputs->n_formats`. */
static void convert(const void *data, size_t size, Outputs *outputs, GError **error)
{
    const int fd = memfd_create("input", MFD_CLOEXEC);
    g_assert_true(write(fd, data, size) == (ssize_t)size);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);

    g_autofree void **states = g_new0(void *, outputs->n_formats);
    g_autoptr(GString) scratch = g_string_new(NULL);
    outputs->states = states;
    outputs->scratch = scratch;
    mux_formats[0].encoder->begin(outputs->csv);
    for (size_t i = 0; i < outputs->n_formats; i++)
        states[i] = mux_formats[i].encoder ? g_malloc0(mux_formats[i].encoder->state_size) : NULL;

    g_auto(MuxFileInfo) info = { 0 };
    const MuxReadOptions options = { .catalog = fuzz_catalog(),
                                     .info = &info,
                                     .wants_timing = true,
                                     .wants_edges = true,
                                     .notice = on_notice,
                                     .data = outputs };
    g_ptr_array_unref(
        mux_decode_recording_with_devices(path, &options, NULL, on_entry, outputs, error));
    fuzz_check_result(!*error, *error);
    for (size_t i = 0; i < outputs->n_formats; i++) {
        if (states[i] && mux_formats[i].encoder->clear)
            mux_formats[i].encoder->clear(states[i]);
        g_free(states[i]);
    }
    close(fd);
}

void fuzz_read_log(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) first = g_string_new(NULL);
    g_autoptr(GString) second = g_string_new(NULL);
    convert(data, size, &(Outputs){ .n_formats = mux_n_formats, .csv = first }, &error);
    g_clear_error(&error);
    Outputs again = { .n_formats = 1, .csv = second };
    convert(first->str, first->len, &again, &error);
    g_assert_no_error(error);
    if (!again.was_sorted)
        g_assert_cmpstr(first->str, ==, second->str);
}
