#include "chip/catalog.h"

#include "base/files.h"
#include "base/words.h"
#include "chip/load/description.h"
#include "chip/load/load.h"
#include "chip/parameters.h"

#include <sys/stat.h>

/* How many of the user's descriptions are always loaded to look for mistakes. The most recently
 * edited files are chosen, and large files are skipped. */
#define CHECKED_FILES 4
#define CHECKED_BYTES 65536

static void free_entry(void *data)
{
    mux_description_free(data);
}

struct MuxCatalog {
    GMutex lock;
    GPtrArray *entries;
    GHashTable *by_path, *by_id; /* of MuxDescription */
    GPtrArray *plain; /* a list of MuxChip: the generic chips for devices with no description */
    GError *folder_faults[2]; /* any errors from listing the shipped folder and the user's folder */
    bool scanned;
};

#define LOCK(catalog) \
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&(catalog)->lock)

static void free_chip(void *chip)
{
    mux_chip_free(chip);
}

MuxCatalog *mux_catalog_load(void)
{
    MuxCatalog *catalog = g_new0(MuxCatalog, 1);
    g_mutex_init(&catalog->lock);
    catalog->entries = g_ptr_array_new_with_free_func(free_entry);
    catalog->by_path = g_hash_table_new(g_str_hash, g_str_equal);
    catalog->by_id = g_hash_table_new(g_str_hash, g_str_equal);
    catalog->plain = g_ptr_array_new_with_free_func(free_chip);
    return catalog;
}

void mux_catalog_free(MuxCatalog *catalog)
{
    if (!catalog)
        return;
    g_hash_table_unref(catalog->by_id);
    g_hash_table_unref(catalog->by_path);
    g_ptr_array_unref(catalog->entries);
    g_ptr_array_unref(catalog->plain);
    g_clear_error(&catalog->folder_faults[0]);
    g_clear_error(&catalog->folder_faults[1]);
    g_mutex_clear(&catalog->lock);
    g_free(catalog);
}

static void fail_duplicate_id(const MuxDescription *entry, GError **error)
{
    g_autoptr(MuxYaml) tree = mux_yaml_parse(entry->text, entry->path, NULL);
    mux_yaml_fail(mux_yaml_get(tree, "id"), error,
                  "the chip id %s is already used by %s\n"
                  "Change one of the ids, or remove one file.",
                  entry->id, entry->earlier->path);
}

/* Returns the chip for the entry's id. If the file failed to load before, it is tried again. */
static const MuxChip *load_chip_of_entry(MuxCatalog *catalog, MuxDescription *entry)
{
    g_clear_error(&entry->fault);
    const bool loaded = entry->chip || mux_description_load(entry, &entry->fault);
    /* Two files in the same folder define this chip id. Both are refused, because muxbench cannot
     * know which one the user means. */
    if (loaded && entry->earlier && entry->earlier->is_users == entry->is_users)
        fail_duplicate_id(entry, &entry->fault);
    /* The user's file replaces a built-in description, but has a mistake. muxbench does not fall
     * back to the built-in one, because the user's file may exist to correct an error in it. */
    if (!loaded && entry->earlier && !entry->earlier->is_users && entry->is_users) {
        g_autoptr(GError) fault = entry->fault;
        entry->fault = g_error_new(fault->domain, fault->code,
                                   "%s This file replaces the built-in %s, which is not used until "
                                   "the file is fixed or removed.",
                                   fault->message, entry->id);
    }
    return entry->fault ? NULL : entry->chip;
}

/* The functions below list the description files in the chip folders */
static MuxDescription *get_entry(MuxCatalog *catalog, const char *path, bool is_users)
{
    MuxDescription *entry = g_hash_table_lookup(catalog->by_path, path);
    if (entry)
        return entry;
    entry = mux_description_new(path, is_users);
    g_ptr_array_add(catalog->entries, entry);
    g_hash_table_insert(catalog->by_path, entry->path, entry);
    return entry;
}

static bool has_yaml_suffix(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    /* Ignore an ending ".txt". Windows Notepad adds it without showing it to the user. */
    if (g_str_has_suffix(lower, ".txt"))
        lower[strlen(lower) - strlen(".txt")] = '\0';
    return g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml");
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Adds an entry for each description file in the folder that the catalog does not have yet. */
static void scan_folder(MuxCatalog *catalog, bool is_users)
{
    g_autofree char *given = mux_dir_get_path(is_users ? MUX_DIR_DATA : MUX_DIR_SHIPPED, "chips");
    g_autofree char *folder = g_canonicalize_filename(given, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) dir = g_dir_open(folder, 0, &error);
    g_clear_error(&catalog->folder_faults[is_users]);
    if (!dir) {
        if (!is_users || !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
            mux_fail(&catalog->folder_faults[is_users], MUX_ERROR_INPUT, "%s\n%s", error->message,
                     is_users
                         ? "Your own chips cannot be loaded until that folder can be read."
                         : "The built-in chip descriptions are missing: install muxbench again.");
        return;
    }
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(dir));)
        if (name[0] != '.' && has_yaml_suffix(name))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    g_ptr_array_sort(paths, compare_texts);
    for (size_t i = 0; i < paths->len; i++) {
        MuxDescription *entry = get_entry(catalog, paths->pdata[i], is_users);
        if (entry->id)
            continue;
        entry->id = mux_description_find_id(entry->path, is_users);
        entry->earlier = g_hash_table_lookup(catalog->by_id, entry->id);
        g_hash_table_insert(catalog->by_id, entry->id, entry);
    }
}

static void scan_folders(MuxCatalog *catalog)
{
    if (!catalog->scanned)
        scan_folder(catalog, false);
    scan_folder(catalog, true);
    catalog->scanned = true;
}

void mux_catalog_rescan(MuxCatalog *catalog)
{
    g_return_if_fail(catalog);
    LOCK(catalog);
    g_hash_table_remove_all(catalog->by_id);
    for (size_t i = 0; i < catalog->entries->len; i++) {
        MuxDescription *entry = catalog->entries->pdata[i];
        g_clear_pointer(&entry->id, g_free);
        g_clear_error(&entry->fault);
        entry->earlier = NULL;
    }
    catalog->scanned = false;
    scan_folders(catalog);
    for (size_t i = 0; i < catalog->entries->len; i++) {
        MuxDescription *entry = catalog->entries->pdata[i];
        if (entry->chip && entry->id && !g_str_equal(entry->chip->id, entry->id))
            entry->chip = NULL;
    }
}

static int compare_ids(const void *a, const void *b)
{
    return mux_chip_ids_compare(*(const char *const *)a, *(const char *const *)b);
}

static int compare_chips(const void *a, const void *b)
{
    return mux_chip_ids_compare((*(const MuxChip *const *)a)->id, (*(const MuxChip *const *)b)->id);
}

GPtrArray *mux_catalog_list(MuxCatalog *catalog)
{
    g_return_val_if_fail(catalog, NULL);
    LOCK(catalog);
    scan_folders(catalog);
    GPtrArray *chips = g_ptr_array_new();
    for (size_t i = 0; i < catalog->entries->len; i++) {
        MuxDescription *entry = catalog->entries->pdata[i];
        if (entry->id && g_hash_table_lookup(catalog->by_id, entry->id) == entry &&
            load_chip_of_entry(catalog, entry))
            g_ptr_array_add(chips, entry->chip);
    }
    g_ptr_array_sort(chips, compare_chips);
    return chips;
}

static void free_error(void *error)
{
    g_error_free(error);
}

static void add_problem(GPtrArray *problems, const GError *problem)
{
    if (problem)
        g_ptr_array_add(problems, g_error_copy(problem));
}

typedef struct {
    MuxDescription *entry;
    int64_t time;
} DatedEntry;

static int compare_dates(const void *a, const void *b)
{
    const DatedEntry *x = a, *y = b;
    return x->time > y->time ? -1 : x->time < y->time;
}

/* Loads only the most recently edited files, where a mistake is most likely. Loading every file
 * would slow every start. */
static void load_newest_files_to_find_mistakes(MuxCatalog *catalog)
{
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(DatedEntry));
    for (size_t i = 0; i < catalog->entries->len; i++) {
        MuxDescription *entry = catalog->entries->pdata[i];
        struct stat info = { 0 };
        const bool is_listed = entry->id && g_hash_table_lookup(catalog->by_id, entry->id) == entry;
        if (!entry->is_users || !is_listed)
            continue;
        const bool is_too_large = stat(entry->path, &info) == 0 && info.st_size > CHECKED_BYTES;
        if (!is_too_large)
            g_array_append_vals(files, &(DatedEntry){ .entry = entry, .time = info.st_ctime }, 1);
    }
    g_array_sort(files, compare_dates);
    for (size_t i = 0; i < MIN(files->len, CHECKED_FILES); i++)
        if (!g_array_index(files, DatedEntry, i).entry->fault)
            load_chip_of_entry(catalog, g_array_index(files, DatedEntry, i).entry);
}

GPtrArray *mux_catalog_list_problems(MuxCatalog *catalog)
{
    g_return_val_if_fail(catalog, NULL);
    LOCK(catalog);
    if (!catalog->scanned)
        scan_folders(catalog);
    load_newest_files_to_find_mistakes(catalog);
    GPtrArray *problems = g_ptr_array_new_with_free_func(free_error);
    add_problem(problems, catalog->folder_faults[0]);
    add_problem(problems, catalog->folder_faults[1]);
    for (size_t i = 0; i < catalog->entries->len; i++) {
        const MuxDescription *entry = catalog->entries->pdata[i];
        add_problem(problems, entry->fault);
        add_problem(problems, entry->placements_fault);
    }
    return problems;
}

/* Finding one */
bool mux_catalog_name_is_file_path(const char *name)
{
    g_return_val_if_fail(name, false);
    return strchr(name, '/') || has_yaml_suffix(name);
}

static const MuxChip *find_chip_by_file_path(MuxCatalog *catalog, const char *name, GError **error)
{
    g_autofree char *path = g_canonicalize_filename(name, NULL);
    MuxDescription *entry = get_entry(catalog, path, true);
    return entry->chip || mux_description_load(entry, error) ? entry->chip : NULL;
}

static const MuxChip *find_plain_register_chip(MuxCatalog *catalog, const char *id)
{
    for (size_t i = 0; i < catalog->plain->len; i++) {
        const MuxChip *chip = catalog->plain->pdata[i];
        if (g_str_equal(chip->id, id))
            return chip;
    }
    MuxChip *chip = mux_chip_new_plain(id);
    if (chip)
        g_ptr_array_add(catalog->plain, chip);
    return chip;
}

/* A quick search for a chip by its alias. If the text of the entry's file contains `name`, this
 * loads and returns the entry's chip. Otherwise it returns NULL. It skips a shipped description
 * that a user's file has replaced. */
static const MuxChip *load_chip_if_file_mentions_name(MuxCatalog *catalog, MuxDescription *entry,
                                                      const char *name)
{
    const bool is_listed = entry->id && g_hash_table_lookup(catalog->by_id, entry->id) == entry;
    return is_listed && mux_description_text_may_list_alias(entry, name)
               ? load_chip_of_entry(catalog, entry)
               : NULL;
}

/* Sets the error for an unknown chip. It never suggests using a chip with a similar name instead,
 * because that chip may need different bytes. */
static void fail_unknown_chip(MuxCatalog *catalog, const char *name, GError **error)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t i = 0; i < catalog->entries->len; i++) {
        MuxDescription *entry = catalog->entries->pdata[i];
        const MuxChip *chip = load_chip_if_file_mentions_name(catalog, entry, "");
        if (chip) {
            for (size_t k = 0; chip->other_names[k]; k++)
                g_ptr_array_add(names, chip->other_names[k]);
        }
        if (entry->id && !entry->earlier && !entry->fault)
            g_ptr_array_add(ids, entry->id);
    }
    if (!ids->len) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "there is no chip \"%s\"\nNo description could be loaded at all.", name);
        return;
    }
    g_autofree char *plain_id = g_strdup(mux_plain_ids[0]);
    g_ptr_array_sort(ids, compare_ids);
    g_ptr_array_add(ids, plain_id);
    g_ptr_array_extend(names, ids, NULL, NULL);
    g_ptr_array_sort(names, compare_ids);
    g_autofree char *similar = mux_format_similar_words(name, (const char *const *)names->pdata);
    g_autofree char *remedy =
        similar
            ? g_strdup_printf("If you mistyped %s, correct the name. If not, write a description "
                              "of your chip: a chip with a similar name may need different bytes.",
                              similar)
            : g_strdup("No chip has a similar name; muxctl chips lists the ids.");
    mux_fail(error, MUX_ERROR_INPUT, "there is no chip \"%s\"\n%s", name, remedy);
}

/* Finds a chip by one of the aliases in its description. `name` is the text that the user typed,
 * and `id` is the same text in normal form. */
static const MuxChip *find_chip_by_alias(MuxCatalog *catalog, const char *name, const char *id,
                                         GError **error)
{
    const MuxChip *found = NULL;
    for (size_t i = 0; i < catalog->entries->len; i++) {
        const MuxChip *chip =
            load_chip_if_file_mentions_name(catalog, catalog->entries->pdata[i], id);
        if (!chip || !mux_chip_has_name(chip, id))
            continue;
        if (found) {
            mux_fail(error, MUX_ERROR_INPUT,
                     "%s is another name of both %s and %s\n"
                     "Use the id of the chip that you mean.",
                     id, found->id, chip->id);
            return NULL;
        }
        found = chip;
    }
    if (!found)
        fail_unknown_chip(catalog, name, error);
    return found;
}

/* Finds a chip type. `name` is a chip's id, an alias, or the file name of a description. It must
 * not end with parameters. */
static const MuxChip *find_chip_by_name(MuxCatalog *catalog, const char *name, GError **error)
{
    if (!catalog->scanned)
        scan_folders(catalog);
    if (mux_catalog_name_is_file_path(name))
        return find_chip_by_file_path(catalog, name, error);

    g_autofree char *id = g_strstrip(g_ascii_strdown(name, -1));
    MuxDescription *entry = g_hash_table_lookup(catalog->by_id, id);
    const MuxChip *chip = entry ? NULL
                                : find_plain_register_chip(
                                      catalog, g_str_equal(id, "registers-8x8") ? "registers" : id);
    if (chip)
        return chip;
    if (!entry) {
        scan_folders(catalog);
        entry = g_hash_table_lookup(catalog->by_id, id);
    }
    if (!entry)
        return find_chip_by_alias(catalog, name, id, error);
    chip = load_chip_of_entry(catalog, entry);
    if (!chip)
        g_propagate_error(error, g_error_copy(entry->fault));
    return chip;
}

static MuxDescription *find_description_of_chip(MuxCatalog *catalog, const MuxChip *chip)
{
    if (!chip->path)
        return NULL;
    for (size_t i = 0; i < catalog->entries->len; i++) {
        MuxDescription *entry = catalog->entries->pdata[i];
        if (entry->chip && g_strcmp0(entry->chip->path, chip->path) == 0)
            return entry;
    }
    return NULL;
}

static const MuxChip *apply_parameters(MuxCatalog *catalog, const MuxChip *chip,
                                       GHashTable *parameters, GError **error)
{
    MuxDescription *entry = find_description_of_chip(catalog, chip);
    if (entry)
        return mux_description_apply_parameters(entry, parameters, error);
    if (!g_hash_table_size(parameters))
        return chip;
    mux_fail(error, MUX_ERROR_INPUT,
             "%s has no parameters\n"
             "Remove the parameters.",
             chip->id);
    return NULL;
}

const MuxChip *mux_catalog_find(MuxCatalog *catalog, const char *name, GError **error)
{
    g_return_val_if_fail(catalog && name, NULL);
    g_autoptr(GHashTable) parameters = mux_parameters_new();
    g_autofree char *bare = mux_split_chip_id_and_parameters(name, parameters);
    LOCK(catalog);
    const MuxChip *chip = find_chip_by_name(catalog, bare, error);
    if (!chip || !g_hash_table_size(parameters))
        return chip;
    return apply_parameters(catalog, chip, parameters, error);
}

const MuxChip *mux_catalog_apply_parameters(MuxCatalog *catalog, const MuxChip *chip,
                                            GHashTable *parameters, GError **error)
{
    g_return_val_if_fail(catalog && chip, NULL);
    LOCK(catalog);
    const MuxDescription *entry = find_description_of_chip(catalog, chip);
    const MuxChip *base = entry ? entry->chip : chip;
    g_autoptr(GHashTable) all = mux_parameters_new();
    /* Values from the user's placements file are replaced by the defaults, because another machine
     * would not have them. */
    for (size_t i = 0; i < base->n_parameters; i++) {
        const MuxParameter *parameter = &base->parameters[i];
        if (parameter->is_local)
            g_hash_table_insert(all, g_strdup(parameter->id),
                                mux_parameter_format_number(parameter->default_value));
    }
    g_autoptr(GList) ids = parameters ? g_hash_table_get_keys(parameters) : NULL;
    for (const GList *id = ids; id; id = id->next)
        g_hash_table_insert(all, g_ascii_strdown(id->data, -1),
                            g_strdup(g_hash_table_lookup(parameters, id->data)));
    return apply_parameters(catalog, chip, all, error);
}

const MuxChip *mux_catalog_parse_chip_and_address(MuxCatalog *catalog, const char *text,
                                                  int *address, GError **error)
{
    g_return_val_if_fail(catalog && text && address, NULL);
    /* Search for the last @, because the file name of a description may contain an @ too. */
    const char *at = strrchr(text, '@');
    if (at && mux_catalog_name_is_file_path(at))
        at = NULL;
    g_autofree char *name = at ? g_strndup(text, (size_t)(at - text)) : g_strdup(text);
    const MuxChip *chip = mux_catalog_find(catalog, name, error);
    uint8_t given = 0;
    if (!chip || (at && !mux_parse_address(at + 1, &given, error)))
        return NULL;
    if (chip->is_plain && !at) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "plain registers have no default address\n"
                 "Give the address, as in %s@0x50.",
                 chip->id);
        return NULL;
    }
    *address = at ? given : -1;
    return chip;
}

/* Changing one */

/* Returns the entry's reloaded chip, with the same parameter values as the chip type `old`. */
static const MuxChip *apply_parameters_of_old_chip(MuxDescription *entry, const MuxChip *old,
                                                   GError **error)
{
    g_autoptr(GHashTable) given = mux_chip_list_given_parameters(old);
    return mux_description_apply_parameters(entry, given, error);
}

const MuxChip *mux_catalog_reload(MuxCatalog *catalog, const MuxChip *chip, GError **error)
{
    g_return_val_if_fail(catalog && chip, NULL);
    LOCK(catalog);
    MuxDescription *entry = find_description_of_chip(catalog, chip);
    if (!entry)
        return chip;
    return mux_description_reload(entry, error) ? apply_parameters_of_old_chip(entry, chip, error)
                                                : NULL;
}

const MuxChip *mux_catalog_save_bit_position(MuxCatalog *catalog, const MuxChip *chip,
                                             const MuxField *field, const MuxBit *bits,
                                             bool on_simulator, GError **error)
{
    g_return_val_if_fail(catalog && chip && field, NULL);
    LOCK(catalog);
    MuxDescription *entry = find_description_of_chip(catalog, chip);
    if (!entry) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s has only plain registers, so there is no field whose position could be saved\n"
                 "Write a description of the chip first.",
                 chip->id);
        return NULL;
    }
    if (!mux_description_save_bit_position(entry, field, bits, on_simulator, error))
        return NULL;
    return apply_parameters_of_old_chip(entry, chip, error);
}
