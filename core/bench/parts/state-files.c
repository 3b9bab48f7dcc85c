#include "bench/parts/state-files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define FORMAT 2
#define GROUP "remembered"
#define CHECKSUM_KEY "checksum="
#define SUFFIX ".ini"
#define MOST_PADDING 64

struct MuxStateFiles {
    char *folder;      /* NULL if nothing is stored on disk */
    GHashTable *files; /* maps a MuxPath to a reference-counted MuxStateFile */
    uint64_t last_version;
};

static void free_file_members(void *data)
{
    MuxStateFile *file = data;
    g_free(file->chip_id);
    g_free(file->description);
    g_free(file->text);
}

static void unref_file(void *file)
{
    g_rc_box_release_full(file, free_file_members);
}

MuxStateFiles *mux_state_files_new(const char *folder)
{
    MuxStateFiles *files = g_new(MuxStateFiles, 1);
    *files = (MuxStateFiles){ .folder = g_strdup(folder), .files = mux_path_table_new(unref_file) };
    return files;
}

static void add_file_to_table(GHashTable *table, MuxStateFile *file)
{
    g_hash_table_replace(table, &file->path, g_rc_box_acquire(file));
}

MuxStateFiles *mux_state_files_copy(const MuxStateFiles *files)
{
    MuxStateFiles *copy = mux_state_files_new(NULL);
    copy->last_version = files->last_version;
    g_autoptr(GPtrArray) all = mux_state_files_list(files);
    for (size_t i = 0; i < all->len; i++)
        add_file_to_table(copy->files, all->pdata[i]);
    return copy;
}

void mux_state_files_free(MuxStateFiles *files)
{
    g_free(files->folder);
    g_hash_table_unref(files->files);
    g_free(files);
}

const MuxStateFile *mux_state_files_find(const MuxStateFiles *files, const MuxPath *path)
{
    return g_hash_table_lookup(files->files, path);
}

GPtrArray *mux_state_files_list(const MuxStateFiles *files)
{
    GPtrArray *all = g_ptr_array_sized_new(g_hash_table_size(files->files));
    GHashTableIter iter;
    void *file;
    for (g_hash_table_iter_init(&iter, files->files); g_hash_table_iter_next(&iter, NULL, &file);)
        g_ptr_array_add(all, file);
    return all;
}

/* Returns the name of the state file for a device's bus path. The name is that path without its
 * first "0x", such as "48.ini" or "70:ch2:0x48.ini". */
static char *get_file_name_for_bus_path(const MuxStateFiles *files, const MuxPath *path)
{
    g_autofree char *name = mux_path_format(path);
    return g_strconcat(files->folder, "/", name + strlen("0x"), SUFFIX, NULL);
}

static bool parse_file_name(const char *name, MuxPath *path)
{
    if (!g_str_has_suffix(name, SUFFIX) || !g_ascii_isdigit(*name))
        return false;
    g_autofree char *text = g_strdup_printf("0x%.*s", (int)(strlen(name) - strlen(SUFFIX)), name);
    return mux_path_parse(text, path, NULL);
}

/* Parses a key file. For a damaged file, the result has the keys before the damage. */
static GKeyFile *parse_key_file(const char *text)
{
    GKeyFile *keys = g_key_file_new();
    g_key_file_load_from_data(keys, text, strlen(text), G_KEY_FILE_NONE, NULL);
    return keys;
}

static char *make_checksum_line(const char *text, size_t length)
{
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_MD5, text, (gssize)length);
    return g_strconcat(CHECKSUM_KEY, sum, "\n", NULL);
}

static bool has_valid_checksum(const char *text)
{
    const char *last = g_strrstr(text, CHECKSUM_KEY);
    g_autofree char *line = last ? make_checksum_line(text, (size_t)(last - text)) : NULL;
    return line && g_str_equal(last, line);
}

/* Whether the key exists. Call this before reading a key that may be missing, because GLib is slow
 * to build its error text for a missing key. */
static bool has_key(GKeyFile *keys, const char *key)
{
    return g_key_file_has_key(keys, GROUP, key, NULL);
}

/* Stores the text of one state file in the cache, and takes ownership of `text`. `keys` is the same
 * text, already parsed. */
static void cache_state_file_text(MuxStateFiles *files, const MuxPath *path, char *text,
                                  GKeyFile *keys)
{
    MuxStateFile *file = g_rc_box_new(MuxStateFile);
    *file = (MuxStateFile){
        .path = *path,
        .chip_id = g_key_file_get_string(keys, GROUP, "chip", NULL),
        .description =
            has_key(keys, "path") ? g_key_file_get_string(keys, GROUP, "path", NULL) : NULL,
        .removed = has_key(keys, "removed") && g_key_file_get_boolean(keys, GROUP, "removed", NULL),
        .damaged =
            g_key_file_get_integer(keys, GROUP, "format", NULL) != 1 && !has_valid_checksum(text),
        .version = ++files->last_version,
        .text = text,
    };
    g_hash_table_replace(files->files, &file->path, file);
}

void mux_state_files_load(MuxStateFiles *files)
{
    if (!files->folder)
        return;
    g_autoptr(GHashTable) old_files = files->files;
    files->files = mux_path_table_new(unref_file);
    g_autoptr(GDir) dir = g_dir_open(files->folder, 0, NULL);
    if (!dir)
        return;
    for (const char *name; (name = g_dir_read_name(dir));) {
        MuxPath path;
        if (!parse_file_name(name, &path))
            continue;
        g_autofree char *file_name = get_file_name_for_bus_path(files, &path), *text = NULL;
        if (!g_file_get_contents(file_name, &text, NULL, NULL))
            text = g_strdup("");
        MuxStateFile *old = g_hash_table_lookup(old_files, &path);
        if (old && g_str_equal(old->text, text)) {
            add_file_to_table(files->files, old);
        } else {
            g_autoptr(GKeyFile) keys = parse_key_file(text);
            cache_state_file_text(files, &path, g_steal_pointer(&text), keys);
        }
    }
}

/* Writes `text` over the file's contents. Returns 0 or an errno. */
static int overwrite_file(const char *file, const char *text)
{
    const int fd = open(file, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;
    const ssize_t length = (ssize_t)strlen(text);
    errno = ENOSPC; /* a partial write sets no errno, so report it as a full disk */
    const bool written = write(fd, text, length) == length &&
                         (lseek(fd, 0, SEEK_END) == length || ftruncate(fd, length) == 0);
    const int code = written ? 0 : errno;
    return close(fd) != 0 && written ? errno : code;
}

/* Returns the text of a state file. If it is a little shorter than the `old` text, it is padded
 * with a line of spaces, so that the file need not be truncated. Truncating is slow, and speed
 * matters because each change saves the file twice. Free the result. */
static char *format_state_file_text(GKeyFile *keys, const MuxStateFile *old)
{
    g_autofree char *data = g_key_file_to_data(keys, NULL, NULL);
    GString *text = g_string_new(data);
    const char *old_checksum = old ? g_strrstr(old->text, CHECKSUM_KEY) : NULL;
    const size_t old_length = old_checksum ? (size_t)(old_checksum - old->text) : 0;
    if (text->len < old_length && old_length - text->len <= MOST_PADDING) {
        while (text->len < old_length - 1)
            g_string_append_c(text, ' ');
        g_string_append_c(text, '\n');
    }
    g_autofree char *checksum = make_checksum_line(text->str, text->len);
    return g_string_free(g_string_append(text, checksum), FALSE);
}

bool mux_state_files_save(MuxStateFiles *files, const MuxPath *path, const MuxState *state,
                          const MuxPatch *sent, GError **error)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autoptr(GString) line = g_string_new(NULL);
    g_key_file_set_integer(keys, GROUP, "format", FORMAT);
    if (state) {
        const MuxChip *chip = mux_state_get_chip(state);
        g_key_file_set_string(keys, GROUP, "chip", chip->id);
        if (chip->is_users)
            g_key_file_set_string(keys, GROUP, "path", chip->path);
        mux_state_print(state, line);
        g_key_file_set_value(keys, GROUP, "state", line->str);
    }
    if (sent) {
        mux_patch_print(sent, g_string_truncate(line, 0));
        g_key_file_set_value(keys, GROUP, "sent", line->str);
    }
    const MuxStateFile *old = mux_state_files_find(files, path);
    g_autofree char *text = format_state_file_text(keys, old);
    if (old && g_str_equal(old->text, text))
        return true;
    g_autofree char *name = files->folder ? get_file_name_for_bus_path(files, path) : NULL;
    const int code = name ? overwrite_file(name, text) : 0;
    if (!code) {
        cache_state_file_text(files, path, g_steal_pointer(&text), keys);
        return true;
    }
    if (!old)
        unlink(name);
    return mux_fail(
        error, MUX_ERROR_WRITE,
        "cannot save the chip's state in %s: %s\n"
        "Free some space or make that folder writable, or set XDG_STATE_HOME to another folder.",
        name, g_strerror(code));
}

bool mux_state_files_delete(MuxStateFiles *files, const MuxPath *path, GError **error)
{
    g_autofree char *name = files->folder ? get_file_name_for_bus_path(files, path) : NULL;
    if (name && unlink(name) != 0 && errno != ENOENT)
        return mux_fail(error, MUX_ERROR_WRITE, "Cannot remove %s: %s\nRemove that file yourself.",
                        name, g_strerror(errno));
    g_hash_table_remove(files->files, path);
    return true;
}

bool mux_state_files_move(const char *from_folder, const char *to_folder, GError **error)
{
    g_autoptr(GDir) dir = g_dir_open(from_folder, 0, NULL);
    if (!dir)
        return true;
    for (const char *name; (name = g_dir_read_name(dir));) {
        MuxPath path;
        if (!parse_file_name(name, &path))
            continue;
        g_autofree char *from = g_build_filename(from_folder, name, NULL);
        g_autofree char *to = g_build_filename(to_folder, name, NULL);
        if (g_mkdir_with_parents(to_folder, 0700) != 0 || g_rename(from, to) != 0)
            return mux_fail(error, MUX_ERROR_WRITE,
                            "Cannot move %s to %s: %s\nCheck that you may write to both folders.",
                            from, to_folder, g_strerror(errno));
    }
    return true;
}

/* Reads a state file of format 1. That format has a key for each written register, and no checksum.
 * So if the last registers are missing, the file may have been cut off. Those registers then count
 * as unknown, and the settings cannot be sent again. */
static MuxState *read_state_file_of_format_1(GKeyFile *keys, const MuxChip *chip, MuxPatch **sent)
{
    const bool optional = g_key_file_get_boolean(keys, GROUP, "optional", NULL);
    g_autoptr(MuxState) last = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    MuxState *state = mux_state_copy(last);
    bool at_end = true, cut = false;
    for (size_t i = chip->n_registers; i-- > 0;) {
        const MuxRegister *reg = &chip->registers[i];
        if (reg->kind != MUX_REGISTER_CONTROL)
            continue;
        g_autofree char *key = g_strdup_printf("%02x", reg->number);
        g_autofree char *value = g_key_file_get_string(keys, GROUP, key, NULL);
        if (value && g_ascii_isxdigit(value[0]) && g_ascii_isxdigit(value[1])) {
            const uint32_t byte =
                g_ascii_xdigit_value(value[0]) << 4 | g_ascii_xdigit_value(value[1]);
            mux_state_set_register(last, i, byte, MUX_SOURCE_REMEMBERED);
            mux_state_set_register(state, i, byte,
                                   value[2] ? MUX_SOURCE_UNKNOWN : MUX_SOURCE_REMEMBERED);
            at_end = false;
        } else if (value || (at_end && (optional || !reg->optional))) {
            mux_state_set_register(state, i, reg->power_on, MUX_SOURCE_UNKNOWN);
            cut = true;
        }
    }
    if (g_key_file_get_boolean(keys, GROUP, "spoiled", NULL))
        mux_state_lower_register_certainty(state, MUX_SOURCE_UNKNOWN);
    *sent = cut ? NULL : mux_patch_new_from_state(last, MUX_SOURCE_REMEMBERED);
    return state;
}

/* Reads the last sent settings from a state file. It skips settings that the chip's description no
 * longer has. */
static MuxPatch *read_sent_settings(GKeyFile *keys, const MuxChip *chip)
{
    g_autofree char *line = g_key_file_get_value(keys, GROUP, "sent", NULL);
    if (!line)
        return NULL;
    MuxPatch *sent = mux_patch_new(chip);
    g_auto(GStrv) settings = g_strsplit(line, " ", -1);
    for (char **setting = settings; *setting; setting++)
        mux_patch_parse(sent, *setting, NULL);
    return sent;
}

/* Whether the file records no write. Earlier releases made such a file only to record that its chip
 * was removed. */
static bool was_never_written(const MuxStateFile *file, GKeyFile *keys, const MuxChip *chip)
{
    g_autofree char *line = g_key_file_get_value(keys, GROUP, "state", NULL);
    g_autoptr(MuxState) power_on = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autoptr(GString) fresh = g_string_new(NULL);
    mux_state_print(power_on, fresh);
    return file->removed && !file->damaged && g_strcmp0(line, fresh->str) == 0;
}

MuxState *mux_state_file_parse(const MuxStateFile *file, const MuxChip *chip, MuxPatch **sent)
{
    *sent = NULL;
    if (!file)
        return mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autoptr(GKeyFile) keys = parse_key_file(file->text);
    if (g_strcmp0(file->chip_id, chip->id) != 0)
        return mux_state_new(chip, was_never_written(file, keys, chip) ? MUX_SOURCE_POWER_ON
                                                                       : MUX_SOURCE_UNKNOWN);
    const int format = g_key_file_get_integer(keys, GROUP, "format", NULL);
    if (format == 1)
        return read_state_file_of_format_1(keys, chip, sent);

    g_autofree char *line = g_key_file_get_value(keys, GROUP, "state", NULL);
    MuxState *state =
        format == FORMAT && line && !file->damaged ? mux_state_parse(chip, line, NULL) : NULL;
    if (!state)
        return mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    mux_state_lower_register_certainty(state, MUX_SOURCE_REMEMBERED);
    mux_state_forget_status(state);
    *sent = read_sent_settings(keys, chip);
    return state;
}
