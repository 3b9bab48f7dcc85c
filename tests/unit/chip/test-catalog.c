/* The user's own chips and placements, through files in a data folder. */
#include "chip-text.h"
#include "chip/catalog.h"
#include "chip/patch.h"
#include "suite.h"

#include <glib/gstdio.h>

#define SHIPPED count_shipped()
#define TINY(id) "format: 1\nid: " id "\naddress: 0x20\nwrite: block\nfields:\n" TINY_FIELD
#define TINY_FIELD "  mute: {register: 0, bits: 7}\n"
#define OVERLAP "  loud: {register: 0, bits: 7}\n"
#define BITS(...) ((const MuxBit[]){ __VA_ARGS__ })

static char *data_path(const char *name)
{
    g_autofree char *folder = suite_path("data/muxbench");
    return g_build_filename(folder, name, NULL);
}

static void put_bytes(const char *name, const char *bytes, gssize length)
{
    g_autofree char *path = data_path(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777);
    g_remove(path);
    CU_ASSERT_FATAL(g_file_set_contents_full(path, bytes, length, 0, 0666, NULL));
}

static void put(const char *name, const char *text)
{
    put_bytes(name, text, -1);
}

static void empty_folder(const char *name)
{
    g_autofree char *folder = data_path(name);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *entry; dir && (entry = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(folder, entry, NULL);
        g_remove(path);
    }
}

static void start_afresh(void)
{
    empty_folder("chips");
    empty_folder("placements");
}

static char *read_file(char *path)
{
    char *text = NULL;
    CU_ASSERT(g_file_get_contents(path, &text, NULL, NULL));
    g_free(path);
    return text;
}

static char *read_sample(const char *name)
{
    return read_file(g_build_filename(g_getenv("MUXBENCH_TESTS"), "samples/format-1", name, NULL));
}

static void put_sample(const char *name)
{
    g_autofree char *text = read_sample(name);
    put(name, text);
}

static void assert_chip(const char *id, const char *expected_file)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GError) error = NULL;
    const MuxChip *chip = mux_catalog_find(catalog, id, &error);
    g_autofree char *actual = chip ? chip_to_text(chip) : g_strdup(error->message);
    g_autofree char *expected = read_sample(expected_file);
    ASSERT_TEXT(actual, expected);
}

static unsigned count_shipped(void)
{
    g_autofree char *folder = g_build_filename(g_getenv("MUXBENCH_DATA_DIR"), "chips", NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    unsigned count = 0;
    while (g_dir_read_name(dir))
        count++;
    return count;
}

static unsigned count_chips(MuxCatalog *catalog)
{
    g_autoptr(GPtrArray) chips = mux_catalog_list(catalog);
    return chips->len;
}

/* The problems so far, one after the other. */
static const char *list_problems(MuxCatalog *catalog)
{
    g_autoptr(GPtrArray) problems = mux_catalog_list_problems(catalog);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < problems->len; i++)
        g_string_append_printf(text, "%s|", ((const GError *)problems->pdata[i])->message);
    return g_intern_string(text->str);
}

static const char *only_problem(MuxCatalog *catalog)
{
    count_chips(catalog);
    const char *text = list_problems(catalog);
    return strchr(text, '|') == strrchr(text, '|') ? text : NULL;
}

static void assert_refused(MuxCatalog *catalog, const char *name, const char *part)
{
    g_autoptr(GError) error = NULL;
    int address;
    CU_ASSERT_PTR_NULL(mux_catalog_parse_chip_and_address(catalog, name, &address, &error));
    CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT));
    ASSERT_HAS(error ? error->message : NULL, part);
}

static void format_1_still_reads_the_same(void)
{
    start_afresh();
    put_sample("chips/xy100.yaml");
    put_sample("chips/xy200.yaml");
    put_sample("placements/xy100.yaml");
    assert_chip("xy100", "chips/xy100.txt");
    assert_chip("xy200", "chips/xy200.txt");
}

static void files_as_windows_saves_them(void)
{
    static const struct {
        const char *mark, *encoding, *name;
    } forms[] = { { "\xef\xbb\xbf", "UTF-8", "chips/XY100.YAML" },
                  { "\xef\xbb\xbf", "UTF-16LE", "chips/xy100.yaml.txt" },
                  { "", "WINDOWS-1252", "chips/my chip.yml" } };
    g_autofree char *sample = read_sample("chips/xy100.yaml");
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GString) text = g_string_prepend(g_string_new(sample), forms[i].mark);
        g_string_replace(text, "\n", "\r\n", 0);
        size_t length = 0;
        g_autofree char *bytes =
            g_convert(text->str, -1, forms[i].encoding, "UTF-8", NULL, &length, NULL);
        start_afresh();
        put_bytes(forms[i].name, bytes, (gssize)length);
        put_sample("placements/xy100.yaml");
        assert_chip("XY100", "chips/xy100.txt");
    }
}

static void a_users_chip_joins_or_replaces(void)
{
    start_afresh();
    put("chips/a.yaml", TINY("mine"));
    put("chips/b.yaml", TINY("MM1519"));
    put("chips/b.yaml~", "an editor's backup");
    put("chips/.#b.yaml", "an editor's lock");
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    ASSERT_TEXT(only_problem(catalog), "");
    CU_ASSERT_EQUAL_FATAL(count_chips(catalog), SHIPPED + 1);
    const MuxChip *mine = mux_catalog_find(catalog, "mine", NULL);
    CU_ASSERT(mine->is_users && !mine->replaces_shipped);
    const MuxChip *copy = mux_catalog_find(catalog, "mm1519", NULL);
    CU_ASSERT(copy->is_users && copy->replaces_shipped && copy->n_fields == 1);
    ASSERT_HAS(copy->path, "chips/b.yaml");
    CU_ASSERT_FALSE(mux_catalog_find(catalog, "mm1630", NULL)->is_users);
    assert_refused(catalog, "mm1631", "If you mistyped mm1630");
}

static void a_faulty_file_costs_only_its_chip(void)
{
    start_afresh();
    put("chips/a.yaml", TINY("bad") OVERLAP);
    put("chips/b.yaml", TINY("good"));
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    ASSERT_HAS(only_problem(catalog), "chips/a.yaml:7: loud overlaps mute");
    CU_ASSERT_EQUAL(count_chips(catalog), SHIPPED + 1);
    assert_refused(catalog, "bad", "chips/a.yaml:7: ");
}

static void a_faulty_replacement_is_not_passed_over(void)
{
    start_afresh();
    put("chips/copy.yaml", TINY("mm1519") "  loud: [");
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    ASSERT_HAS(only_problem(catalog), "replaces the built-in mm1519");
    CU_ASSERT_EQUAL(count_chips(catalog), SHIPPED - 1);
    assert_refused(catalog, "mm1519", "chips/copy.yaml:");
}

static void two_files_cannot_share_an_id(void)
{
    start_afresh();
    put("chips/a.yaml", TINY("twin"));
    put("chips/b.yaml", TINY("twin"));
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    ASSERT_HAS(only_problem(catalog), "chips/b.yaml:2: the chip id twin is already used by");
    assert_refused(catalog, "twin", "chips/a.yaml");
}

static void a_path_serves_as_a_chip(void)
{
    start_afresh();
    put("me@lab/rev@2.yaml", TINY("mm1519"));
    g_autofree char *path = data_path("me@lab/rev@2.yaml");
    g_autofree char *aimed = g_strconcat(path, "@94h", NULL);
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    int address = 0;
    const MuxChip *chip = mux_catalog_parse_chip_and_address(catalog, path, &address, NULL);
    CU_ASSERT(chip && chip->is_users && chip->n_fields == 1 && address == -1);
    CU_ASSERT(mux_catalog_parse_chip_and_address(catalog, aimed, &address, NULL) == chip &&
              address == 0x4a);
    CU_ASSERT_FALSE(mux_catalog_find(catalog, "mm1519", NULL)->is_users);
    assert_refused(catalog, "missing.yaml", "missing.yaml: cannot be read");
    assert_refused(catalog, "mm1519@48", "ambiguous");
}

static const MuxField *field_of(MuxCatalog *catalog, const char *id, const char *name)
{
    const MuxChip *chip = mux_catalog_find(catalog, id, NULL);
    const MuxField *field = mux_chip_find_status_field(chip, name, NULL);
    return field ? field : mux_chip_find_field(chip, name, NULL);
}

/* A status field's `bits` count status bytes. `fault` is part of the message that is expected, or
 * NULL for success. */
static void place(MuxCatalog *catalog, const char *id, const char *name, const MuxBit *bits,
                  bool on_simulator, const char *fault)
{
    g_autoptr(GError) error = NULL;
    const MuxField *field = field_of(catalog, id, name);
    MuxBit moved[MUX_MAX_WIDTH];
    // NOLINTBEGIN(clang-analyzer-core.UndefinedBinaryOperatorResult): callers give every bit
    for (size_t i = 0; bits && i < field->width; i++)
        moved[i] = (MuxBit){ (uint16_t)(bits[i].index +
                                        (field->is_status ? field->chip->status_registers[0] : 0)),
                             bits[i].bit };
    // NOLINTEND(clang-analyzer-core.UndefinedBinaryOperatorResult)
    const MuxChip *placed = mux_catalog_save_bit_position(
        catalog, field->chip, field, bits ? moved : NULL, on_simulator, &error);
    ASSERT_HAS(placed ? "(placed)" : error->message, fault ? fault : "(placed)");
}

static void a_placed_signal_is_decoded_from_then_on(void)
{
    static const uint8_t status[5] = { 0x01, 0x00, 0x00, 0x00, 0x20 };
    start_afresh();
    g_autoptr(MuxCatalog) first = mux_catalog_load();
    g_autoptr(MuxCatalog) second = mux_catalog_load();
    const MuxField *before = field_of(first, "mm1630", "s1_plug");
    place(first, "mm1630", "s1_plug", BITS({ 4, 5 }), false, NULL);
    CU_ASSERT_FALSE(before->placed);
    CU_ASSERT_EQUAL(field_of(first, "mm1630", "s1_plug")->certainty, MUX_CERTAINTY_PLACED);
    /* Another program, started before that, must not undo it. */
    place(second, "mm1630", "d1_lines", BITS({ 0, 0 }, { 1, 7 }), false, NULL);

    g_autoptr(MuxCatalog) later = mux_catalog_load();
    const MuxChip *chip = mux_catalog_find(later, "mm1630", NULL);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    for (size_t i = 0; i < sizeof status; i++)
        mux_state_set_register(state, chip->status_registers[i], status[i], MUX_SOURCE_READ);
    ASSERT_TEXT(mux_state_get_value(state, field_of(later, "mm1630", "s1_plug"))->id, "connected");
    ASSERT_TEXT(mux_state_get_value(state, field_of(later, "mm1630", "d1_lines"))->id, "1080");
    place(later, "mm1630", "s1_plug", NULL, false, NULL);
    CU_ASSERT_FALSE(field_of(later, "mm1630", "s1_plug")->placed);
    CU_ASSERT(field_of(later, "mm1630", "d1_lines")->placed);
}

static void inferred_positions_can_be_corrected(void)
{
    start_afresh();
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    place(catalog, "mm1630", "out4_gain", BITS({ 3, 0 }), false, NULL);
    CU_ASSERT_EQUAL(mux_field_get_mask(field_of(catalog, "mm1630", "out4_gain"), 3), 0x01);
    CU_ASSERT_EQUAL(mux_catalog_find(catalog, "mm1630", NULL)->registers[3].listed, 0xfd);

    place(catalog, "mm1519", "monitor_plug", BITS({ 3, 1 }), false, NULL);
    CU_ASSERT_FALSE(field_of(catalog, "mm1519", "video3_plug")->placed);
    place(catalog, "mm1519", "monitor_plug", NULL, false, NULL);
    CU_ASSERT_EQUAL(mux_field_get_mask(field_of(catalog, "mm1519", "video3_plug"), 2 + 3), 0x02);

    place(catalog, "lv71081e", "sv3", BITS({ 0, 6 }, { 0, 7 }), false, NULL);
    ASSERT_HAS(field_of(catalog, "lv71081e", "sv3")->doubt, "codes");
}

static void impossible_places_are_refused(void)
{
    start_afresh();
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    place(catalog, "mm1630", "s1_plug", BITS({ 0, 0 }), false, NULL);
    g_autofree char *before = read_file(data_path("placements/mm1630.yaml"));
    place(catalog, "mm1630", "s2_plug", BITS({ 0, 0 }), false, "would overlap s1_plug");
    place(catalog, "mm1630", "s1_plug", BITS({ 0, 1 }), true, "simulator cannot replace it");
    place(catalog, "mm1630", "s2_plug", BITS({ 5, 0 }), false, "has no bit 0");
    place(catalog, "mm1630", "d1_lines", BITS({ 1, 0 }, { 1, 0 }), false, "given twice");
    place(catalog, "mm1630", "o1", BITS({ 3, 0 }), false, "is documented");
    place(catalog, "mm1630", "out4_gain", BITS({ 3, 2 }), false, "would overlap dc_out");
    place(catalog, "mm1519", "video1_plug", BITS({ 0, 0 }), false, "would overlap out1_aspect");
    g_autofree char *after = read_file(data_path("placements/mm1630.yaml"));
    ASSERT_TEXT(after, before);
}

static void a_real_board_overrules_the_simulator(void)
{
    start_afresh();
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    place(catalog, "mm1630", "s1_plug", BITS({ 0, 0 }), true, NULL);
    CU_ASSERT_EQUAL(field_of(catalog, "mm1630", "s1_plug")->certainty, MUX_CERTAINTY_SIMULATED);
    place(catalog, "mm1630", "s2_plug", BITS({ 0, 0 }), false, NULL);
    CU_ASSERT_FALSE(field_of(catalog, "mm1630", "s1_plug")->placed);
}

static void faulty_placements_are_reported_and_kept(void)
{
    static const char text[] = "format: 1\nfields:\n  s1_plug: {parts: [{byte: 9, bits: 0}]}\n";
    start_afresh();
    put("placements/mm1630.yaml", text);
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    ASSERT_HAS(only_problem(catalog), "placements/mm1630.yaml:3: there is no status byte 9");
    CU_ASSERT_EQUAL_FATAL(count_chips(catalog), SHIPPED);
    place(catalog, "mm1630", "s2_plug", BITS({ 0, 0 }), false, "placements/mm1630.yaml:3: ");
    g_autofree char *after = read_file(data_path("placements/mm1630.yaml"));
    ASSERT_TEXT(after, text);
}

static void a_description_is_read_only_when_it_is_needed(void)
{
    start_afresh();
    put("chips/a.yaml", TINY("bad") OVERLAP);
    put("placements/mm1630.yaml", "format: 1\nfields: {s1_plug: 3}\n");
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    CU_ASSERT_PTR_NOT_NULL(mux_catalog_find(catalog, "mm1519", NULL));
    /* The user's newest files are tried all the same. */
    ASSERT_HAS(list_problems(catalog), "loud overlaps mute");
    CU_ASSERT_PTR_NULL(strstr(list_problems(catalog), "mm1630"));
    put("chips/b.yaml", TINY("late"));
    CU_ASSERT_PTR_NOT_NULL(mux_catalog_find(catalog, "late", NULL));
    assert_refused(catalog, "bad", "loud overlaps mute");
    put("chips/a.yaml", TINY("bad"));
    CU_ASSERT_PTR_NOT_NULL(mux_catalog_find(catalog, "bad", NULL));
    ASSERT_TEXT(list_problems(catalog), "");
}

static void reloading_keeps_the_last_good_description(void)
{
    start_afresh();
    put("chips/a.yaml", TINY("mine"));
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *first = mux_catalog_find(catalog, "mine", NULL);
    CU_ASSERT_PTR_EQUAL(mux_catalog_reload(catalog, first, NULL), first);
    put("chips/a.yaml", TINY("mine") "  loud: {register: 0, bits: 6}\n");
    const MuxChip *second = mux_catalog_reload(catalog, first, NULL);
    CU_ASSERT_FATAL(second && second->n_fields == 2 && second->is_users && first->n_fields == 1);

    static const char *const faulty[][2] = {
        { TINY("mine") OVERLAP, "a.yaml:7: loud overlaps" },
        { TINY("yours"), "the chip id in this file is now yours, but it was mine" },
        { "", "empty" }
    };
    for (size_t i = 0; i < G_N_ELEMENTS(faulty); i++) {
        g_autoptr(GError) error = NULL;
        put("chips/a.yaml", faulty[i][0]);
        CU_ASSERT_PTR_NULL(mux_catalog_reload(catalog, first, &error));
        ASSERT_ERROR(error, MUX_ERROR_INPUT, faulty[i][1]);
        CU_ASSERT_PTR_EQUAL(mux_catalog_find(catalog, "mine", NULL), second);
    }
}

static const char *warning_for(MuxCatalog *catalog, const char *setting)
{
    g_autoptr(MuxPatch) patch = mux_patch_new_power_on(mux_catalog_find(catalog, "mm1630", NULL));
    CU_ASSERT(mux_patch_parse(patch, setting, NULL));
    g_autofree char *warning = mux_patch_format_simulated_position_warning(patch, NULL);
    return warning ? g_intern_string(warning) : "";
}

static void a_simulated_place_that_changes_a_byte_is_told(void)
{
    start_afresh();
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    ASSERT_TEXT(warning_for(catalog, "out4_gain=6db"), "");
    place(catalog, "mm1630", "out4_gain", BITS({ 3, 0 }), true, NULL);
    ASSERT_HAS(warning_for(catalog, "out4_gain=6db"), "out4_gain=6db changes byte 3 of the MM1630");
    ASSERT_TEXT(warning_for(catalog, "out4_gain=0db"), "");
    ASSERT_TEXT(warning_for(catalog, "out1=v1"), "");
    place(catalog, "mm1630", "out4_gain", BITS({ 3, 0 }), false, NULL);
    ASSERT_TEXT(warning_for(catalog, "out4_gain=6db"), "");
}

static void placements_set_the_boards_numbers(void)
{
    start_afresh();
    put("chips/a.yaml",
        "format: 2\nid: meter\naddress: 0x20\nboard: {shunt: 0.5}\nstatus:\n  fields:\n"
        "    current: {byte: 0, bits: 3:0, range: {step: $(1 / shunt), unit: A}}\n"
        "    ready: {width: 1}\n");
    put("placements/meter.yaml", "format: 2\nboard: {shunt: 0.1}\n");
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    place(catalog, "meter", "ready", BITS({ 0, 7 }), false, NULL);
    g_autoptr(MuxCatalog) later = mux_catalog_load();
    ASSERT_TEXT(mux_field_decode(field_of(later, "meter", "current"), 3)->label, "30 A");
    CU_ASSERT(field_of(later, "meter", "ready")->placed);
}

const CU_TestInfo tests[] = {
    { "format 1 still reads the same", format_1_still_reads_the_same },
    { "files as Windows saves them", files_as_windows_saves_them },
    { "a user's chip joins or replaces", a_users_chip_joins_or_replaces },
    { "a faulty file costs only its chip", a_faulty_file_costs_only_its_chip },
    { "a faulty replacement is not passed over", a_faulty_replacement_is_not_passed_over },
    { "two files cannot share an id", two_files_cannot_share_an_id },
    { "a path serves as a chip", a_path_serves_as_a_chip },
    { "a placed signal is decoded from then on", a_placed_signal_is_decoded_from_then_on },
    { "inferred positions can be corrected", inferred_positions_can_be_corrected },
    { "impossible places are refused", impossible_places_are_refused },
    { "a real board overrules the simulator", a_real_board_overrules_the_simulator },
    { "faulty placements are reported and kept", faulty_placements_are_reported_and_kept },
    { "a description is read only when it is needed",
      a_description_is_read_only_when_it_is_needed },
    { "reloading keeps the last good description", reloading_keeps_the_last_good_description },
    { "a simulated place that changes a byte is told",
      a_simulated_place_that_changes_a_byte_is_told },
    { "placements set the board's numbers", placements_set_the_boards_numbers },
    CU_TEST_INFO_NULL,
};
