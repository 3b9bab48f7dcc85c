/* What a reader tells the window of a file: its choices, and its edges. */
#include "formats/reader.h"
#include "suite.h"

static void count_entry(const MuxEntry *entry, void *count)
{
    ++*(size_t *)count;
}

/* Returns the number of entries. */
static size_t read_sample(const char *name, const MuxReadOptions *options, GError **error)
{
    g_autofree char *path =
        g_build_filename(g_getenv("MUXBENCH_TESTS"), "samples", "recordings", name, NULL);
    size_t count = 0;
    CU_ASSERT(mux_file_looks_like_recording(path));
    mux_log_read(path, options, count_entry, &count, error);
    return count;
}

static void every_offered_name_can_be_chosen(void)
{
    g_auto(MuxFileInfo) info = { 0 };
    CU_ASSERT_EQUAL(read_sample("vcd-two-buses.vcd", &(MuxReadOptions){ .info = &info }, NULL), 3);
    ASSERT_TEXT(info.format_id, "vcd");
    ASSERT_TEXT(info.bus, "av");
    ASSERT_TEXT(info.scl, "av.scl");
    CU_ASSERT_FATAL(info.buses && info.buses->len == 2 && info.channels->len == 4);

    const MuxReadOptions choices[] = {
        { .bus = info.buses->pdata[1] },
        { .scl = info.channels->pdata[2], .sda = info.channels->pdata[3] },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        g_auto(MuxFileInfo) other = { 0 };
        MuxReadOptions options = choices[i];
        options.info = &other;
        CU_ASSERT(read_sample("vcd-two-buses.vcd", &options, NULL) > 0);
        ASSERT_TEXT(other.sda, "eeprom.sda");
    }
}

static void a_failure_still_offers_the_choices(void)
{
    g_autofree char *path = suite_path("writes.txt");
    CU_ASSERT(g_file_set_contents(path, "i2c-1: Address write: 4A\n", -1, NULL));
    g_auto(MuxFileInfo) info = { 0 };
    g_autoptr(GError) error = NULL;
    size_t count = 0;
    mux_log_read(path, &(MuxReadOptions){ .info = &info }, count_entry, &count, &error);
    ASSERT_ERROR(error, MUX_ERROR_INPUT, "7-bit or 8-bit");
    CU_ASSERT(info.has_address_choice && info.address_bits == 0 && count == 0);

    mux_file_info_clear(&info);
    g_clear_error(&error);
    read_sample("scope-rigol.csv", &(MuxReadOptions){ .scl = "CH3", .info = &info }, &error);
    ASSERT_ERROR(error, MUX_ERROR_INPUT, "CH3");
    CU_ASSERT(info.channels && info.channels->len == 2);
}

static void edges_are_as_they_were_sampled(void)
{
    g_auto(MuxFileInfo) info = { 0 };
    const MuxReadOptions options = { .info = &info, .wants_edges = true };
    read_sample("glitch-scl-rise-20ns.vcd", &options, NULL);
    CU_ASSERT_FATAL(info.edges && info.edges->len > 6);
    const MuxMeasuredEdge *spike = &g_array_index(info.edges, MuxMeasuredEdge, 5);
    CU_ASSERT(spike->time_ns == 30020 && spike->scl == MUX_LEVEL_LOW);
    CU_ASSERT_EQUAL(info.spikes, 103); /* eleven bytes, three STOPs and a repeated START */

    mux_file_info_clear(&info);
    read_sample("scope-rigol.csv", &options, NULL);
    CU_ASSERT_EQUAL(g_array_index(info.edges, MuxMeasuredEdge, 0).time_ns, -20000);

    mux_file_info_clear(&info);
    read_sample("stuck-scl.vcd", &options, NULL);
    CU_ASSERT_EQUAL(info.edges_end_ns, 200199000);
}

const CU_TestInfo tests[] = {
    { "every offered name can be chosen", every_offered_name_can_be_chosen },
    { "a failure still offers the choices", a_failure_still_offers_the_choices },
    { "edges are as they were sampled", edges_are_as_they_were_sampled },
    CU_TEST_INFO_NULL,
};
