#include "board/device.h"
#include "chip/parameters.h"
#include "suite.h"

#include <glib/gstdio.h>

static const MuxChip *specialize(MuxCatalog *catalog, const MuxChip *chip, const char *id,
                                 const char *text)
{
    g_autoptr(GHashTable) parameters = mux_parameters_new();
    g_hash_table_insert(parameters, g_strdup(id), g_strdup(text));
    return mux_catalog_apply_parameters(catalog, chip, parameters, NULL);
}

static void one_amount_gives_one_chip(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *base = mux_catalog_find(catalog, "ina226", NULL);
    const MuxChip *chip = specialize(catalog, base, "shunt", "0.033");
    CU_ASSERT_FATAL(chip && chip != base);
    CU_ASSERT_STRING_EQUAL(mux_chip_get_id_with_parameters(base), "ina226");
    CU_ASSERT_STRING_EQUAL(mux_chip_get_id_with_parameters(chip), "ina226:shunt=0.033");
    CU_ASSERT_PTR_EQUAL(specialize(catalog, base, "Shunt", "33 mΩ"), chip);
    CU_ASSERT_PTR_EQUAL(mux_catalog_find(catalog, mux_chip_get_id_with_parameters(chip), NULL),
                        chip);
    CU_ASSERT_PTR_EQUAL(mux_catalog_apply_parameters(catalog, chip, NULL, NULL), base);
}

static void write_meter(const char *path, const char *parameter, const char *summary)
{
    g_autofree char *text = g_strdup_printf(
        "format: 2\nid: meter\nsummary: %s\naddress: 0x40\nwrite: register\nparameters: {%s: 1}\n"
        "fields: {mode: {register: 0x00, bits: 0}}\n",
        summary, parameter);
    CU_ASSERT(g_file_set_contents(path, text, -1, NULL));
}

static void a_reload_keeps_the_parameters(void)
{
    g_autofree char *folder = g_dir_make_tmp("muxbench-test-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "rev:a=1.yaml", NULL);
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    write_meter(path, "gain", "first");
    const MuxChip *chip = specialize(catalog, mux_catalog_find(catalog, path, NULL), "gain", "20");
    CU_ASSERT_PTR_NOT_NULL_FATAL(chip);
    CU_ASSERT_PTR_EQUAL(mux_catalog_reload(catalog, chip, NULL), chip);

    write_meter(path, "gain", "second");
    const MuxChip *newer = mux_catalog_reload(catalog, chip, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(newer);
    CU_ASSERT_STRING_EQUAL(newer->summary, "second");
    CU_ASSERT(newer->parameters[0].is_given && newer->parameters[0].value == 20);
    CU_ASSERT_PTR_EQUAL(mux_catalog_find(catalog, mux_chip_get_id_with_parameters(chip), NULL),
                        newer);

    write_meter(path, "ratio", "third");
    CU_ASSERT_PTR_NULL(mux_catalog_reload(catalog, newer, NULL));
    g_unlink(path);
    g_rmdir(folder);
}

const CU_TestInfo tests[] = {
    { "one amount gives one chip", one_amount_gives_one_chip },
    { "a reload keeps the parameters", a_reload_keeps_the_parameters },
    CU_TEST_INFO_NULL,
};
