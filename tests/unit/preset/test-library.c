#include "base/files.h"
#include "preset/library.h"
#include "suite.h"

#include <glib/gstdio.h>

#define BODY "devices:\n  - chip: mm1519   # the front board\n    fields: {out1: video2}\n"

static char *put(const char *file, const char *text)
{
    g_autofree char *folder = mux_library_get_folder();
    char *path = g_build_filename(folder, file, NULL);
    CU_ASSERT(mux_file_save(path, text, MUX_SAVE_QUICK, NULL));
    return path;
}

static void check_file(const char *path, const char *file, const char *expected)
{
    CU_ASSERT_PTR_NOT_NULL_FATAL(path);
    g_autofree char *base = g_path_get_basename(path), *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    ASSERT_TEXT(base, file);
    ASSERT_TEXT(text, expected);
}

/* Checks the names of the user's presets, with ! after a faulty one, and empties the folder. */
static void check_and_clear(const char *expected)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) items = mux_library_list(catalog, NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        if (item->shipped)
            break;
        g_string_append_printf(names, "%s%s%s", i ? "|" : "", item->name, item->error ? "!" : "");
        g_remove(item->path);
    }
    ASSERT_TEXT(names->str, expected);
}

static void lists_by_name_and_keeps_faulty_files_in_view(void)
{
    g_free(put("a.yaml", "format: 1\nname: Test 10\n" BODY));
    g_free(put("b.YML", "format: 1\nname: test 9\n" BODY));
    g_free(put("nameless.yaml", "format: 1\n" BODY));
    g_free(put("c.yaml", "format: 1\nname: Broken\ndevices: [{chip: none}]\n"));
    g_free(put("d.yaml.txt", "format: 1\nname: From Notepad\n" BODY));
    g_free(put("notes.txt", "not a preset"));
    g_free(put(".hidden.yaml", "format: 1\n" BODY));
    check_and_clear("Broken!|From Notepad|nameless|test 9|Test 10");
}

static void finds_by_name_or_file_with_the_users_first(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autofree char *example = mux_library_find("demo BOARD", NULL);
    ASSERT_HAS(example, "demo-board.yaml");
    g_autofree char *own = put("mine.yaml", "format: 1\nname: Demo board\n" BODY);
    g_autofree char *by_name = mux_library_find("Demo board", NULL);
    g_autofree char *by_file = mux_library_find("mine", NULL);
    ASSERT_TEXT(by_name, own);
    ASSERT_TEXT(by_file, own);

    g_autoptr(GError) mistyped = NULL, twice = NULL;
    CU_ASSERT_PTR_NULL(mux_library_find("demo-baord", &mistyped));
    ASSERT_ERROR(mistyped, MUX_ERROR_INPUT, "Did you mean demo-board?");
    g_free(put("other.yaml", "format: 1\nname: Demo board\n" BODY));
    CU_ASSERT_PTR_NULL(mux_library_find("Demo board", &twice));
    ASSERT_ERROR(twice, MUX_ERROR_INPUT, "two presets are called");
    check_and_clear("Demo board|Demo board");
}

static void a_name_gives_a_file_inside_the_folder(void)
{
    g_autofree char *folder = mux_library_get_folder();
    g_autofree char *taken = put("up.yaml", "format: 1\nname: Other\n" BODY);
    static const char *const pairs[][2] = { { "../../Up", "up-2.yaml" },
                                            { "Büro: TV #2", "buro-tv-2.yaml" },
                                            { " other ", "up.yaml" } };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autofree char *path = mux_library_make_path(pairs[i][0], NULL);
        g_autofree char *expected = g_build_filename(folder, pairs[i][1], NULL);
        ASSERT_TEXT(path, expected);
    }
    CU_ASSERT_PTR_NULL(mux_library_make_path(" ", NULL));
    check_and_clear("Other");
}

static void renaming_changes_only_the_name(void)
{
    g_autofree char *path = put("old.yaml", "# Mine\nformat: 1\nname: Old\n" BODY);
    g_autofree char *renamed = mux_library_rename(path, "New: 2", NULL);
    check_file(renamed, "new-2.yaml", "# Mine\nformat: 1\nname: \"New: 2\"\n" BODY);
    g_autofree char *recased = mux_library_rename(renamed, "NEW: 2", NULL);
    ASSERT_TEXT(recased, renamed);
    check_and_clear("NEW: 2");
}

static void renaming_never_takes_anothers_place(void)
{
    g_autofree char *one = put("one.yaml", "format: 1\nname: One\n" BODY);
    g_autofree char *two = put("three.yaml", "format: 1\nname: Two\n" BODY);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_PTR_NULL(mux_library_rename(one, "two", &error));
    ASSERT_ERROR(error, MUX_ERROR_EXISTS, "Choose another name");
    CU_ASSERT_PTR_NULL(mux_library_rename(one, "", NULL));
    g_autofree char *three = mux_library_rename(one, "Three", NULL);
    check_file(three, "three-2.yaml", "format: 1\nname: Three\n" BODY);
    check_file(two, "three.yaml", "format: 1\nname: Two\n" BODY);
    check_and_clear("Three|Two");
}

static void duplicates_get_names_of_their_own(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autofree char *path = put("one.yaml", "format: 1\n" BODY);
    g_autofree char *first = mux_library_duplicate(path, catalog, NULL);
    g_autofree char *second = mux_library_duplicate(path, catalog, NULL);
    check_file(first, "one-copy.yaml", "format: 1\nname: one copy\n" BODY);
    check_file(second, "one-copy-2.yaml", "format: 1\nname: one copy 2\n" BODY);
    check_and_clear("one|one copy|one copy 2");
}

static void a_duplicate_still_finds_a_description_beside_the_original(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autofree char *shipped = mux_dir_get_path(MUX_DIR_SHIPPED, "chips/mm1519.yaml"), *text = NULL;
    g_autofree char *chip = suite_path("project/chip.yaml"), *path = suite_path("project/p.yaml");
    CU_ASSERT_FATAL(g_file_get_contents(shipped, &text, NULL, NULL));
    mux_file_save(chip, text, MUX_SAVE_QUICK, NULL);
    mux_file_save(path, "format: 1\ndevices: [{chip: ./chip.yaml}]\n", MUX_SAVE_QUICK, NULL);
    g_free(mux_library_duplicate(path, catalog, NULL));
    check_and_clear("p copy");
}

static void an_example_can_only_be_duplicated(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    /* Not a real example: a fault here would delete it. */
    g_autofree char *path = suite_path("examples/e.yaml");
    mux_file_save(path, "format: 1\n" BODY, MUX_SAVE_QUICK, NULL);
    g_autoptr(GError) renaming = NULL, deleting = NULL;
    CU_ASSERT_PTR_NULL(mux_library_rename(path, "Mine", &renaming));
    CU_ASSERT_PTR_NULL(mux_library_move_to_deleted_folder(path, &deleting));
    ASSERT_ERROR(renaming, MUX_ERROR_INPUT, "Duplicate the preset");
    ASSERT_ERROR(deleting, MUX_ERROR_INPUT, "Duplicate the preset");
    check_file(path, "e.yaml", "format: 1\n" BODY);

    g_autofree char *example = mux_library_find("demo-board", NULL);
    g_free(mux_library_duplicate(example, catalog, NULL));
    check_and_clear("Demo board copy");
}

static void undo_brings_back_the_very_file(void)
{
    g_autofree char *path = put("My One.yml", "format: 1\r\n" BODY);
    g_autofree char *deleted = mux_library_move_to_deleted_folder(path, NULL);
    check_and_clear("");
    check_file(deleted, "My One.yml", "format: 1\r\n" BODY);
    g_autofree char *restored = mux_library_restore(deleted, NULL);
    check_file(restored, "My One.yml", "format: 1\r\n" BODY);
    CU_ASSERT_PTR_NULL(mux_library_restore(deleted, NULL));
    check_and_clear("My One");
}

static void undo_never_overwrites(void)
{
    g_autofree char *path = put("one.yaml", "format: 1\nname: First\n" BODY);
    g_autofree char *first = mux_library_move_to_deleted_folder(path, NULL);
    g_free(put("one.yaml", "format: 1\nname: Second\n" BODY));
    g_autofree char *second = mux_library_move_to_deleted_folder(path, NULL);
    g_free(put("one.yaml", "format: 1\nname: Third\n" BODY));
    g_free(mux_library_restore(first, NULL));
    g_free(mux_library_restore(second, NULL));
    check_and_clear("First|Second|Third");
}

static void lists_only_the_examples_of_some_chips(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) items =
        mux_library_list(catalog, (const char *[]){ "adg728", "pt2314", NULL });
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        if (item->shipped)
            g_string_append_printf(names, "%s; ", item->name);
    }
    ASSERT_TEXT(names->str, "Input 2, flat; S5 alone; ");
}

const CU_TestInfo tests[] = {
    { "lists only the examples of some chips", lists_only_the_examples_of_some_chips },
    { "lists by name and keeps faulty files in view",
      lists_by_name_and_keeps_faulty_files_in_view },
    { "finds by name or file, with the user's first", finds_by_name_or_file_with_the_users_first },
    { "a name gives a file inside the folder", a_name_gives_a_file_inside_the_folder },
    { "renaming changes only the name", renaming_changes_only_the_name },
    { "renaming never takes another's place", renaming_never_takes_anothers_place },
    { "duplicates get names of their own", duplicates_get_names_of_their_own },
    { "a duplicate still finds a description beside the original",
      a_duplicate_still_finds_a_description_beside_the_original },
    { "an example can only be duplicated", an_example_can_only_be_duplicated },
    { "undo brings back the very file", undo_brings_back_the_very_file },
    { "undo never overwrites", undo_never_overwrites },
    CU_TEST_INFO_NULL,
};
