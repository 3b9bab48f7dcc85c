/* Writing a new board file, and editing one. */
#include "../suite.h"

#include "board/edit.h"
#include "board/load.h"
#include "board/save.h"

#define PATH "/nonexistent/board.yaml"
#define HEAD "format: 1\nboard: B\n"

static const char flow[] = "# Büro rack\n" HEAD "\n"
                           "devices:\n"
                           "  main: {chip: mm1630, address: 0x49}   # U1\n"
                           "  rail: {chip: ina226, via: \"sw:ch0\"}\n"
                           "  sw: {chip: pca9548a, address: 0x70}\n"
                           "  io: {chip: tca9555}\n"
                           "\n"
                           "# Pins\n"
                           "pins:\n"
                           "  power: {pin: D5, powers: [rail, main]}\n"
                           "  a: {pin: io.p00}\n"
                           "  b: {pin: io.p01, active: LOW} # K2\n";

static const char block[] = HEAD "devices:\n"
                                 "    main:\n"
                                 "        chip: mm1630   # U1\n"
                                 "        labels:\n"
                                 "            V1: Camera # J1\n"
                                 "    rail:\n"
                                 "        chip: ina226\n"
                                 "pins:\n"
                                 "    power:\n"
                                 "        pin: D5\n"
                                 "        powers:\n"
                                 "        - main\n"
                                 "        - rail";

typedef struct {
    MuxCatalog *catalog;
    MuxBoard *board;
    bool loses_comments;
    GError *error;
} Edit;

static void clear_edit(Edit *edit)
{
    g_clear_error(&edit->error);
    mux_board_unref(edit->board);
    mux_catalog_free(edit->catalog);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Edit, clear_edit)

static Edit open_text(const char *text)
{
    Edit edit = { .catalog = mux_catalog_load() };
    edit.board = mux_board_parse(text, PATH, edit.catalog, &edit.error);
    g_assert_no_error(edit.error);
    return edit;
}

/* Calls mux_board_edit_NAME on `edit`. */
#define RUN(NAME, ...)                                                                        \
    (g_clear_error(&edit.error), mux_board_edit_##NAME(edit.board, edit.catalog, __VA_ARGS__, \
                                                       &edit.loses_comments, &edit.error))

/* `result`, which this frees, is the board's text with each `old` replaced by `new`. */
static void expect(const Edit *edit, char *result, const char *old, const char *new)
{
    g_autofree char *owned = result;
    g_autoptr(GString) wanted = g_string_new(edit->board->text);
    CU_ASSERT(g_string_replace(wanted, old, new, 0) > 0);
    ASSERT_TEXT(edit->error ? edit->error->message : owned, wanted->str);
}

static MuxDevice *new_device(const Edit *edit, const char *name, const char *chip, const char *at)
{
    MuxPath path;
    CU_ASSERT(mux_path_parse(at, &path, NULL));
    return mux_device_new(name, mux_catalog_find(edit->catalog, chip, NULL), &path);
}

static GHashTable *new_label(const char *id, const char *text)
{
    GHashTable *labels = mux_labels_new();
    g_hash_table_insert(labels, g_strdup(id), g_strdup(text));
    return labels;
}

static void a_new_device_is_written_like_the_one_before(void)
{
    {
        g_auto(Edit) edit = open_text(flow);
        g_autoptr(MuxDevice) device = new_device(&edit, NULL, "ina226:shunt=0.1", "0x70:ch1:0x40");
        expect(&edit, RUN(add_device, device), "tca9555}\n",
               "tca9555}\n  ina226: {chip: ina226, address: 0x40, via: \"sw:ch1\", "
               "parameters: {shunt: 0.1}}\n");
        CU_ASSERT_FALSE(edit.loses_comments);
    }
    g_auto(Edit) edit = open_text(block);
    g_autoptr(MuxDevice) device = new_device(&edit, "io", "tca9555", "0x20");
    expect(&edit, RUN(add_device, device),
           "pins:", "    io:\n      chip: tca9555\n      address: 0x20\npins:");
}

static void the_first_device_and_pin_start_their_sections(void)
{
    g_auto(Edit) edit = open_text(HEAD "devices: {} # none yet\n");
    g_autoptr(MuxDevice) device = new_device(&edit, "io", "tca9555", "0x20");
    expect(&edit, RUN(add_device, device), " {} # none yet",
           " # none yet\n  io: {chip: tca9555, address: 0x20}");
    const MuxPinDraft pin = { .name = "led", .place = "C0", .is_active_low = true };
    expect(&edit, RUN(set_pin, NULL, &pin), "yet\n",
           "yet\n\npins:\n  led: {pin: C0, active: low}\n");
}

static void a_rename_reaches_every_mention(void)
{
    g_auto(Edit) edit = open_text(HEAD "devices:\n"
                                       "  uu: {chip: max4397}\n"
                                       "  vv: {chip: pca9548a}\n"
                                       "  ww: {chip: tca9555, via: \"vv:ch1\"}\n"
                                       "inputs: {i: {to: [uu.video.vcr]}}\n"
                                       "outputs: {o: {from: uu.tv_video}}\n"
                                       "links: [{from: uu.tv_audio, to: uu.video.enc}]\n"
                                       "pins:\n"
                                       "  xx: {pin: ww.p00, powers: uu}\n"
                                       "  y: {pin: D4, resets: [vv]}\n"
                                       "exclusive: [{pins: [xx, y]}]\n"
                                       "sequences:\n"
                                       "  s:\n"
                                       "    - set: [xx=on, uu.tv_video=vcr]\n"
                                       "    - until: uu.supply=ok\n"
                                       "    - until: xx=on\n"
                                       "limits: {uu.thermal: ok}\n");
    expect(&edit, RUN(rename_device, "UU", "scart"), "uu", "scart");
    expect(&edit, RUN(rename_device, "vv", "sw"), "vv", "sw");
    expect(&edit, RUN(rename_device, "ww", "xx"), "ww", "xx");
    const char *const powers[] = { "uu", NULL };
    const MuxPinDraft pin = { .name = "relay", .place = "ww.p00", .powers = powers };
    expect(&edit, RUN(set_pin, "xx", &pin), "xx", "relay");

    CU_ASSERT_PTR_NULL(RUN(rename_device, "uu", "VV"));
    ASSERT_ERROR(edit.error, MUX_ERROR_INPUT, "already has a device called vv");
    CU_ASSERT_PTR_NULL(RUN(rename_device, "uu", "a.b"));
    ASSERT_ERROR(edit.error, MUX_ERROR_INPUT, "'a.b' cannot be a name");
    CU_ASSERT_PTR_NULL(RUN(remove_device, "uu"));
    ASSERT_ERROR(edit.error, MUX_ERROR_INPUT, "uu is still used, on lines 7, 8, 9, 16, 17, 19 of");
    CU_ASSERT_PTR_NULL(RUN(remove_pin, "y"));
    ASSERT_ERROR(edit.error, MUX_ERROR_INPUT, "y is still used, on line 13 of");
}

static void a_move_changes_only_the_place(void)
{
    g_auto(Edit) edit = open_text(flow);
    MuxPath path = { .address = 0x48 };
    expect(&edit, RUN(move_device, "main", &path), "0x49", "0x48");
    path.address = 0x40;
    expect(&edit, RUN(move_device, "rail", &path), ", via: \"sw:ch0\"", "");
    path.address = 0x70;
    CU_ASSERT_PTR_NULL(RUN(move_device, "main", &path));
    CU_ASSERT(g_str_has_prefix(edit.error->message, "two chips are at 0x70: main and sw\n"));
}

static void what_is_behind_a_switch_moves_with_it(void)
{
    g_auto(Edit) edit = open_text(HEAD "devices:\n  sw: {chip: pca9548a@0x70}\n"
                                       "  r: {chip: ina226, via: \"0x70:ch3\"}\n");
    const MuxPath path = { .address = 0x71 };
    expect(&edit, RUN(move_device, "sw", &path), "@0x70}\n  r: {chip: ina226, via: \"0x70",
           ", address: 0x71}\n  r: {chip: ina226, via: \"sw");
}

static void a_removal_tells_when_a_comment_goes(void)
{
    g_auto(Edit) edit = open_text(flow);
    expect(&edit, RUN(remove_pin, "a"), "  a: {pin: io.p00}\n", "");
    CU_ASSERT_FALSE(edit.loses_comments);
    expect(&edit, RUN(remove_pin, "b"), "  b: {pin: io.p01, active: LOW} # K2\n", "");
    CU_ASSERT(edit.loses_comments);
    g_autofree char *text = RUN(remove_device, "rail");
    ASSERT_HAS(text, "# U1\n  sw:");
    ASSERT_HAS(text, "powers: [main]}");
    CU_ASSERT_FALSE(edit.loses_comments);
}

static void block_style_stays(void)
{
    g_auto(Edit) edit = open_text(block);
    g_autoptr(GHashTable) changed = new_label("v1", "Door #2");
    expect(&edit, RUN(set_labels, "main", changed), "Camera", "\"Door #2\"");
    CU_ASSERT_FALSE(edit.loses_comments);
    g_autoptr(GHashTable) added = new_label("out1", "Wall, left");
    expect(&edit, RUN(set_labels, "main", added), "J1\n", "J1\n            out1: Wall, left\n");
    g_autoptr(GHashTable) removed = new_label("v1", "");
    expect(&edit, RUN(set_labels, "main", removed),
           "        labels:\n            V1: Camera # J1\n", "");
    CU_ASSERT(edit.loses_comments);
    expect(&edit, RUN(set_parameter, "rail", "shunt", "100 mΩ"), "ina226\n",
           "ina226\n        parameters: {shunt: 100 mΩ}\n");
    const char *const rail[] = { "rail", NULL }, *const main_chip[] = { "main", NULL };
    const MuxPinDraft pin = { .name = "power", .place = "C1", .powers = rail, .resets = main_chip };
    expect(&edit, RUN(set_pin, "power", &pin),
           "D5\n        powers:\n        - main\n        - rail",
           "C1\n        powers:\n        - rail\n        resets: [main]");
}

static void a_pin_keeps_the_spelling_of_what_does_not_change(void)
{
    g_auto(Edit) edit = open_text(flow);
    MuxPinDraft pin = { .name = "b", .place = "io.p01", .is_active_low = true, .is_input = true };
    expect(&edit, RUN(set_pin, "b", &pin), "LOW}", "LOW, input: true}");
    pin.place = "d5";
    CU_ASSERT_PTR_NULL(RUN(set_pin, "b", &pin));
    ASSERT_ERROR(edit.error, MUX_ERROR_INPUT, "D5 is used twice");
}

static void an_alias_does_not_follow_a_change(void)
{
    g_auto(Edit) edit = open_text(HEAD "devices:\n"
                                       "  a: &rail {chip: ina226, address: 0x40} # U1\n"
                                       "  b: {<<: *rail, address: 0x41} # U2\n");
    expect(&edit, RUN(set_parameter, "a", "shunt", "0.1"),
           "} # U1\n  b: {<<: *rail, address: 0x41}",
           ", parameters: {shunt: 0.1}} # U1\n  b: {address: 0x41, chip: ina226}");
    CU_ASSERT_FALSE(edit.loses_comments);
    expect(&edit, RUN(rename_device, "b", "c"), "  b:", "  c:");
}

static void a_list_of_devices_becomes_a_file(void)
{
    g_auto(Edit) edit = open_text(flow);
    g_autoptr(GPtrArray) devices = mux_devices_new();
    g_ptr_array_add(devices, new_device(&edit, NULL, "ina226", "0x41"));
    g_ptr_array_add(devices, new_device(&edit, NULL, "pca9548a", "0x70"));
    g_ptr_array_add(devices, new_device(&edit, "ina226", "ina226:shunt=0.1", "0x70:ch2:0x40"));
    MuxDevice *video = new_device(&edit, "video", "mm1630", "0x49");
    g_hash_table_insert(video->labels, g_strdup("v1"), g_strdup("Camera: door"));
    g_ptr_array_add(devices, video);
    g_autoptr(MuxBoard) list = mux_board_new_unnamed(devices, NULL);
    g_autofree char *text = mux_board_format(list, "My #1", PATH);
    ASSERT_TEXT(text, "format: 1\nboard: \"My #1\"\n\ndevices:\n"
                      "  ina226_2: {chip: ina226, address: 0x41}\n"
                      "  pca9548a: {chip: pca9548a, address: 0x70}\n"
                      "  ina226: {chip: ina226, address: 0x40, via: \"pca9548a:ch2\", "
                      "parameters: {shunt: 0.1}}\n"
                      "  video:\n    chip: mm1630\n    address: 0x49\n"
                      "    labels:\n      v1: \"Camera: door\"\n");
    g_auto(Edit) again = open_text(text);
    CU_ASSERT_EQUAL(again.board->devices->len, 4);
}

static void wiring_is_saved_as_it_was_read(void)
{
    g_auto(Edit) edit = open_text(HEAD "speed: 400k\n\n"
                                       "devices:\n"
                                       "  a: {chip: mm1630, address: 0x49}\n"
                                       "  b: {chip: max4397, address: 0x4a}\n\n"
                                       "inputs:\n"
                                       "  i: {to: [a.v1, b.video.vcr], label: \"In, left\"}\n\n"
                                       "outputs:\n"
                                       "  o: {from: b.tv_video}\n\n"
                                       "links:\n"
                                       "  - {from: a.out3, to: b.video.enc}\n");
    g_autofree char *text = mux_board_format(edit.board, "B", PATH);
    ASSERT_TEXT(text, edit.board->text);
}

const CU_TestInfo tests[] = {
    { "a new device is written like the one before", a_new_device_is_written_like_the_one_before },
    { "the first device and pin start their sections",
      the_first_device_and_pin_start_their_sections },
    { "a rename reaches every mention", a_rename_reaches_every_mention },
    { "a move changes only the place", a_move_changes_only_the_place },
    { "what is behind a switch moves with it", what_is_behind_a_switch_moves_with_it },
    { "a removal tells when a comment goes", a_removal_tells_when_a_comment_goes },
    { "block style stays", block_style_stays },
    { "a pin keeps the spelling of what does not change",
      a_pin_keeps_the_spelling_of_what_does_not_change },
    { "an alias does not follow a change", an_alias_does_not_follow_a_change },
    { "a list of devices becomes a file", a_list_of_devices_becomes_a_file },
    { "wiring is saved as it was read", wiring_is_saved_as_it_was_read },
    CU_TEST_INFO_NULL,
};
