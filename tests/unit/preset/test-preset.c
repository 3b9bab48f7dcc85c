#include "preset/diff.h"
#include "preset/export.h"
#include "preset/library.h"
#include "suite.h"

#define HEAD "format: 1\ndevices:\n"
#define SWITCH "format: 2\ndevices:\n- {chip: pca9548a, name: sw}\n"

static MuxPreset *parse(MuxCatalog *catalog, const char *text)
{
    g_autoptr(GError) error = NULL;
    MuxPreset *preset = mux_preset_parse(text, "p.yaml", catalog, &error);
    ASSERT_TEXT(error ? error->message : "", "");
    CU_ASSERT_PTR_NOT_NULL_FATAL(preset);
    return preset;
}

static void loose_spellings_save_as_tidy_ones(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxPreset) preset =
        parse(catalog, "Devices:\n- Fields: {VCR_VOLUME: +6dB, TV_Volume: -10 dB, zcd: false,\n"
                       "    tv_function: 16:9, en_rf: Yes, TV_VIDEO: Enc}\n"
                       "  labels: {tv_video: 'Main: left', ENC: Camera}\n"
                       "  address: 94h\n  chip: MAX4397\nformat: 1\n");
    g_autofree char *text = mux_preset_format(preset, NULL);
    ASSERT_TEXT(text, "format: 1\nname: p\ndevices:\n  - chip: max4397\n    address: 0x4a\n"
                      "    labels:\n      enc: Camera\n      tv_video: \"Main: left\"\n"
                      "    fields:\n      tv_video: enc\n      en_rf: on\n      tv_function: 16x9\n"
                      "      tv_volume: -10db\n      zcd: off\n      vcr_volume: 6db\n");
}

static void a_fault_has_its_file_line_and_remedy(void)
{
    static const char *const cases[][3] = {
        { HEAD, "p.yaml:1: the preset has no devices", "- chip: ID" },
        { HEAD "- chip: max4379\n", "p.yaml:3:", "mistyped max4397" },
        { HEAD "- address: 0x48\n", "p.yaml:3:", "Add 'chip: ID'" },
        { HEAD "- chip: mm1630\n  address: 48\n", "p.yaml:4:", "0x48 if it is hexadecimal" },
        { HEAD "- chip: mm1630@0x48\n  address: 0x49\n", "p.yaml:4:", "Delete one of the two" },
        { HEAD "- chip: mm1630\n- chip: lv7109e\n", "p.yaml:4: two chips are at 0x48", "Give" },
        { HEAD "- chip: mm1630\n  feilds: {}\n", "p.yaml:4:", "Did you mean fields?" },
        { HEAD "- chip: mm1630\n  fields:\n    out1_gian: 6db\n", "p.yaml:5:", "out1_gain?" },
        { HEAD "- chip: mm1630\n  fields:\n    out1: copm1\n", "p.yaml:5:", "comp1?" },
        { HEAD "- chip: mm1630\n  fields:\n    out1:\n", "p.yaml:5:", "Give a value" },
        { HEAD "- chip: mm1630\n  fields:\n    out1: [v1]\n", "p.yaml:5:", "one value" },
        { HEAD "- chip: mm1630\n  fields:\n    out1: v1\n    out 1: v2\n", "p.yaml:6:", "twice" },
        { HEAD "- chip: mm1630\n  fields:\n    - out1: v1\n", "p.yaml:4:", "'key: value'" },
        { HEAD "- chip: mm1630\n  labels:\n    cmp1: DVD\n", "p.yaml:5:", "comp1?" },
        { HEAD "- chip: max4397\n  fields:\n    thermal: ok\n", "p.yaml:5:", "not set" },
        { HEAD "- chip: adg728\n  fields:\n    d: [s1, s9]\n", "p.yaml:5:", "s8" },
        { SWITCH "- {chip: adg728, via: 'mux:ch2'}\n",
          "p.yaml:4:", "List the bus switch above this device" },
        { SWITCH "- {chip: adg728, via: sw}\n", "p.yaml:4:", "SWITCH:CHANNEL" },
        { SWITCH "- {chip: adg728, via: 'sw:ch8'}\n", "p.yaml:4:", "ch7" },
        { SWITCH "- {chip: adg728, name: SW}\n", "p.yaml:4: two devices are called", "Give" },
        { SWITCH "- {chip: adg728, via: 'sw:ch1'}\n- chip: adg728\n",
          "p.yaml:5: two chips are at 0x4c", "Give" },
        { HEAD "- {chip: pca9548a, fields: {bus: [ch1, ch2]}}\n- {chip: adg728, via: '0x70:ch1'}\n"
               "- {chip: adg728, via: '0x70:ch2'}\n",
          "p.yaml:5: the selected channels connect two chips at 0x4c", "only one" },
        { "format: 4\nboards: []\n", "p.yaml:1: format 4 is newer", "Update" },
    };
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_PTR_NULL(mux_preset_parse(cases[i][0], "p.yaml", catalog, &error));
        ASSERT_ERROR(error, MUX_ERROR_INPUT, cases[i][1]);
        ASSERT_ERROR(error, MUX_ERROR_INPUT, cases[i][2]);
    }
}

/* A random value for each field; a route that takes several inputs gets a random set. */
static MuxState *make_random_state(const MuxChip *chip, GRand *random)
{
    g_autoptr(MuxPatch) patch = mux_patch_new(chip);
    for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
        for (size_t n = 0; n < (field->is_set ? 3 : 1); n++) {
            const size_t pick = g_rand_int(random) % field->n_values;
            mux_patch_set(patch, (MuxSetting){ field, mux_field_get_nth_value(field, pick),
                                               n ? MUX_ADD : MUX_SET });
        }
    }
    g_autoptr(MuxState) sent = mux_state_new(chip, MUX_SOURCE_SENT);
    return mux_patch_get_resulting_state(patch, sent);
}

static void check_round_trip(MuxCatalog *catalog, const MuxChip *chip, GRand *random)
{
    g_autoptr(MuxState) state = make_random_state(chip, random);
    const MuxPath path = { .address = chip->addresses[0] };
    g_autoptr(MuxPreset) saved = mux_preset_new("a: \"b\" #c", "one\n  two\n");
    const MuxPresetDevice *device =
        mux_preset_add_device_from_state(saved, chip, NULL, &path, state, NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(device);
    g_autofree char *text = mux_preset_format(saved, NULL);
    g_autoptr(MuxPreset) loaded = parse(catalog, text);
    g_autofree char *again = mux_preset_format(loaded, NULL);
    ASSERT_TEXT(again, text);

    g_autoptr(MuxState) before = make_random_state(chip, random);
    g_autoptr(MuxPatch) patch = mux_preset_get_patch(loaded->devices->pdata[0], false);
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, before);
    for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++)
        if (!chip->registers[field->indexes[0]].optional ||
            mux_state_uses_optional_registers(state))
            ASSERT_TEXT(mux_state_get_value(after, field)->id,
                        mux_state_get_value(state, field)->id);
}

static void any_state_survives_saving_and_loading(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) chips = mux_catalog_list(catalog);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < 20 * chips->len; i++) {
        const MuxChip *chip = chips->pdata[i % chips->len];
        if (!chip->memory)
            check_round_trip(catalog, chip, random);
    }
}

static void what_is_not_known_is_never_saved_as_a_value(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *chip = mux_catalog_find(catalog, "max4397", NULL);
    const MuxPath path = { .address = 0x4a };
    g_autoptr(MuxPreset) preset = mux_preset_new("p", NULL);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    CU_ASSERT_PTR_NULL(
        mux_preset_add_device_from_state(preset, chip, NULL, &path, state, NULL, NULL));
    CU_ASSERT_EQUAL(preset->devices->len, 0);

    /* Only register 0x06, with code 4 of tv_video. */
    mux_state_set_register(state, 2, 0x04, MUX_SOURCE_REMEMBERED);
    const MuxPresetDevice *device =
        mux_preset_add_device_from_state(preset, chip, NULL, &path, state, NULL, NULL);
    g_autofree char *text = mux_preset_format(preset, NULL);
    g_autofree char *doubts = mux_preset_describe_assumed(device, state);
    ASSERT_HAS(text, "# tv_video was at a prohibited code when this was saved\n      tv_gb: enc\n");
    ASSERT_HAS(text, "# tv_mute was unknown");
    ASSERT_HAS(doubts, "assumed from what was last sent");
    ASSERT_HAS(doubts, "tv_video (at a prohibited code), so loading gives mute");
}

/* The fields that do not match: "ID" if it differs, "ID?" if it is unknown. */
static void check_diff(const MuxPreset *preset, const MuxState *state, bool merge,
                       const char *expected)
{
    g_autoptr(GArray) rows = mux_preset_diff(preset->devices->pdata[0], state, merge);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        if (row->match != MUX_MATCH_SAME)
            g_string_append_printf(text, "%s%s ", row->field->id,
                                   row->match == MUX_MATCH_UNKNOWN ? "?" : "");
    }
    ASSERT_TEXT(g_strchomp(text->str), expected);
}

static void compares_by_meaning(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxPreset) preset = parse(catalog, HEAD "- {chip: mm1630, fields: {out1: v2}}");
    g_autoptr(MuxState) state =
        mux_state_new(mux_catalog_find(catalog, "mm1630", NULL), MUX_SOURCE_SENT);
    mux_state_set_register(state, 1, 0x1f, MUX_SOURCE_SENT); /* another code for mute */
    mux_state_set_register(state, 2, 0x01, MUX_SOURCE_SENT); /* out3=s1 */
    check_diff(preset, state, false, "out1 out3");
    check_diff(preset, state, true, "out1");
    mux_state_set_register(state, 0, 0x00, MUX_SOURCE_UNKNOWN);
    check_diff(preset, state, true, "out1?");
}

static void an_undocumented_power_on_value_matches_only_itself(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxPreset) unnamed = parse(catalog, HEAD "- chip: lv71081e");
    g_autoptr(MuxPreset) named = parse(catalog, HEAD "- {chip: lv71081e, fields: {sv3: 0}}");
    g_autoptr(MuxState) state =
        mux_state_new(mux_catalog_find(catalog, "lv71081e", NULL), MUX_SOURCE_POWER_ON);
    check_diff(unnamed, state, false, "");
    check_diff(named, state, false, "sv3?");
    mux_state_set_register(state, 0, 0x40, MUX_SOURCE_SENT);
    check_diff(unnamed, state, false, "sv3");
}

static void moves_all_or_nothing(void)
{
    static const struct {
        const char *moves[3], *result;
    } cases[] = {
        { { "MM1630@92h" }, "4a 4b 49" },
        { { "0x4a=0x4b", "0x4b=0x4a" }, "4b 4a 48" },
        { { "0x49" }, "4a 4b 48: does not say which" },
        { { "max4397@0x50" }, "4a 4b 48: more than one" },
        { { "mm1519@0x50" }, "4a 4b 48: matches none" },
        { { "mm1630@0x49", "0x4a=0x4b" }, "4a 4b 48: two chips are at 0x4b" },
        { { "mm1630@0x49", "0x48=0x50" }, "4a 4b 48: already given a new address" },
        { { "mm1630@49" }, "4a 4b 48: ambiguous" },
    };
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxPreset) preset =
            parse(catalog, HEAD "- chip: max4397\n- chip: max4397@0x4b\n- chip: mm1630\n");
        g_auto(GStrv) expected = g_strsplit(cases[i].result, ": ", 2);
        g_autoptr(GError) error = NULL;
        CU_ASSERT_EQUAL(mux_preset_set_addresses(preset, cases[i].moves, &error), !expected[1]);
        void **devices = preset->devices->pdata;
        g_autofree char *addresses = g_strdup_printf(
            "%x %x %x", mux_preset_get_path(devices[0]).address,
            mux_preset_get_path(devices[1]).address, mux_preset_get_path(devices[2]).address);
        ASSERT_TEXT(addresses, expected[0]);
        if (expected[1])
            ASSERT_ERROR(error, MUX_ERROR_INPUT, expected[1]);
    }
}

#define TREE                                                                \
    SWITCH "- {chip: pca9544a@0x71, via: 'sw:CH2'}\n"                       \
           "- {chip: adg728, via: 'pca9544a:ch1', fields: {d: [s2, s1]}}\n" \
           "- {chip: pca9548a@0x72, fields: {bus: ch5}}\n"                  \
           "- {chip: adg728, name: far, via: '0x72:ch0', fields: {d: s8}}\n"

static void twins_keep_their_place_and_move_with_their_switch(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxPreset) preset = parse(catalog, TREE);
    CU_ASSERT(
        mux_preset_set_addresses(preset, (const char *[]){ "sw@0x74", "far@0x4d", NULL }, NULL));
    g_autofree char *text = mux_preset_format(preset, NULL);
    ASSERT_TEXT(text, "format: 2\nname: p\ndevices:\n"
                      "  - chip: pca9548a\n    name: sw\n    address: 0x74\n"
                      "  - chip: pca9544a\n    address: 0x71\n    via: sw:ch2\n"
                      "  - chip: adg728\n    via: 0x74:ch2:0x71:ch1\n    fields:\n      d: s1,s2\n"
                      "  - chip: pca9548a\n    address: 0x72\n    fields:\n      bus: ch5\n"
                      "  - chip: adg728\n    name: far\n    address: 0x4d\n    via: 0x72:ch0\n"
                      "    fields:\n      d: s8\n");
    g_autoptr(MuxPreset) loaded = parse(catalog, text);
    g_autofree char *again = mux_preset_format(loaded, NULL);
    ASSERT_TEXT(again, text);
}

static void an_export_reaches_each_twin_alone(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxPreset) preset = parse(catalog, TREE);
    g_autofree char *script = mux_preset_export(preset, MUX_EXPORT_SH, NULL);
    g_auto(GStrv) lines = g_strsplit(script, "\n", -1);
    g_autoptr(GString) writes = g_string_new(NULL);
    for (char **line = lines; *line; line++)
        if (g_str_has_prefix(*line, "i2ctransfer"))
            g_string_append_printf(writes, "%s; ", strchr(*line, '@') + 1);
    ASSERT_TEXT(writes->str, "0x72 0x00; 0x70 0x04; 0x71 0x05; 0x4c 0x03; "
                             "0x70 0x00; 0x72 0x01; 0x4c 0x80; "
                             "0x72 0x00; 0x70 0x04; 0x71 0x00; 0x70 0x00; 0x72 0x20; ");
}

static void append_blocked(GString *blocked, const char *name, const MuxPresetDevice *device)
{
    const MuxChip *chip = device->chip;
    g_autoptr(MuxState) unknown = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    g_autoptr(MuxPatch) patch = mux_preset_get_patch(device, false);
    g_autoptr(MuxState) state = mux_patch_get_resulting_state(patch, unknown);
    for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
        MuxRoute route;
        mux_route_trace(field, state, &route);
        /* An example may leave alone the routes of a chip that is described only in part. */
        if (route.n_blockers && (chip->write_all || mux_patch_sets_field(device->fields, field)))
            g_string_append_printf(blocked, "%s: %s; ", name, field->id);
    }
}

static void no_example_leaves_a_route_blocked(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) items = mux_library_list(catalog, NULL);
    g_autoptr(GString) blocked = g_string_new(NULL);
    CU_ASSERT(items->len > 10);
    for (size_t i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        CU_ASSERT_FATAL(item->preset && item->preset->note);
        for (size_t d = 0; d < item->preset->devices->len; d++)
            append_blocked(blocked, item->name, item->preset->devices->pdata[d]);
    }
    ASSERT_TEXT(blocked->str, "");
}

const CU_TestInfo tests[] = {
    { "loose spellings save as tidy ones", loose_spellings_save_as_tidy_ones },
    { "a fault has its file, line and remedy", a_fault_has_its_file_line_and_remedy },
    { "any state survives saving and loading", any_state_survives_saving_and_loading },
    { "what is not known is never saved as a value", what_is_not_known_is_never_saved_as_a_value },
    { "compares by meaning", compares_by_meaning },
    { "an undocumented power-on value matches only itself",
      an_undocumented_power_on_value_matches_only_itself },
    { "moves all or nothing", moves_all_or_nothing },
    { "twins keep their place and move with their switch",
      twins_keep_their_place_and_move_with_their_switch },
    { "an export reaches each twin alone", an_export_reaches_each_twin_alone },
    { "no example leaves a route blocked", no_example_leaves_a_route_blocked },
    CU_TEST_INFO_NULL,
};
