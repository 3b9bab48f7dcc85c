/* The holder's calls that load, compare and save presets. They serve clients such as Python, which
 * cannot read a preset file. */
#include "bench/preset-from-bench.h"
#include "bench/snapshot.h"
#include "bench/verify.h"
#include "preset/diff.h"
#include "preset/library.h"
#include "share/call.h"

#include <string.h>

bool mux_path_is_special_file(const char *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

/* Loads the preset that `word` names. That is a file, relative to the client's `folder`, or a name
 * in the library. Free the result. */
static MuxPreset *open_preset(const MuxClientCall *call, const char *word, const char *folder,
                              GError **error)
{
    g_autofree char *file = g_canonicalize_filename(word, folder);
    g_autofree char *path = strchr(word, '/') || g_file_test(file, G_FILE_TEST_IS_REGULAR)
                                ? g_strdup(file)
                                : mux_library_find_path_by_name(word, error);
    /* Refuse a pipe or a terminal. Reading it could block for ever, and the client could not cancel
     * that. */
    if (path && mux_path_is_special_file(path)) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s is not an ordinary file\n"
                 "Save the preset in an ordinary file.",
                 word);
        return NULL;
    }
    MuxPreset *preset = path ? mux_preset_load(path, call->bench->catalog, error) : NULL;
    if (preset)
        mux_client_call_report_notes(call, preset->load_notes);
    return preset;
}

bool mux_serve_verify(const MuxClientCall *call, GError **error)
{
    const char *word = mux_unpack_text(call->unpacker, call->message, "text");
    const char *folder = mux_unpack_required_text(call->unpacker, call->message, "folder");
    const bool strict = mux_unpack_flag(call->unpacker, call->message, "strict");
    const bool clear = mux_unpack_flag(call->unpacker, call->message, "clear");
    const bool merge = mux_unpack_flag(call->unpacker, call->message, "merge");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    g_autoptr(MuxPreset) preset = word ? open_preset(call, word, folder, error) : NULL;
    if (word && !preset)
        return false;
    const MuxVerifyFlags flags = (strict ? MUX_VERIFY_STRICT : 0) | (clear ? MUX_VERIFY_CLEAR : 0) |
                                 (merge ? MUX_VERIFY_MERGE : 0);
    g_autoptr(MuxVerification) verification = mux_bench_verify(call->bench, preset, flags, error);
    if (verification)
        mux_verification_add_json(verification, call->reply);
    return verification != NULL;
}

bool mux_serve_load_preset(const MuxClientCall *call, GError **error)
{
    const char *word = mux_unpack_required_text(call->unpacker, call->message, "text");
    const char *folder = mux_unpack_required_text(call->unpacker, call->message, "folder");
    const bool merge = mux_unpack_flag(call->unpacker, call->message, "merge");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    g_autoptr(MuxPreset) preset = open_preset(call, word, folder, error);
    g_autoptr(GPtrArray) changes =
        preset ? mux_bench_make_changes_from_preset(call->bench, preset, merge, error) : NULL;
    g_autoptr(GPtrArray) writes =
        changes ? mux_bench_apply_preset(call->bench, preset, changes, merge, false, error) : NULL;
    return writes != NULL;
}

static void pack_differences(GString *out, const MuxDevice *device, const GArray *rows)
{
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        const bool differs = row->match != MUX_MATCH_SAME;
        if (!differs && row->source == MUX_SOURCE_READ)
            continue;
        mux_json_open(out, NULL, '{');
        mux_json_add_text(out, "device", device->name);
        mux_json_add_text(out, "field", row->field->id);
        mux_json_add_text(out, "value", row->actual ? row->actual->id : NULL);
        mux_json_add_text(out, "wanted", row->wanted->id);
        mux_json_add_text(out, "source", mux_source_name(row->source));
        mux_json_add_flag(out, "differs", differs);
        mux_json_close(out, '}');
    }
}

bool mux_serve_diff_preset(const MuxClientCall *call, GError **error)
{
    const char *word = mux_unpack_required_text(call->unpacker, call->message, "text");
    const char *folder = mux_unpack_required_text(call->unpacker, call->message, "folder");
    const bool strict = mux_unpack_flag(call->unpacker, call->message, "strict");
    const bool clear = mux_unpack_flag(call->unpacker, call->message, "clear");
    const bool merge = mux_unpack_flag(call->unpacker, call->message, "merge");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    g_autoptr(MuxPreset) preset = open_preset(call, word, folder, error);
    g_autoptr(GPtrArray) changes =
        preset ? mux_bench_make_changes_from_preset(call->bench, preset, merge, error) : NULL;
    const MuxSettingsFlags flags = MUX_SETTINGS_PROBE | (clear ? MUX_SETTINGS_CLEAR : 0);
    if (!changes || !mux_bench_read_settings(call->bench, changes, flags, error))
        return false;
    bool passes = true;
    mux_json_open(call->reply, "fields", '[');
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxChange *change = changes->pdata[i];
        g_autoptr(GArray) rows =
            mux_preset_diff(preset->devices->pdata[i], change->device->state, merge);
        passes = passes && mux_preset_diff_all_rows_match(rows, strict);
        pack_differences(call->reply, change->device, rows);
    }
    mux_json_close(call->reply, ']');
    mux_json_add_flag(call->reply, "same", passes);
    return true;
}

/* Unref the result. */
static GPtrArray *list_devices_with_settings(const MuxClientCall *call, const GPtrArray *all)
{
    GPtrArray *devices = mux_devices_new();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < all->len; i++)
        if (mux_device_has_settings(all->pdata[i], notes))
            g_ptr_array_add(devices, mux_device_ref(all->pdata[i]));
    mux_client_call_report_notes(call, notes);
    return devices;
}

static void warn_of_assumed_values(const MuxClientCall *call, const MuxPreset *preset,
                                   const GPtrArray *read)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *saved = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(saved);
        const MuxDevice *device = mux_devices_find(read, &path);
        char *doubts = device ? mux_preset_describe_assumed(saved, device->state) : NULL;
        if (doubts)
            g_ptr_array_add(notes, doubts);
    }
    mux_client_call_report_notes(call, notes);
}

bool mux_serve_save_preset(const MuxClientCall *call, GError **error)
{
    const char *path = mux_unpack_required_text(call->unpacker, call->message, "path");
    const char *name = mux_unpack_text(call->unpacker, call->message, "name");
    const char *note = mux_unpack_text(call->unpacker, call->message, "note");
    const bool replace = mux_unpack_flag(call->unpacker, call->message, "replace");
    const bool clear = mux_unpack_flag(call->unpacker, call->message, "clear");
    g_autoptr(GPtrArray) chosen = mux_unpack_devices(call->unpacker, call->message, "devices");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    if (mux_path_is_special_file(path))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not an ordinary file\n"
                        "Choose another name.",
                        path);
    /* Refuse an existing file now. Saving would refuse it too, but only after all chips were
     * read. */
    if (!replace && g_file_test(path, G_FILE_TEST_EXISTS))
        return mux_fail(error, MUX_ERROR_EXISTS,
                        "%s exists already, and was not changed\n"
                        "Give replace=True, or choose another name.",
                        path);
    g_autoptr(GPtrArray) all = mux_bench_list_devices(call->bench, error);
    if (!all)
        return false;
    g_autoptr(GPtrArray) devices =
        chosen && chosen->len ? g_ptr_array_ref(chosen) : list_devices_with_settings(call, all);
    if (!devices->len)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "This adapter has no devices yet\n"
                        "Name the devices to save, after the file's name.");

    g_autofree char *file_name = mux_preset_make_name_from_file_name(path);
    g_autoptr(MuxPreset) preset = mux_preset_new(name && *name ? name : file_name, note);
    g_autoptr(GPtrArray) read = mux_bench_read_into_preset(
        call->bench, devices, all, clear ? MUX_SETTINGS_CLEAR : 0, preset, error);
    if (!read || !mux_preset_save(preset, path, replace, error))
        return false;
    warn_of_assumed_values(call, preset, read);
    return true;
}
