/* Presets. One that loads must save, load again as the same, and export. */
#include "fuzz.h"

#include "base/text.h"
#include "preset/export.h"

/* In no folder that exists, so that a chip named by a path opens nothing. */
#define PATH "/nonexistent/preset.yaml"

static void check_saves(const MuxPreset *preset)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *first = mux_preset_format(preset, PATH);
    g_autoptr(MuxPreset) again = mux_preset_parse(first, PATH, fuzz_catalog(), &error);
    g_assert_no_error(error);
    g_autofree char *second = mux_preset_format(again, PATH);
    g_assert_cmpstr(first, ==, second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = mux_text_decode(data, size, PATH, &error);
    /* Nor may a path lead out of that folder, be it spelled with escapes. */
    g_autoptr(MuxPreset) preset =
        text ? mux_preset_parse(g_strdelimit(text, "/\\~", '_'), PATH, fuzz_catalog(), &error)
             : NULL;
    fuzz_check_result(preset != NULL, error);
    if (!preset)
        return 0;
    check_saves(preset);
    for (MuxExportFormat format = MUX_EXPORT_C; format <= MUX_EXPORT_MUXCTL; format++) {
        g_autofree char *exported = mux_preset_export(preset, format, &error);
        fuzz_check_result(exported != NULL, error);
        g_clear_error(&error);
    }
    return 0;
}
