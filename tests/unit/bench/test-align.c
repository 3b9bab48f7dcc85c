/* The alignment of two recordings, against the plain table of edit distances. */
#include "suite.h"

#include "bench/compare/align.h"

#define SEED 20
#define ROUNDS 1500

static GArray *new_list(void)
{
    return g_array_sized_new(FALSE, FALSE, sizeof(uint64_t), 1);
}

static MuxSymbols get_symbols(const GArray *list)
{
    return (MuxSymbols){ .symbols = &g_array_index(list, uint64_t, 0), .count = list->len };
}

static uint64_t invent_symbol(GRand *rand, int n_kinds)
{
    const uint64_t kind = (uint64_t)g_rand_int_range(rand, 0, n_kinds);
    return kind << 8 | kind % 3;
}

static GArray *invent_list(GRand *rand, int count, int n_kinds)
{
    GArray *list = new_list();
    for (int i = 0; i < count; i++) {
        const uint64_t symbol = invent_symbol(rand, n_kinds);
        g_array_append_val(list, symbol);
    }
    return list;
}

static bool is_one_family(uint64_t a, uint64_t b)
{
    return !((a ^ b) & MUX_SYMBOL_FAMILY);
}

/* Checks that the edits turn `from` into `to`, and returns how many change something. */
static size_t align_and_count(MuxSymbols from, MuxSymbols to, bool *is_fewest)
{
    g_autoptr(GByteArray) edits = mux_align(from, to, is_fewest, NULL);
    size_t x = 0, y = 0, count = 0;
    bool is_valid = true;
    for (guint i = 0; is_valid && i < edits->len; i++) {
        const MuxEdit edit = edits->data[i];
        x += edit != MUX_EDIT_INSERT;
        y += edit != MUX_EDIT_DELETE;
        count += edit != MUX_EDIT_KEEP;
        is_valid = x <= from.count && y <= to.count;
        if (is_valid && edit == MUX_EDIT_KEEP)
            is_valid = from.symbols[x - 1] == to.symbols[y - 1];
        if (is_valid && edit == MUX_EDIT_REPLACE)
            is_valid = from.symbols[x - 1] != to.symbols[y - 1] &&
                       is_one_family(from.symbols[x - 1], to.symbols[y - 1]);
    }
    CU_ASSERT(is_valid && x == from.count && y == to.count);
    return count;
}

static size_t find_distance(MuxSymbols from, MuxSymbols to)
{
    const size_t width = to.count + 1;
    g_autofree size_t *table = g_new0(size_t, (from.count + 1) * width);
    for (size_t x = 0; x <= from.count; x++) {
        for (size_t y = 0; y <= to.count; y++) {
            size_t best = x + y;
            if (x && y) {
                const uint64_t a = from.symbols[x - 1], b = to.symbols[y - 1];
                best = MIN(table[(x - 1) * width + y], table[x * width + y - 1]) + 1;
                if (is_one_family(a, b))
                    best = MIN(best, table[(x - 1) * width + y - 1] + (a != b));
            }
            table[x * width + y] = best;
        }
    }
    return table[from.count * width + to.count];
}

static void edit_at_random(GRand *rand, GArray *list, int n_kinds)
{
    const guint at = (guint)g_rand_int_range(rand, 0, (int)list->len + 1);
    const uint64_t symbol = invent_symbol(rand, n_kinds);
    if (at < list->len && g_rand_boolean(rand))
        g_array_remove_index(list, at);
    if (g_rand_boolean(rand))
        g_array_insert_val(list, at, symbol);
}

static void fewest_edits(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    for (int round = 0; round < ROUNDS; round++) {
        const int n_kinds = g_rand_int_range(rand, 1, 12);
        g_autoptr(GArray) from = invent_list(rand, g_rand_int_range(rand, 0, 40), n_kinds);
        g_autoptr(GArray) to = round % 2
                                   ? g_array_append_vals(new_list(), from->data, from->len)
                                   : invent_list(rand, g_rand_int_range(rand, 0, 40), n_kinds);
        for (int n = g_rand_int_range(rand, 0, 6); n > 0; n--)
            edit_at_random(rand, to, n_kinds);
        bool is_fewest = false;
        CU_ASSERT_EQUAL(align_and_count(get_symbols(from), get_symbols(to), &is_fewest),
                        find_distance(get_symbols(from), get_symbols(to)));
        CU_ASSERT(is_fewest);
    }
}

static void long_insertions(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    g_autoptr(GArray) from = invent_list(rand, 20000, 500);
    g_autoptr(GArray) extra = invent_list(rand, MUX_ALIGN_EXACT_EDITS + 500, 500);
    g_autoptr(GArray) to = g_array_copy(from);
    g_array_insert_vals(to, 15000, extra->data, extra->len);
    g_array_insert_vals(to, 5000, extra->data, extra->len);
    bool is_fewest = true;
    const size_t count = align_and_count(get_symbols(from), get_symbols(to), &is_fewest);
    CU_ASSERT_EQUAL(count, 2 * (size_t)extra->len);
    CU_ASSERT_FALSE(is_fewest);
}

static void unrelated_lists(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    g_autoptr(GArray) from = invent_list(rand, 3000, 1000000);
    g_autoptr(GArray) to = invent_list(rand, 3500, 1000000);
    bool is_fewest = true;
    CU_ASSERT(align_and_count(get_symbols(from), get_symbols(to), &is_fewest) >= 3490);
    CU_ASSERT_FALSE(is_fewest);
}

const CU_TestInfo tests[] = {
    { "random lists are aligned with the fewest edits", fewest_edits },
    { "insertions beyond the search's limit are found at anchors", long_insertions },
    { "lists with nothing in common get valid edits", unrelated_lists },
    CU_TEST_INFO_NULL,
};
