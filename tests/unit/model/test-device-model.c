/* The marks that the window draws, and the signals that make it redraw. */
#include "chip/catalog.h"
#include "chip/route.h"
#include "model/device-model.h"
#include "suite.h"

static const MuxChip *find_chip(const char *id)
{
    static MuxCatalog *catalog;
    catalog = catalog ? catalog : mux_catalog_load();
    return mux_catalog_find(catalog, id, NULL);
}

static MuxPatch *parse_patch(const MuxChip *chip, const char *settings)
{
    MuxPatch *patch = mux_patch_new(chip);
    g_auto(GStrv) words = g_strsplit(settings, " ", -1);
    for (char **word = words; *word; word++)
        CU_ASSERT_TRUE(mux_patch_parse(patch, *word, NULL));
    return patch;
}

/* At power-on, as known from `source`. */
static MuxDevice *new_device(const char *id, MuxSource source)
{
    MuxDevice *device = mux_device_new(NULL, find_chip(id), &(MuxPath){ .address = 0x4a });
    mux_state_free(device->state);
    device->state = mux_state_new(device->chip, source);
    return device;
}

static void put(MuxDevice *device, unsigned number, uint32_t value, MuxSource source)
{
    mux_state_set_register(device->state, (size_t)mux_chip_find_register(device->chip, 0, number),
                           value, source);
}

static void set_patches(MuxDeviceModel *model, const char *pending, const char *failed)
{
    const MuxChip *chip = mux_device_model_get_device(model)->chip;
    g_autoptr(MuxPatch) first = parse_patch(chip, pending), second = parse_patch(chip, failed);
    mux_device_model_set_patches(model, first, second);
}

static const char *mark(MuxDeviceModel *model, const char *route, const char *input)
{
    const MuxField *field =
        mux_chip_find_field(mux_device_model_get_shown_device(model)->chip, route, NULL);
    return mux_mark_get_name(mux_device_model_get_crosspoint_mark(
        model, mux_route_parse_crosspoint(field, input, NULL)));
}

static void count(int *counter)
{
    ++*counter;
}

static void only_the_new_input_is_pending_or_failed(void)
{
    g_autoptr(MuxDevice) device = new_device("max4397", MUX_SOURCE_SENT);
    g_autoptr(MuxDeviceModel) model = mux_device_model_new(device);
    set_patches(model, "tv_video=enc vcr_video=mute", "tv_audio=vcr");
    ASSERT_TEXT(mark(model, "tv_video", "enc"), "pending");
    ASSERT_TEXT(mark(model, "tv_video", "mute"), "sent");
    ASSERT_TEXT(mark(model, "vcr_video", "mute"), "sent");
    ASSERT_TEXT(mark(model, "tv_audio", "vcr"), "failed");
    CU_ASSERT_EQUAL(mux_device_model_get_register_mark(model, 1), MUX_MARK_FAILED);
    CU_ASSERT_EQUAL(mux_device_model_get_register_mark(model, 2), MUX_MARK_PENDING);
    CU_ASSERT_EQUAL(mux_device_model_get_register_mark(model, 4), MUX_MARK_SENT);
}

static void a_row_of_several_inputs_marks_what_breaks_too(void)
{
    g_autoptr(MuxDevice) device = new_device("pca9548a", MUX_SOURCE_POWER_ON);
    put(device, 0, 0x0c, MUX_SOURCE_READ);
    g_autoptr(MuxDeviceModel) model = mux_device_model_new(device);
    set_patches(model, "bus-=ch2 bus+=ch6", "");
    ASSERT_TEXT(mark(model, "bus", "ch2"), "pending");
    ASSERT_TEXT(mark(model, "bus", "ch3"), "read back");
    ASSERT_TEXT(mark(model, "bus", "ch6"), "pending");
}

static void a_route_that_waits_for_its_commit_is_not_made(void)
{
    g_autoptr(MuxDevice) device = new_device("adn4604", MUX_SOURCE_SENT);
    put(device, 0xb0, 0x00, MUX_SOURCE_READ);
    put(device, 0x90, 0x05, MUX_SOURCE_SENT);
    g_autoptr(MuxDeviceModel) model = mux_device_model_new(device);
    ASSERT_TEXT(mark(model, "out0", "in5"), "not committed");
    ASSERT_TEXT(mark(model, "out0", "in0"), "read back");
    ASSERT_TEXT(mark(model, "out1", "in0"), "read back");
}

static void the_usual_source_is_no_exception(void)
{
    g_autoptr(MuxDevice) device = new_device("max4397", MUX_SOURCE_REMEMBERED);
    put(device, 0x06, 0x18, MUX_SOURCE_SENT);
    g_autoptr(MuxDeviceModel) model = mux_device_model_new(device);
    CU_ASSERT_EQUAL(mux_device_model_get_most_common_value_source(model), MUX_SOURCE_REMEMBERED);
    CU_ASSERT_FALSE(mux_device_model_should_draw_source_icon(model, MUX_MARK_ASSUMED));
    CU_ASSERT_TRUE(mux_device_model_should_draw_source_icon(model, MUX_MARK_SENT));
}

static void the_past_has_nothing_of_the_present(void)
{
    g_autoptr(MuxDevice) past = new_device("max4397", MUX_SOURCE_SENT);
    put(past, 0x0e, 0xc0, MUX_SOURCE_READ);
    g_autoptr(MuxDevice) now = mux_device_copy(past);
    put(now, 0x0e, 0x40, MUX_SOURCE_READ);
    g_autoptr(MuxDeviceModel) model = mux_device_model_new(past);
    const MuxBit thermal = mux_chip_find_status_field(now->chip, "thermal", NULL)->bits[0];
    const MuxBit supply = mux_chip_find_status_field(now->chip, "supply", NULL)->bits[0];
    mux_device_model_set_editable(model, true);
    mux_device_model_set_device(model, now);
    mux_device_model_set_problem(model, "no answer");
    set_patches(model, "tv_video=enc", "");
    CU_ASSERT_TRUE(mux_device_model_get_change_time(model, thermal) > 0);
    CU_ASSERT_EQUAL(mux_device_model_get_change_time(model, supply), 0);

    mux_device_model_show_past_state(model, past, "at 12:00");
    CU_ASSERT_FALSE(mux_device_model_is_editable(model));
    CU_ASSERT_PTR_NULL(mux_device_model_get_problem(model));
    CU_ASSERT_EQUAL(mux_device_model_get_change_time(model, thermal), 0);
    ASSERT_TEXT(mark(model, "tv_video", "enc"), "sent");
    CU_ASSERT_PTR_EQUAL(mux_device_model_get_device(model), now);
    mux_device_model_show_past_state(model, NULL, NULL);
    ASSERT_TEXT(mark(model, "tv_video", "enc"), "pending");
}

static void it_signals_only_real_changes(void)
{
    g_autoptr(MuxDevice) device = new_device("max4397", MUX_SOURCE_SENT);
    g_autoptr(MuxDevice) same = mux_device_copy(device), named = mux_device_copy(device);
    g_autoptr(MuxDevice) other = new_device("mm1630", MUX_SOURCE_SENT);
    g_autoptr(MuxDeviceModel) model = mux_device_model_new(device);
    int changes = 0, layouts = 0;
    g_signal_connect_swapped(model, "changed", G_CALLBACK(count), &changes);
    g_signal_connect_swapped(model, "layout-changed", G_CALLBACK(count), &layouts);
    mux_device_model_set_device(model, same);
    set_patches(model, "", "");
    CU_ASSERT_EQUAL(changes, 0);
    set_patches(model, "tv_video=enc", "");
    set_patches(model, "tv_video=enc", "");
    CU_ASSERT_TRUE(changes == 1 && layouts == 0);
    g_hash_table_unref(named->labels);
    named->labels = mux_labels_new();
    g_hash_table_insert(named->labels, g_strdup("enc"), g_strdup("Set-top box"));
    mux_device_model_set_device(model, named);
    CU_ASSERT_TRUE(changes == 2 && layouts == 1);
    mux_device_model_set_device(model, other);
    CU_ASSERT_PTR_EQUAL(mux_device_model_get_expected_state(model), other->state);
}

const CU_TestInfo tests[] = {
    { "only the new input is pending or failed", only_the_new_input_is_pending_or_failed },
    { "a row of several inputs marks what breaks too",
      a_row_of_several_inputs_marks_what_breaks_too },
    { "a route that waits for its commit is not made",
      a_route_that_waits_for_its_commit_is_not_made },
    { "the usual source is no exception", the_usual_source_is_no_exception },
    { "the past has nothing of the present", the_past_has_nothing_of_the_present },
    { "it signals only real changes", it_signals_only_real_changes },
    CU_TEST_INFO_NULL,
};
