/* The parts of the bench, each with none of the others around it. */
#include "bench/parts/inventory.h"
#include "bench/parts/traffic.h"
#include "board/switching.h"
#include "suite.h"

static MuxCatalog *get_catalog(void)
{
    static MuxCatalog *catalog;
    if (!catalog)
        catalog = mux_catalog_load();
    return catalog;
}

static MuxPath at(const char *text)
{
    MuxPath path;
    CU_ASSERT(mux_path_parse(text, &path, NULL));
    return path;
}

static const MuxChip *chip(const char *id)
{
    return mux_catalog_find(get_catalog(), id, NULL);
}

static MuxDevice *new_device(const char *id, const char *place)
{
    const MuxPath path = at(place);
    return mux_device_new(NULL, chip(id), &path);
}

/* Returns "0x71=none 0x70=ch2", and takes `chosen`. */
static const char *show_selections(GArray *chosen)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < chosen->len; i++) {
        const MuxSelection *selection = &g_array_index(chosen, MuxSelection, i);
        g_autofree char *where = mux_path_format(&selection->path);
        g_string_append_printf(text, "%s%s=%s", i ? " " : "", where, selection->value->id);
    }
    g_array_unref(chosen);
    return g_intern_string(text->str);
}

static GPtrArray *new_tree(void)
{
    GPtrArray *devices = mux_devices_new();
    const char *const switches[] = { "0x70", "0x70:ch2:0x72", "0x70:ch2:0x73", "0x71" };
    for (size_t i = 0; i < G_N_ELEMENTS(switches); i++)
        g_ptr_array_add(devices, new_device("pca9548a", switches[i]));
    g_ptr_array_add(devices, new_device("mm1630", "0x70:ch1:0x48"));
    g_ptr_array_add(devices, new_device("mm1630", "0x71:ch0:0x48"));
    return devices;
}

static void switching_reaches_only_the_path(void)
{
    g_autoptr(GPtrArray) devices = new_tree();
    g_autoptr(GArray) made = mux_selections_new();
    const MuxSegment root = at("0x48").via, inner = at("0x70:ch2:0x72:ch5:0x48").via;
    ASSERT_TEXT(show_selections(mux_switching_list_selections_for_segment(devices, made, &root,
                                                                          MUX_REACH_SEGMENT)),
                "");
    ASSERT_TEXT(show_selections(mux_switching_list_selections_for_segment(devices, made, &root,
                                                                          MUX_REACH_ALONE)),
                "0x70=none 0x71=none");
    GArray *chosen =
        mux_switching_list_selections_for_segment(devices, made, &inner, MUX_REACH_SEGMENT);
    mux_selections_put(made, g_array_index(chosen, MuxSelection, 1));
    ASSERT_TEXT(show_selections(chosen), "0x71=none 0x70=ch2 0x70:ch2:0x73=none 0x70:ch2:0x72=ch5");
    ASSERT_TEXT(show_selections(mux_switching_list_selections_for_segment(devices, made, &inner,
                                                                          MUX_REACH_SEGMENT)),
                "0x71=none 0x70:ch2:0x73=none 0x70:ch2:0x72=ch5");
}

static const char *prepare_own(const GPtrArray *devices, const char *setting)
{
    const MuxDevice *device = devices->pdata[0];
    g_autoptr(GArray) made = mux_selections_new();
    g_autoptr(MuxPatch) patch = mux_patch_new(device->chip);
    CU_ASSERT(mux_patch_parse(patch, setting, NULL));
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, device->state);
    return show_selections(
        mux_switching_list_selections_needed_first(devices, made, device, after));
}

static void an_own_selection_cuts_off_only_the_same_address(void)
{
    g_autoptr(GPtrArray) devices = new_tree();
    ASSERT_TEXT(prepare_own(devices, "bus=ch1"), "0x71=none");
    ASSERT_TEXT(prepare_own(devices, "bus=ch4,ch5"), "");
}

static bool acknowledge_all(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    for (size_t i = 0; i < count; i++) {
        MuxMessage *message = &txns[i]->messages[0];
        message->address_ack = MUX_ACK_YES;
        memset(message->acks, MUX_ACK_YES, message->length);
        mux_txn_set_outcome_from_acks(txns[i]);
    }
    return true;
}

typedef struct {
    const char *folder;
    GString *seen;
} Watcher;

/* Notes what another program would find in the files at this moment. */
static void on_ran(const MuxTxn *txn, const MuxSegment *via, void *data)
{
    const Watcher *watcher = data;
    g_autoptr(MuxKnowledge) other = mux_knowledge_new(watcher->folder, NULL, NULL);
    mux_knowledge_load(other);
    const MuxPath path = at("0x48");
    const MuxDevice *device = mux_knowledge_get_or_create_device(other, chip("mm1630"), &path);
    const MuxField *out1 = mux_chip_find_field(device->chip, "out1", NULL);
    g_string_append(watcher->seen, mux_source_name(mux_state_get_source(device->state, out1)));
}

static void ignore_entry(const MuxEntry *entry, void *data)
{
}

/* Sends out1=v2 to an MM1630 at 0x48. Returns how it was stored while it was on its way. */
static char *send_route(MuxKnowledge *knowledge, MuxDevice *device, const char *folder)
{
    static const MuxBusClass class = { .run = acknowledge_all };
    MuxBus bus = { .class = &class };
    g_autoptr(GPtrArray) devices = g_ptr_array_new(), batch = mux_batch_new();
    g_ptr_array_add(devices, device);
    g_ptr_array_add(batch, mux_txn_new());
    mux_txn_add(batch->pdata[0], 0x48, false, (const uint8_t[]){ 0x02, 0, 0, 0 }, 4);
    Watcher watcher = { .folder = folder, .seen = g_string_new(NULL) };
    const MuxTraffic traffic = { .bus = &bus,
                                 .knowledge = knowledge,
                                 .devices = devices,
                                 .ran = on_ran,
                                 .log = ignore_entry,
                                 .data = &watcher };
    CU_ASSERT(mux_traffic_run(&traffic, batch, NULL));
    return g_string_free(watcher.seen, FALSE);
}

static const char *show_out1(const MuxDevice *device)
{
    const MuxField *field = mux_chip_find_field(device->chip, "out1", NULL);
    g_autofree char *value = mux_field_format_value(device->state, field);
    g_autofree char *text = g_strdup_printf(
        "%s %s%s", value, mux_source_name(mux_state_get_source(device->state, field)),
        device->may_have_lost_state ? " suspect" : "");
    return g_intern_string(text);
}

static char *make_folder(const char *name)
{
    char *folder = suite_path(name);
    CU_ASSERT_EQUAL(g_mkdir_with_parents(folder, 0700), 0);
    return folder;
}

static void each_event_does_what_the_table_says(void)
{
    const struct {
        MuxEvent event;
        const char *subject, *result;
    } cases[] = {
        { .event = MUX_EVENT_SILENCE, .subject = "0x48", .result = "v2 assumed" },
        { .event = MUX_EVENT_SILENCE, .subject = "0x4a", .result = "v2 sent" },
        { .event = MUX_EVENT_READ_DIFFERED, .subject = "0x4a", .result = "v2 assumed suspect" },
        { .event = MUX_EVENT_STALE_STATUS, .subject = "0x48", .result = "v2 sent" },
        { .event = MUX_EVENT_BUS_FAULT, .subject = "0x4a", .result = "v2 assumed suspect" },
        { .event = MUX_EVENT_LISTENING, .subject = "0x4a", .result = "v2 assumed" },
        { .event = MUX_EVENT_POWER_CYCLE, .subject = "0x4a", .result = "mute assumed" },
    };
    g_autofree char *folder = make_folder(__func__);
    g_autoptr(MuxKnowledge) knowledge = mux_knowledge_new(folder, NULL, NULL);
    const MuxPath path = at("0x48");
    MuxDevice *device = mux_knowledge_get_or_create_device(knowledge, chip("mm1630"), &path);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        CU_ASSERT(mux_knowledge_apply_event(knowledge, MUX_EVENT_POWER_CYCLE, NULL, NULL));
        g_autofree char *on_its_way = send_route(knowledge, device, folder);
        ASSERT_TEXT(on_its_way, "unknown");
        ASSERT_TEXT(show_out1(device), "v2 sent");
        const MuxPath subject = at(cases[i].subject);
        CU_ASSERT(mux_knowledge_apply_event(knowledge, cases[i].event, &subject, NULL));
        ASSERT_TEXT(show_out1(device), cases[i].result);
    }
}

static void a_copy_of_the_knowledge_changes_nothing(void)
{
    g_autofree char *folder = make_folder(__func__);
    g_autoptr(MuxKnowledge) knowledge = mux_knowledge_new(folder, NULL, NULL);
    g_autoptr(MuxKnowledge) copy = mux_knowledge_copy(knowledge);
    const MuxPath path = at("0x48");
    g_autofree char *on_its_way =
        send_route(copy, mux_knowledge_get_or_create_device(copy, chip("mm1630"), &path), folder);
    ASSERT_TEXT(on_its_way, "assumed");
    mux_knowledge_load(knowledge);
    ASSERT_TEXT(show_out1(mux_knowledge_get_or_create_device(knowledge, chip("mm1630"), &path)),
                "mute assumed");
}

static void fail_on_warning(const char *text, void *data)
{
    ASSERT_TEXT(text, "");
}

/* Returns the list as a new program finds it. */
static const char *show_list(const char *folder)
{
    g_autoptr(MuxInventory) inventory =
        mux_inventory_new(get_catalog(), folder, "x", fail_on_warning, NULL);
    g_autoptr(MuxKnowledge) empty = mux_knowledge_new(NULL, NULL, NULL);
    mux_inventory_load(inventory, mux_knowledge_get_files(empty));
    g_autoptr(GArray) no_bus_chips = g_array_new(FALSE, FALSE, sizeof(MuxBusChip));
    const MuxBoard *board = mux_inventory_get_open_or_unnamed_board(inventory, no_bus_chips, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *item = board->devices->pdata[i];
        g_string_append(text, item->device->chip->id);
    }
    return g_intern_string(text->str);
}

static void the_inventory_keeps_the_last_chip_at_a_path(void)
{
    g_autofree char *folder = make_folder(__func__);
    g_autoptr(MuxInventory) inventory =
        mux_inventory_new(get_catalog(), folder, "x", fail_on_warning, NULL);
    g_autoptr(MuxDevice) first = new_device("lv71081e", "0x48");
    g_autoptr(MuxDevice) second = new_device("mm1630", "0x48");
    mux_inventory_add_written_device(inventory, first);
    ASSERT_TEXT(show_list(folder), "lv71081e");
    CU_ASSERT(mux_inventory_add(inventory, second, NULL));
    ASSERT_TEXT(show_list(folder), "mm1630");
    CU_ASSERT(mux_inventory_remove(inventory, "mm1630", &second->path, NULL));
    ASSERT_TEXT(show_list(folder), "");
    mux_inventory_add_written_device(inventory, second);
    ASSERT_TEXT(show_list(folder), "mm1630");
}

const CU_TestInfo tests[] = {
    { "switching reaches only the path", switching_reaches_only_the_path },
    { "an own selection cuts off only the same address",
      an_own_selection_cuts_off_only_the_same_address },
    { "each event does what the table says", each_event_does_what_the_table_says },
    { "a copy of the knowledge changes nothing", a_copy_of_the_knowledge_changes_nothing },
    { "the inventory keeps the last chip at a path", the_inventory_keeps_the_last_chip_at_a_path },
    CU_TEST_INFO_NULL,
};
