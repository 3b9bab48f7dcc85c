#include "preset/board-presets.h"

#include "board/pins.h"
#include "preset/library.h"

/* Loads the preset `file`, and checks that the board has its chips. `board` may be NULL. */
static bool check_preset(const MuxBoard *board, const char *file, MuxCatalog *catalog,
                         GError **error)
{
    g_autoptr(MuxPreset) preset = mux_preset_load(file, catalog, error);
    if (preset && board) {
        for (size_t i = 0; i < preset->devices->len; i++) {
            const MuxPresetDevice *wanted = preset->devices->pdata[i];
            const MuxPath place = mux_preset_get_path(wanted);
            const int address = wanted->via.depth ? place.address : wanted->address;
            if (!mux_board_find_chip(board, wanted->chip, &place.via, address, error))
                return false;
        }
    }
    return preset != NULL;
}

void mux_board_check_presets(MuxBoardReport *report, const char *path, MuxCatalog *catalog)
{
    g_autofree char *shown = g_filename_display_name(path);
    g_autofree char *own_folder = mux_library_get_folder();
    for (size_t i = 0; i < report->presets->len; i++) {
        const MuxPresetUse use = g_array_index(report->presets, MuxPresetUse, i);
        const bool is_file = g_path_is_absolute(use.preset);
        GError *error = NULL;
        g_autofree char *file =
            is_file ? g_strdup(use.preset) : mux_library_find_path_by_name(use.preset, &error);
        if (!file || !check_preset(report->board, file, catalog, &error)) {
            g_prefix_error(&error, "%s:%u: the preset cannot be loaded: ", shown, use.line);
            g_ptr_array_add(report->mistakes, error);
        } else if (!is_file && g_str_has_prefix(file, own_folder)) {
            g_ptr_array_add(
                report->notes,
                g_strdup_printf("%s:%u: the preset %s is the file %s, which another computer may "
                                "not have. Keep that file beside the board.",
                                shown, use.line, use.preset, file));
        }
    }
}

static bool is_brief_low_level_harmful(const MuxBoard *board, const MuxBoardPin *pin)
{
    return !pin->is_input && (pin->is_active_low || pin->powers->len || pin->resets->len ||
                              mux_pin_is_exclusive(board, pin));
}

bool mux_board_check_preset_export_is_safe(const MuxBoard *board, const MuxPreset *preset,
                                           MuxExportFormat format, GError **error)
{
    /* An export as a muxctl command is safe: it goes through the bench, which keeps the board's
     * rules. */
    if (format == MUX_EXPORT_MUXCTL)
        return true;
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPath path = mux_preset_get_path(preset->devices->pdata[i]);
        const MuxBoardDevice *device = mux_board_find_device_at_path(board, &path);
        if (device) {
            for (size_t k = 0; k < board->pins->len; k++) {
                const MuxBoardPin *pin = board->pins->pdata[k];
                if (pin->expander == device && is_brief_low_level_harmful(board, pin))
                    return mux_fail(error, MUX_ERROR_INPUT,
                                    "The exported code would change the pin %s of the board "
                                    "\"%s\", and would ignore the board's rules for that pin\n"
                                    "Load the preset in one of the board's sequences, and export "
                                    "that: muxctl sequence NAME --to c.",
                                    pin->name, board->name);
            }
        }
    }
    return true;
}
