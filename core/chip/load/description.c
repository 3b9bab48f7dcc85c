#include "chip/load/description.h"

#include "base/files.h"
#include "base/text.h"
#include "chip/load/load.h"
#include "chip/parameters.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* How many bytes to read to find a description's id, which is usually near the start. */
#define HEAD_BYTES 1024
/* If a file was changed less than this long ago, it could change again and still have the same
 * modification time. */
#define SETTLED_SECONDS 2

static void free_chip(void *chip)
{
    mux_chip_free(chip);
}

MuxDescription *mux_description_new(const char *path, bool is_users)
{
    MuxDescription *file = g_new(MuxDescription, 1);
    *file = (MuxDescription){
        .path = g_strdup(path),
        .is_users = is_users,
        .chips = g_ptr_array_new_with_free_func(free_chip),
        .specialized = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    return file;
}

void mux_description_free(MuxDescription *file)
{
    g_clear_error(&file->fault);
    g_clear_error(&file->placements_fault);
    g_hash_table_unref(file->specialized);
    g_ptr_array_unref(file->chips);
    g_free(file->path);
    g_free(file->id);
    g_free(file->text);
    g_free(file->placements);
    g_free(file->stamp);
    g_free(file);
}

bool mux_description_text_may_list_alias(const MuxDescription *file, const char *name)
{
    g_autofree char *read = file->chip ? NULL : mux_text_load(file->path, MUX_YAML_MAX_SIZE, NULL);
    const char *text = file->chip ? file->text : read;
    return text && strstr(text, "other_names") && strcasestr(text, name);
}

static char *get_placements_file_path(const char *id)
{
    g_autofree char *relative = g_strdup_printf("placements/%s.yaml", id);
    return mux_dir_get_path(MUX_DIR_DATA, relative);
}

/* Reads the placements file of the chip `id`. It sets `text` to the file's contents, or to NULL if
 * there is no file. */
static bool read_user_bit_positions(const char *id, char **text, GError **error)
{
    g_autofree char *path = get_placements_file_path(id);
    const bool exists = g_file_test(path, G_FILE_TEST_EXISTS);
    *text = exists ? mux_text_load(path, MUX_YAML_MAX_SIZE, error) : NULL;
    return *text || !exists;
}

static MuxYaml *parse_user_bit_positions(const char *id, const char *text, GError **error)
{
    g_autofree char *path = get_placements_file_path(id);
    return mux_yaml_parse(text, path, error);
}

/* Parses a description's text into a chip. `placements` and `given` may be NULL. On failure, the
 * error describes the first mistake. */
static MuxChip *parse_chip(const char *path, const char *text, const char *id,
                           const char *placements, GHashTable *given, GError **error)
{
    g_autoptr(MuxYaml) places = placements ? parse_user_bit_positions(id, placements, error) : NULL;
    g_autoptr(MuxYaml) tree = places || !placements ? mux_yaml_parse(text, path, error) : NULL;
    g_autoptr(GArray) mistakes = mux_mistakes_new();
    MuxChip *chip = tree ? mux_chip_load_with_parameters(tree, places, given, mistakes) : NULL;
    if (mistakes->len)
        g_propagate_error(error, g_steal_pointer(&g_array_index(mistakes, MuxMistake, 0).error));
    return chip;
}

/* Stores `chip` as the file's chip, and takes ownership of it. */
static void store_chip(MuxDescription *file, MuxChip *chip, const char *text,
                       const char *placements)
{
    char *texts[] = { g_strdup(text), g_strdup(placements) };
    g_free(file->text);
    g_free(file->placements);
    file->text = texts[0];
    file->placements = texts[1];
    file->chip = chip;
    mux_chip_set_origin(chip, file->is_users,
                        file->is_users && file->earlier && !file->earlier->is_users);
    g_hash_table_remove_all(file->specialized);
    g_ptr_array_add(file->chips, chip);
}

/* Whether the chip was loaded from this same text, and with the placements that are stored now. */
static bool is_up_to_date(const MuxDescription *file, const char *text)
{
    if (!file->chip || !g_str_equal(text, file->text))
        return false;
    g_autofree char *placements = NULL;
    return read_user_bit_positions(file->chip->id, &placements, NULL) &&
           g_strcmp0(placements, file->placements) == 0;
}

bool mux_description_load(MuxDescription *file, GError **error)
{
    const char *id = file->chip ? file->chip->id : file->id;
    g_autofree char *text = mux_text_load(file->path, MUX_YAML_MAX_SIZE, error);
    if (!text)
        return false;
    if (is_up_to_date(file, text))
        return true;

    g_autoptr(MuxChip) chip = parse_chip(file->path, text, NULL, NULL, NULL, error);
    if (!chip)
        return false;
    if (id && !g_str_equal(chip->id, id))
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "%s: the chip id in this file is now %s, but it was %s when the file was first loaded\n"
            "Change the id back, or start the program again.",
            file->path, chip->id, id);
    g_autoptr(GError) fault = NULL;
    g_autofree char *placements = NULL;
    MuxChip *placed = read_user_bit_positions(chip->id, &placements, &fault) && placements
                          ? parse_chip(file->path, text, chip->id, placements, NULL, &fault)
                          : NULL;
    if (fault && file->chip && !file->placements_fault) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return false;
    }
    store_chip(file, placed ? placed : g_steal_pointer(&chip), text, placements);
    g_clear_error(&file->placements_fault);
    file->placements_fault = g_steal_pointer(&fault);
    return true;
}

/* Returns the chip's id without parsing the file, by searching the file's start for a line "id:
 * NAME". Returns NULL if there is no such simple line. */
static char *find_id_near_start_of_file(const char *path)
{
    char head[HEAD_BYTES + 1] = "\n";
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return NULL;
    const bool has_text = read(fd, head + 1, HEAD_BYTES - 1) > 0;
    close(fd);
    const char *line = has_text ? strstr(head, "\nid: ") : NULL;
    const char *id = line ? line + strlen("\nid: ") : "";
    const size_t length = strspn(id, G_CSET_a_2_z G_CSET_DIGITS "_");
    return length && id[length] && strchr("\r\n", id[length]) ? g_strndup(id, length) : NULL;
}

char *mux_description_find_id(const char *path, bool is_users)
{
    char *plain = is_users ? find_id_near_start_of_file(path) : NULL;
    if (plain)
        return plain;
    g_autofree char *text = is_users ? mux_text_load(path, MUX_YAML_MAX_SIZE, NULL) : NULL;
    g_autoptr(MuxYaml) tree = text ? mux_yaml_parse(text, path, NULL) : NULL;
    const MuxYaml *node = mux_yaml_get(tree, "id");
    if (node && node->text)
        return g_strstrip(g_ascii_strdown(node->text, -1));

    g_autoptr(GRegex) line = text ? g_regex_new("(?:^ ?|[{,]\\s*)[\"']?id[\"']?\\s*: *[\"']?(\\w+)",
                                                G_REGEX_MULTILINE | G_REGEX_CASELESS, 0, NULL)
                                  : NULL;
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *name = line && g_regex_match(line, text, 0, &match)
                                ? g_match_info_fetch(match, 1)
                                : g_path_get_basename(path);
    return g_ascii_strdown(name, (gssize)strcspn(name, "."));
}

/* Returns a text that changes whenever the description file or its placements file changes. The
 * caller compares it with an earlier one to detect an edit. Returns NULL if a change could go
 * unnoticed. */
static char *make_stamp_that_detects_file_changes(const MuxDescription *file)
{
    g_autofree char *placements = get_placements_file_path(file->chip->id);
    struct stat a = { 0 }, b = { 0 };
    stat(file->path, &a);
    stat(placements, &b);
    if (MAX(a.st_ctime, b.st_ctime) > time(NULL) - SETTLED_SECONDS)
        return NULL;
    return g_strdup_printf("%ju %jd %ju %jd", (uintmax_t)a.st_ino, (intmax_t)a.st_ctime,
                           (uintmax_t)b.st_ino, (intmax_t)b.st_ctime);
}

const MuxChip *mux_description_reload(MuxDescription *file, GError **error)
{
    g_autofree char *stamp = make_stamp_that_detects_file_changes(file);
    if (stamp && g_strcmp0(stamp, file->stamp) == 0)
        return file->chip;
    g_clear_pointer(&file->stamp, g_free);
    if (!mux_description_load(file, error))
        return NULL;
    file->stamp = g_steal_pointer(&stamp);
    return file->chip;
}

/* Saves a field's bit position in the placements file. It reads that file again first, because
 * another program may have saved a position meanwhile. A file with a mistake is not changed. */
static char *update_placements_file(const MuxDescription *file, const MuxField *field,
                                    const MuxBit *bits, bool on_simulator, GError **error)
{
    const char *id = file->chip->id;
    g_autofree char *text = NULL;
    g_autoptr(MuxChip) now = read_user_bit_positions(id, &text, error)
                                 ? parse_chip(file->path, file->text, id, text, NULL, error)
                                 : NULL;
    if (!now)
        return NULL;
    g_autoptr(MuxYaml) old = text ? parse_user_bit_positions(id, text, NULL) : NULL;
    const MuxField *same = field->is_status ? mux_chip_find_status_field(now, field->id, error)
                                            : mux_chip_find_field(now, field->id, error);
    if (same && (same->width != field->width || now->n_registers != field->chip->n_registers)) {
        mux_fail(
            error, MUX_ERROR_INPUT,
            "the description of %s was edited during the search, so the position was not saved\n"
            "Find the position of %s again.",
            id, field->id);
        return NULL;
    }
    return same ? mux_placements_format_file(old, same, bits, on_simulator, error) : NULL;
}

const MuxChip *mux_description_save_bit_position(MuxDescription *file, const MuxField *field,
                                                 const MuxBit *bits, bool on_simulator,
                                                 GError **error)
{
    g_autofree char *text = update_placements_file(file, field, bits, on_simulator, error);
    g_autoptr(MuxChip) placed =
        text ? parse_chip(file->path, file->text, file->chip->id, text, NULL, error) : NULL;
    if (!placed)
        return NULL;
    /* A failure to make the folder is reported later, when the file is saved. */
    g_autofree char *path = get_placements_file_path(file->chip->id);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777);
    if (!mux_file_save(path, text, MUX_SAVE_REPLACE, error))
        return NULL;
    g_clear_error(&file->placements_fault);
    store_chip(file, g_steal_pointer(&placed), file->text, text);
    return file->chip;
}

/* Checks the parameters that the user typed. Returns them with the chip's own spelling of each id,
 * and with plain numbers as values. Unref the result. */
static GHashTable *parse_parameters(const MuxChip *chip, GHashTable *typed, GError **error)
{
    g_autoptr(GHashTable) numbers = mux_parameters_new();
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, typed);
    for (void *id, *text; g_hash_table_iter_next(&iter, &id, &text);) {
        const MuxParameter *parameter = mux_chip_find_parameter(chip, id, error);
        double value = 0;
        if (!parameter || !mux_parameter_parse(parameter, text, &value, error))
            return NULL;
        g_hash_table_insert(numbers, g_strdup(parameter->id), mux_parameter_format_number(value));
    }
    return g_steal_pointer(&numbers);
}

const MuxChip *mux_description_apply_parameters(MuxDescription *file, GHashTable *parameters,
                                                GError **error)
{
    const MuxChip *base = file->chip;
    if (!g_hash_table_size(parameters))
        return base;
    g_autoptr(GHashTable) given = parse_parameters(base, parameters, error);
    if (!given)
        return NULL;
    g_autofree char *key = mux_format_chip_id_with_parameters(base->id, given);
    MuxChip *chip = g_hash_table_lookup(file->specialized, key);
    if (chip)
        return chip;

    const char *placements = file->placements_fault ? NULL : file->placements;
    chip = parse_chip(file->path, file->text, base->id, placements, given, error);
    if (!chip) {
        g_prefix_error(error, "the parameters of %s do not fit its description: ", key);
        return NULL;
    }
    mux_chip_set_origin(chip, base->is_users, base->replaces_shipped);
    g_ptr_array_add(file->chips, chip);
    g_hash_table_insert(file->specialized, g_steal_pointer(&key), chip);
    return chip;
}
