/* Finds the fewest edits between two lists with Ukkonen's algorithm, as diff tools do. Its cost
 * grows with the square of the number of edits, so that number is limited. Lists that differ more
 * are first split at anchors. An anchor is a short sequence of symbols that occurs exactly once in
 * each list. Between two anchors, the search runs up to its limit, keeps the alignment that got
 * furthest, and continues from there. There is also a budget for the total work. When that is used
 * up, the limit becomes small, so the remaining time is proportional to the lists' length. */
#include "bench/compare/align.h"

#include <string.h>

/* the maximum number of symbol comparisons that one alignment may make */
#define BUDGET INT64_C(400000000)
/* the cost of one step of the search, in the same unit as the limit on symbol comparisons */
#define DIAGONAL_COST 8
#define QUICK_EDITS 8
#define ANCHOR_LENGTH 4
#define UNREACHED (-1)

typedef struct {
    GByteArray *edits;
    /* The table of Ukkonen's search, an array of int32_t; see the top of this file. A diagonal is
     * the position in `to` minus the position in `from`. For each number of edits n and each
     * diagonal from -n to n, the table has the furthest position in `from` that can be reached. The
     * entries for n edits start at index n * n. */
    GArray *reached;
    int64_t budget;
    GCancellable *cancellable;
} Aligner;

/* A pair of positions: `x` in the list `from`, and `x + diagonal` in the list `to`. */
typedef struct {
    int32_t n_edits, diagonal, x;
} Point;

static MuxSymbols get_symbol_slice(MuxSymbols list, size_t start, size_t end)
{
    return (MuxSymbols){ .symbols = list.symbols + start, .count = end - start };
}

static void add_edits(Aligner *aligner, MuxEdit edit, size_t count)
{
    const guint start = aligner->edits->len;
    g_byte_array_set_size(aligner->edits, start + (guint)count);
    if (count)
        memset(aligner->edits->data + start, (int)edit, count);
}

static int32_t get_furthest_position_on_diagonal(const Aligner *aligner, int32_t n_edits,
                                                 int32_t diagonal)
{
    if (ABS(diagonal) > n_edits)
        return UNREACHED;
    return g_array_index(aligner->reached, int32_t, n_edits * n_edits + n_edits + diagonal);
}

/* Chooses the edit (replace, delete or insert) that gets furthest along the diagonal of `point`,
 * and stores it in `edit`. Returns the position in `from` just after that edit. */
static int32_t choose_edit(const Aligner *aligner, MuxSymbols from, MuxSymbols to, Point point,
                           MuxEdit *edit)
{
    const int32_t n_from = (int32_t)from.count, n_to = (int32_t)to.count;
    const int32_t diagonal = point.diagonal;
    int32_t best = UNREACHED;
    int32_t x = get_furthest_position_on_diagonal(aligner, point.n_edits - 1, diagonal);
    const bool can_replace = x != UNREACHED && x < n_from && x + diagonal < n_to &&
                             !((from.symbols[x] ^ to.symbols[x + diagonal]) & MUX_SYMBOL_FAMILY);
    if (can_replace) {
        best = x + 1;
        *edit = MUX_EDIT_REPLACE;
    }
    x = get_furthest_position_on_diagonal(aligner, point.n_edits - 1, diagonal + 1);
    if (x != UNREACHED && x < n_from && x + 1 > best) {
        best = x + 1;
        *edit = MUX_EDIT_DELETE;
    }
    x = get_furthest_position_on_diagonal(aligner, point.n_edits - 1, diagonal - 1);
    if (x != UNREACHED && x + diagonal <= n_to && x > best) {
        best = x;
        *edit = MUX_EDIT_INSERT;
    }
    return best;
}

/* Searches for an alignment with at most `max_edits` edits. If there is one, it returns the point
 * at the end of both lists. Otherwise it returns the furthest point that it reached. */
static Point search_for_fewest_edits(Aligner *aligner, MuxSymbols from, MuxSymbols to,
                                     int32_t max_edits)
{
    const int32_t n_from = (int32_t)from.count, n_to = (int32_t)to.count;
    Point best = { .n_edits = 0 };
    for (int32_t n = 0; n <= max_edits; n++) {
        if (n > QUICK_EDITS && aligner->budget <= 0)
            break;
        g_array_set_size(aligner->reached, (guint)((n + 1) * (n + 1)));
        for (int32_t diagonal = -n; diagonal <= n; diagonal++) {
            Point point = { .n_edits = n, .diagonal = diagonal };
            MuxEdit edit = MUX_EDIT_KEEP;
            const int32_t start = n ? choose_edit(aligner, from, to, point, &edit) : 0;
            const int32_t end = start == UNREACHED ? UNREACHED : MIN(n_from, n_to - diagonal);
            int32_t x = start;
            while (x < end && from.symbols[x] == to.symbols[x + diagonal])
                x++;
            aligner->budget -= x - start + DIAGONAL_COST;
            g_array_index(aligner->reached, int32_t, n * n + n + diagonal) = point.x = x;
            if (x == n_from && x + diagonal == n_to)
                return point;
            if (x != UNREACHED && 2 * x + diagonal > 2 * best.x + best.diagonal)
                best = point;
        }
        if (g_cancellable_is_cancelled(aligner->cancellable))
            break;
    }
    return best;
}

/* Adds the edits that lead to `point`, which the last search has reached. */
static void add_edits_of_path(Aligner *aligner, MuxSymbols from, MuxSymbols to, Point point)
{
    const guint first = aligner->edits->len;
    while (point.n_edits > 0) {
        MuxEdit edit = MUX_EDIT_KEEP;
        const int32_t start = choose_edit(aligner, from, to, point, &edit);
        add_edits(aligner, MUX_EDIT_KEEP, (size_t)(point.x - start));
        add_edits(aligner, edit, 1);
        point.n_edits--;
        point.diagonal += (edit == MUX_EDIT_DELETE) - (edit == MUX_EDIT_INSERT);
        point.x = get_furthest_position_on_diagonal(aligner, point.n_edits, point.diagonal);
    }
    add_edits(aligner, MUX_EDIT_KEEP, (size_t)point.x);
    uint8_t *edits = aligner->edits->data;
    for (guint low = first, high = aligner->edits->len; low + 1 < high; low++, high--) {
        const uint8_t edit = edits[low];
        edits[low] = edits[high - 1];
        edits[high - 1] = edit;
    }
}

static void align_with_repeated_limited_searches(Aligner *aligner, MuxSymbols from, MuxSymbols to)
{
    while (from.count && to.count && !g_cancellable_is_cancelled(aligner->cancellable)) {
        const Point point = search_for_fewest_edits(aligner, from, to, MUX_ALIGN_EXACT_EDITS);
        add_edits_of_path(aligner, from, to, point);
        const int32_t y = point.x + point.diagonal;
        from = get_symbol_slice(from, (size_t)point.x, from.count);
        to = get_symbol_slice(to, (size_t)y, to.count);
    }
    add_edits(aligner, MUX_EDIT_DELETE, from.count);
    add_edits(aligner, MUX_EDIT_INSERT, to.count);
}

/* A run of ANCHOR_LENGTH symbols, with its start position in each of the two lists. */
typedef struct {
    uint64_t hash;
    /* the position, counted from 1; 0 if the list lacks the run, and REPEATED if it has the run
     * several times */
    int32_t x, y;
} SymbolSequence;

#define REPEATED (-1)

static uint64_t hash_symbol_sequence(const uint64_t *symbols)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < ANCHOR_LENGTH; i++)
        hash = (hash ^ hash >> 29 ^ symbols[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return hash;
}

/* Returns the hash table's slot for the sequence with this hash. The slot is empty if that sequence
 * is not in the table. */
static SymbolSequence *find_hash_table_slot(SymbolSequence *table, size_t size, uint64_t hash)
{
    size_t at = (hash >> 24) % size;
    while (table[at].x && table[at].hash != hash)
        at = (at + 1) % size;
    return &table[at];
}

/* Finds each run of ANCHOR_LENGTH symbols that occurs exactly once in each of the two lists.
 * Returns an array of SymbolSequence, sorted by the position in `from`. In the result, positions
 * count from 0. */
static GArray *list_unique_common_sequences(MuxSymbols from, MuxSymbols to)
{
    const size_t size = 2 * from.count + 1;
    g_autofree SymbolSequence *table = g_new0(SymbolSequence, size);
    for (size_t x = 0; x + ANCHOR_LENGTH <= from.count; x++) {
        const uint64_t hash = hash_symbol_sequence(from.symbols + x);
        SymbolSequence *run = find_hash_table_slot(table, size, hash);
        *run = (SymbolSequence){ .hash = hash, .x = run->x ? REPEATED : (int32_t)x + 1 };
    }
    for (size_t y = 0; y + ANCHOR_LENGTH <= to.count; y++) {
        SymbolSequence *run =
            find_hash_table_slot(table, size, hash_symbol_sequence(to.symbols + y));
        run->y = run->y ? REPEATED : (int32_t)y + 1;
    }
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(SymbolSequence));
    for (size_t x = 0; x + ANCHOR_LENGTH <= from.count; x++) {
        const SymbolSequence *run =
            find_hash_table_slot(table, size, hash_symbol_sequence(from.symbols + x));
        const SymbolSequence unique = { .x = run->x - 1, .y = run->y - 1 };
        if (run->x > 0 && run->y > 0)
            g_array_append_val(runs, unique);
    }
    return runs;
}

/* Returns the longest chain of unique runs (a list of SymbolSequence) that is in the same order in
 * both lists. */
static GArray *list_matching_runs_to_align_on(MuxSymbols from, MuxSymbols to)
{
    g_autoptr(GArray) unique = list_unique_common_sequences(from, to);
    /* A chain is a series of runs that appear in the same order in both lists. Of all chains with n
     * + 1 runs, the best is the one that ends earliest in `to`. chain_ends[n] is the last run of
     * that chain. */
    g_autofree guint *chain_ends = g_new0(guint, unique->len + 1);
    g_autofree guint *previous = g_new0(guint, unique->len + 1);
    guint longest = 0;
    for (guint i = 0; i < unique->len; i++) {
        guint low = 0, high = longest;
        while (low < high) {
            const guint middle = (low + high) / 2;
            if (g_array_index(unique, SymbolSequence, chain_ends[middle]).y <
                g_array_index(unique, SymbolSequence, i).y)
                low = middle + 1;
            else
                high = middle;
        }
        previous[i] = low ? chain_ends[low - 1] : 0;
        chain_ends[low] = i;
        longest = MAX(longest, low + 1);
    }
    GArray *anchors = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(SymbolSequence)), longest);
    for (guint n = longest, i = longest ? chain_ends[longest - 1] : 0; n > 0; n--, i = previous[i])
        g_array_index(anchors, SymbolSequence, n - 1) = g_array_index(unique, SymbolSequence, i);
    return anchors;
}

static void align_between_anchors(Aligner *aligner, MuxSymbols from, MuxSymbols to)
{
    g_autoptr(GArray) anchors = list_matching_runs_to_align_on(from, to);
    size_t x = 0, y = 0;
    for (guint i = 0; i < anchors->len; i++) {
        const SymbolSequence *anchor = &g_array_index(anchors, SymbolSequence, i);
        align_with_repeated_limited_searches(aligner, get_symbol_slice(from, x, (size_t)anchor->x),
                                             get_symbol_slice(to, y, (size_t)anchor->y));
        x = (size_t)anchor->x;
        y = (size_t)anchor->y;
    }
    align_with_repeated_limited_searches(aligner, get_symbol_slice(from, x, from.count),
                                         get_symbol_slice(to, y, to.count));
}

GByteArray *mux_align(MuxSymbols from, MuxSymbols to, bool *is_fewest, GCancellable *cancellable)
{
    g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(int32_t));
    Aligner aligner = { .edits = g_byte_array_new(),
                        .reached = reached,
                        .budget = BUDGET,
                        .cancellable = cancellable };
    /* The equal symbols at the start and at the end are skipped first. One long insertion then
     * needs no search. */
    size_t n_start = 0, n_end = 0;
    const size_t shortest = MIN(from.count, to.count);
    while (n_start < shortest && from.symbols[n_start] == to.symbols[n_start])
        n_start++;
    while (n_start + n_end < shortest &&
           from.symbols[from.count - n_end - 1] == to.symbols[to.count - n_end - 1])
        n_end++;
    from = get_symbol_slice(from, n_start, from.count - n_end);
    to = get_symbol_slice(to, n_start, to.count - n_end);

    add_edits(&aligner, MUX_EDIT_KEEP, n_start);
    *is_fewest = true;
    if (from.count && to.count) {
        const Point point = search_for_fewest_edits(&aligner, from, to, MUX_ALIGN_EXACT_EDITS);
        *is_fewest =
            point.x == (int32_t)from.count && point.x + point.diagonal == (int32_t)to.count;
        aligner.budget = BUDGET / 2;
        if (*is_fewest)
            add_edits_of_path(&aligner, from, to, point);
        else
            align_between_anchors(&aligner, from, to);
    } else {
        align_with_repeated_limited_searches(&aligner, from, to);
    }
    add_edits(&aligner, MUX_EDIT_KEEP, n_end);
    return aligner.edits;
}
