/* Random changes to sets that are copied from each other, checked against plain arrays. */
#include "chip/cells.h"
#include "suite.h"

#define N_SETS 3
#define N_PLACES 8
#define N_STEPS 3000

typedef struct {
    MuxCells cells;
    uint32_t values[N_PLACES]; /* what it should hold at each place; 0 for no cell */
} Set;

/* The places lie in close pairs, from the first register to the last. */
static uint16_t get_index(size_t place, size_t n_registers)
{
    return (uint16_t)(place / 2 * (n_registers - 2) / (N_PLACES / 2 - 1) + place % 2);
}

static void check_set(const Set *set, size_t n_registers)
{
    size_t n_expected = 0;
    for (size_t place = 0; place < N_PLACES; place++) {
        const MuxRegisterCell *cell = mux_cells_get(&set->cells, get_index(place, n_registers));
        CU_ASSERT_EQUAL(cell ? cell->value : 0, set->values[place]);
        n_expected += set->values[place] != 0;
    }
    size_t n_visited = 0;
    int previous = -1;
    MUX_FOR_EACH_CELL (cell, &set->cells) {
        CU_ASSERT(cell.index > previous);
        previous = cell.index;
        n_visited++;
    }
    CU_ASSERT_EQUAL(n_visited, n_expected);
}

static void change_at_random(Set *set, size_t n_registers, GRand *random)
{
    const size_t place = g_rand_int(random) % N_PLACES;
    const MuxRegisterCell cell = { .value = g_rand_int(random) % 3,
                                   .index = get_index(place, n_registers) };
    set->values[place] = cell.value;
    if (cell.value)
        mux_cells_set(&set->cells, cell);
    else
        mux_cells_remove(&set->cells, cell.index);
}

static void check_size(size_t n_registers)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Set sets[N_SETS];
    for (size_t i = 0; i < N_SETS; i++)
        sets[i] = (Set){ .cells = mux_cells_new(n_registers) };
    for (size_t step = 0; step < N_STEPS; step++) {
        Set *set = &sets[step % N_SETS];
        const Set *other = &sets[(step + 1) % N_SETS];
        if (g_rand_int(random) % 4) {
            change_at_random(set, n_registers, random);
        } else {
            mux_cells_clear(&set->cells);
            *set = *other;
            set->cells = mux_cells_copy(&other->cells);
        }
        for (size_t i = 0; i < N_SETS; i++) {
            check_set(&sets[i], n_registers);
            CU_ASSERT_EQUAL(mux_cells_equal(&set->cells, &sets[i].cells),
                            memcmp(set->values, sets[i].values, sizeof set->values) == 0);
        }
    }
    for (size_t i = 0; i < N_SETS; i++)
        mux_cells_clear(&sets[i].cells);
}

static void copies_are_independent_at_every_size(void)
{
    const size_t sizes[] = { 8, 16, 17, 256, 257, 4096, 65536 };
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
        check_size(sizes[i]);
}

const CU_TestInfo tests[] = {
    { "copies are independent at every size", copies_are_independent_at_every_size },
    CU_TEST_INFO_NULL,
};
