#include "chip/catalog.h"
#include "chip/state.h"
#include "suite.h"

#define N_STEPS 200

static char *print(const MuxState *state)
{
    GString *text = g_string_new(NULL);
    mux_state_print(state, text);
    return g_string_free(text, FALSE);
}

static void change_at_random(MuxState *state, GRand *random)
{
    const size_t index = g_rand_int(random) % mux_state_get_chip(state)->n_registers;
    const MuxSource source = g_rand_int(random) % (MUX_SOURCE_READ + 1);
    const uint32_t choice = g_rand_int(random) % 20;
    if (choice == 0)
        mux_state_lower_register_certainty(state, source);
    else if (choice == 1)
        mux_state_forget_status(state);
    else
        mux_state_set_register(state, index, choice % 2 ? g_rand_int(random) : 0, source);
}

static void check_stream(const MuxChip *chip, GRand *random)
{
    g_autoptr(MuxState) sent = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autoptr(MuxState) received = mux_state_copy(sent);
    size_t n_short = 0;
    for (size_t step = 0; step < N_STEPS; step++) {
        g_autoptr(MuxState) earlier = mux_state_copy(sent);
        g_autoptr(MuxState) received_earlier = received;
        change_at_random(sent, random);
        g_autofree char *whole = print(sent);
        g_autoptr(GString) changes = g_string_new(NULL);
        const bool is_short = mux_state_print_changes(sent, earlier, changes);
        n_short += is_short;
        received = is_short ? mux_state_parse_changes(received_earlier, changes->str, NULL)
                            : mux_state_parse(chip, whole, NULL);
        g_autofree char *arrived = print(received);
        ASSERT_TEXT(arrived, whole);
    }
    CU_ASSERT(n_short > N_STEPS / 2);
}

static void a_stream_of_changes_gives_each_state(void)
{
    MuxCatalog *catalog = mux_catalog_load();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) chips = mux_catalog_list(catalog);
    CU_ASSERT(chips->len > 0);
    for (size_t i = 0; i < chips->len; i++) {
        const MuxChip *chip = chips->pdata[i];
        if (!chip->memory)
            check_stream(chip, random);
    }
    check_stream(mux_catalog_find(catalog, "registers-16x8", NULL), random);
    mux_catalog_free(catalog);
}

const CU_TestInfo tests[] = {
    { "a stream of changes gives each state", a_stream_of_changes_gives_each_state },
    CU_TEST_INFO_NULL,
};
