/* Usage: time-routes BOARD N_BUSY N_ROUTES spread|packed N_RUNS
 * Times the search for routes. Each run starts at power-on, gives N_BUSY random outputs an input of
 * their own, and then asks for N_ROUTES more together. "packed" asks for neighbouring outputs,
 * which compete for the links of one chip. It prints a line for each run: the processor time in
 * milliseconds, and "found", "refused" or "gave-up". */
#include "board/load.h"
#include "board/search.h"

#include <stdio.h>
#include <time.h>

static double get_processor_ms(void)
{
    return 1000.0 * (double)clock() / CLOCKS_PER_SEC;
}

/* Returns the items, of which those from `first` on are in a random order. Unref the result. */
static GPtrArray *shuffle(const GPtrArray *items, unsigned first, GRand *random)
{
    GPtrArray *left = g_ptr_array_new();
    for (unsigned i = 0; i < items->len; i++) {
        const int position =
            i < first ? (int)i : g_rand_int_range(random, (int)first, (int)left->len + 1);
        g_ptr_array_insert(left, position, items->pdata[i]);
    }
    return left;
}

static GArray *list_routes(const GPtrArray *outputs, const GPtrArray *inputs, unsigned first,
                           unsigned count)
{
    GArray *routes = g_array_new(FALSE, FALSE, sizeof(MuxBoardRoute));
    for (unsigned i = first; i < first + count; i++) {
        const MuxBoardRoute route = { .output = outputs->pdata[i], .input = inputs->pdata[i] };
        g_array_append_val(routes, route);
    }
    return routes;
}

static void apply(const MuxRoutePlan *plan)
{
    for (size_t i = 0; plan && i < plan->changes->len; i++) {
        const MuxChange *change = plan->changes->pdata[i];
        g_autoptr(MuxState) before = change->device->state;
        change->device->state = mux_patch_get_resulting_state(change->patch, before);
    }
}

static void run(const MuxBoard *board, unsigned n_busy, unsigned n_routes, bool is_packed,
                uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GPtrArray) matched = mux_board_copy_devices_with_states(board, NULL);
    for (size_t i = 0; i < matched->len; i++) {
        MuxDevice *device = matched->pdata[i];
        mux_state_free(device->state);
        device->state = mux_state_new(device->chip, MUX_SOURCE_READ);
    }
    g_autoptr(GPtrArray) outputs = shuffle(board->outputs, is_packed ? n_routes : 0, random);
    g_autoptr(GPtrArray) inputs = shuffle(board->inputs, 0, random);
    for (unsigned i = 0; i < n_busy; i++) {
        g_autoptr(GArray) route = list_routes(outputs, inputs, n_routes + i, 1);
        g_autoptr(MuxRoutePlan) plan = mux_board_plan_routes(board, matched, route, false, NULL);
        apply(plan);
    }

    g_autoptr(GArray) routes = list_routes(outputs, inputs, 0, n_routes);
    g_autoptr(GError) error = NULL;
    const double start = get_processor_ms();
    g_autoptr(MuxRoutePlan) plan = mux_board_plan_routes(board, matched, routes, false, &error);
    const double time = get_processor_ms() - start;
    const char *outcome = "found";
    if (error)
        outcome = strstr(error->message, "too long") ? "gave-up" : "refused";
    printf("%.3f %s\n", time, outcome);
}

static unsigned parse_count(const char *text)
{
    return (unsigned)g_ascii_strtoull(text, NULL, 10);
}

int main(int argc, char **argv)
{
    if (argc != 6) {
        g_printerr("Usage: time-routes BOARD N_BUSY N_ROUTES spread|packed N_RUNS\n");
        return 2;
    }
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxBoard) board = mux_board_load(argv[1], catalog, &error);
    const unsigned n_busy = parse_count(argv[2]), n_routes = parse_count(argv[3]);
    if (!board || n_busy + n_routes > MIN(board->inputs->len, board->outputs->len)) {
        g_printerr("%s\n", error ? error->message : "The board has too few connectors.");
        return 2;
    }
    for (uint32_t seed = 0; seed < parse_count(argv[5]); seed++)
        run(board, n_busy, n_routes, g_str_equal(argv[4], "packed"), seed);
    return 0;
}
