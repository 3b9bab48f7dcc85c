/* What must hold in the picture of any board, on seeded random boards and on a few known ones. */
#include "../suite.h"

#include "board/layout.h"

#include <stdlib.h>

#define N_SEEDS 150
#define N_PORTS 16    /* on each side of the chip that these boards use */
#define LEAST_SPACE 7 /* between two wires that run side by side */

typedef struct {
    int left, top, right, bottom;
    const MuxBoxPort *source;
} Segment;

static MuxCatalog *catalog;

/* The loader is left out, so that links may also run backwards. */
static MuxBoard *new_board(int n_chips)
{
    if (!catalog)
        catalog = mux_catalog_load();
    const MuxChip *chip = mux_catalog_find(catalog, "adn4604", NULL);
    MuxBoard *board = mux_board_new();
    for (int i = 0; i < n_chips; i++) {
        g_autofree char *name = g_strdup_printf("u%d", i);
        const MuxPath path = { .address = (uint8_t)(0x10 + i) };
        g_autoptr(MuxDevice) device = mux_device_new(name, chip, &path);
        mux_board_add_device(board, device);
    }
    return board;
}

static MuxChipInput get_input(const MuxBoard *board, int chip, int port)
{
    const MuxBoardDevice *device = board->devices->pdata[chip];
    return (MuxChipInput){ .device = device,
                           .input = &device->device->chip->blocks[0].inputs[port] };
}

static MuxChipOutput get_output(const MuxBoard *board, int chip, int port)
{
    const MuxBoardDevice *device = board->devices->pdata[chip];
    g_autofree char *id = g_strdup_printf("out%d", port);
    return (MuxChipOutput){ .device = device,
                            .route = mux_chip_find_field(device->device->chip, id, NULL) };
}

static MuxBoardInput *add_input(MuxBoard *board, MuxChipInput to)
{
    MuxBoardInput *input = g_new(MuxBoardInput, 1);
    *input = (MuxBoardInput){ .name = g_strdup_printf("in%u", board->inputs->len),
                              .label = g_strnfill(1 + board->inputs->len * 7 % 40, 'W'),
                              .to = g_array_new(FALSE, FALSE, sizeof(MuxChipInput)) };
    g_array_append_val(input->to, to);
    g_ptr_array_add(board->inputs, input);
    return input;
}

static void add_output(MuxBoard *board, MuxChipOutput from)
{
    MuxBoardOutput *output = g_new(MuxBoardOutput, 1);
    *output = (MuxBoardOutput){ .name = g_strdup_printf("out%u", board->outputs->len),
                                .label = g_strdup("Out"),
                                .from = from };
    g_ptr_array_add(board->outputs, output);
}

static void add_link(MuxBoard *board, MuxChipOutput from, MuxChipInput to)
{
    const MuxBoardLink link = { .from = from, .to = to };
    g_ptr_array_add(board->links, g_memdup2(&link, sizeof link));
}

static MuxBoard *new_random_board(uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const int n_chips = g_rand_int_range(random, 1, 13);
    const int n_ports = g_rand_int_range(random, 1, 7);
    const bool links_run_backwards = seed % 3 == 0;
    MuxBoard *board = new_board(n_chips);
    MuxBoardInput *last_input = NULL;
    for (int chip = 0; chip < n_chips; chip++) {
        for (int port = 0; port < n_ports; port++) {
            const MuxChipInput to = get_input(board, chip, port);
            const int n_feeders = links_run_backwards ? n_chips : chip;
            const int choice = g_rand_int_range(random, 0, 8);
            if (choice < 3 && n_feeders > 0) {
                const int feeder = g_rand_int_range(random, 0, n_feeders);
                add_link(board, get_output(board, feeder, g_rand_int_range(random, 0, n_ports)),
                         to);
            } else if (choice == 3 && last_input) {
                g_array_append_val(last_input->to, to);
            } else if (choice == 4) {
                last_input = add_input(board, to);
            }
            if (g_rand_int_range(random, 0, 5) == 0)
                add_output(board, get_output(board, chip, g_rand_int_range(random, 0, n_ports)));
        }
    }
    return board;
}

/* Three stages of `size` chips. Each chip has `n_links` links to each chip of the next stage. */
static MuxBoard *new_three_stages(int size, int n_links)
{
    MuxBoard *board = new_board(3 * size);
    for (int chip = 0; chip < size; chip++) {
        for (int port = 0; port < size * n_links; port++) {
            add_input(board, get_input(board, chip, port));
            add_output(board, get_output(board, 2 * size + chip, port));
            for (int stage = 0; stage < 2; stage++)
                add_link(board, get_output(board, stage * size + chip, port),
                         get_input(board, (stage + 1) * size + port / n_links,
                                   chip * n_links + port % n_links));
        }
    }
    return board;
}

static bool is_same_point(MuxPoint a, MuxPoint b)
{
    return a.x == b.x && a.y == b.y;
}

static bool is_level(const Segment *segment)
{
    return segment->top == segment->bottom;
}

static GArray *list_segments(const MuxLayout *layout)
{
    GArray *segments = g_array_new(FALSE, FALSE, sizeof(Segment));
    for (guint w = 0; w < layout->wires->len; w++) {
        const MuxWire *wire = layout->wires->pdata[w];
        const MuxPoint *points = &g_array_index(wire->points, MuxPoint, 0);
        CU_ASSERT(is_same_point(points[0], wire->from->at));
        CU_ASSERT(is_same_point(points[wire->points->len - 1], wire->to->at));
        for (guint i = 1; i < wire->points->len; i++) {
            const MuxPoint a = points[i - 1], b = points[i];
            CU_ASSERT((a.x == b.x) != (a.y == b.y));
            const Segment segment = { .left = MIN(a.x, b.x),
                                      .top = MIN(a.y, b.y),
                                      .right = MAX(a.x, b.x),
                                      .bottom = MAX(a.y, b.y),
                                      .source = wire->from };
            g_array_append_val(segments, segment);
        }
    }
    return segments;
}

static bool enters(const Segment *area, const MuxBox *box)
{
    return area->right > box->x && area->left < box->x + box->width && area->bottom >= box->y &&
           area->top <= box->y + box->height;
}

static void check_ports(const MuxBox *box)
{
    for (guint p = 0; p < box->ports->len; p++) {
        const MuxBoxPort *port = box->ports->pdata[p];
        CU_ASSERT_EQUAL(port->at.x, box->x + (port->is_source ? box->width : 0));
        CU_ASSERT(port->at.y > box->y + (box->device ? MUX_LAYOUT_HEADER : 0));
        CU_ASSERT(port->at.y < box->y + box->height);
        for (guint q = 0; q < p; q++) {
            const MuxBoxPort *other = box->ports->pdata[q];
            CU_ASSERT(other->is_source != port->is_source ||
                      abs(other->at.y - port->at.y) >= MUX_LAYOUT_PITCH);
        }
    }
    CU_ASSERT(box->inputs_width + box->outputs_width < box->width);
}

static void check_boxes(const MuxLayout *layout, const GArray *segments)
{
    for (guint b = 0; b < layout->boxes->len; b++) {
        const MuxBox *box = layout->boxes->pdata[b];
        const Segment area = { .left = box->x,
                               .top = box->y,
                               .right = box->x + box->width,
                               .bottom = box->y + box->height };
        CU_ASSERT(area.left >= 0 && area.right <= layout->width);
        CU_ASSERT(area.top >= 0 && area.bottom <= layout->height);
        for (guint other = 0; other < b; other++)
            CU_ASSERT_FALSE(enters(&area, layout->boxes->pdata[other]));
        for (guint s = 0; s < segments->len; s++)
            CU_ASSERT_FALSE(enters(&g_array_index(segments, Segment, s), box));
        check_ports(box);
    }
}

/* Wires of two signals may only cross at a right angle. Returns the number of such crossings. */
static int check_signals_stay_apart(const MuxLayout *layout, const GArray *segments)
{
    int n_crossings = 0;
    for (guint i = 0; i < segments->len; i++) {
        const Segment *a = &g_array_index(segments, Segment, i);
        CU_ASSERT(a->top >= 0 && a->bottom <= layout->height);
        for (guint k = 0; k < i; k++) {
            const Segment *b = &g_array_index(segments, Segment, k);
            const int across = MAX(a->left - b->right, b->left - a->right);
            const int down = MAX(a->top - b->bottom, b->top - a->bottom);
            if (a->source == b->source || MAX(across, down) >= LEAST_SPACE)
                continue;
            CU_ASSERT(is_level(a) != is_level(b) && MAX(across, down) <= -LEAST_SPACE);
            n_crossings++;
        }
    }
    return n_crossings;
}

static int count_ways(const GArray *segments, const MuxBoxPort *source, MuxPoint point)
{
    bool left = false, right = false, up = false, down = false;
    for (guint i = 0; i < segments->len; i++) {
        const Segment *at = &g_array_index(segments, Segment, i);
        const bool is_on_it = point.x >= at->left && point.x <= at->right && point.y >= at->top &&
                              point.y <= at->bottom;
        if (at->source != source || !is_on_it)
            continue;
        left |= at->left < point.x;
        right |= at->right > point.x;
        up |= at->top < point.y;
        down |= at->bottom > point.y;
    }
    return left + right + up + down;
}

/* There is a dot where a signal goes three or four ways, and nowhere else. */
static void check_dots(const MuxLayout *layout, const GArray *segments)
{
    g_autoptr(GHashTable) branches = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint w = 0; w < layout->wires->len; w++) {
        const MuxWire *wire = layout->wires->pdata[w];
        for (guint i = 0; i < wire->points->len; i++) {
            const MuxPoint corner = g_array_index(wire->points, MuxPoint, i);
            if (count_ways(segments, wire->from, corner) >= 3)
                g_hash_table_add(branches, g_strdup_printf("%d,%d", corner.x, corner.y));
        }
    }
    CU_ASSERT_EQUAL(layout->dots->len, g_hash_table_size(branches));
    for (guint i = 0; i < layout->dots->len; i++) {
        const MuxPoint dot = g_array_index(layout->dots, MuxPoint, i);
        g_autofree char *place = g_strdup_printf("%d,%d", dot.x, dot.y);
        CU_ASSERT(g_hash_table_remove(branches, place));
    }
}

/* Returns the number of crossings. */
static int check_board(MuxBoard *board)
{
    g_autoptr(MuxLayout) layout = mux_layout_new(board);
    guint n_wires = board->links->len + board->outputs->len;
    for (guint i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        n_wires += input->to->len;
    }
    CU_ASSERT_EQUAL(layout->wires->len, n_wires);
    CU_ASSERT_EQUAL(layout->boxes->len,
                    board->devices->len + board->inputs->len + board->outputs->len);
    g_autoptr(GArray) segments = list_segments(layout);
    check_boxes(layout, segments);
    check_dots(layout, segments);
    return check_signals_stay_apart(layout, segments);
}

static void test_random_boards(void)
{
    for (uint32_t seed = 1; seed <= N_SEEDS; seed++) {
        g_autoptr(MuxBoard) board = new_random_board(seed);
        const unsigned n_failures = CU_get_number_of_failures();
        check_board(board);
        if (CU_get_number_of_failures() > n_failures) {
            g_printerr("the board of seed %u fails\n", seed);
            return;
        }
    }
}

static void test_three_stages(void)
{
    for (int size = 2; size <= 4; size++) {
        for (int n_links = 1; n_links <= N_PORTS / 4; n_links++) {
            g_autoptr(MuxBoard) board = new_three_stages(size, n_links);
            check_board(board);
        }
    }
}

static void test_no_wires(void)
{
    for (int n_chips = 0; n_chips <= 20; n_chips += 10) {
        g_autoptr(MuxBoard) board = new_board(n_chips);
        CU_ASSERT_EQUAL(check_board(board), 0);
    }
}

static void test_tangled_tree_has_no_crossing(void)
{
    g_autoptr(MuxBoard) board = new_board(5);
    for (int port = 0; port < 2; port++) {
        for (int chip = 0; chip < 4; chip++)
            add_input(board, get_input(board, chip, port));
    }
    for (int chip = 0; chip < 4; chip++)
        add_link(board, get_output(board, chip, 0), get_input(board, 4, chip * 3 % 4));
    add_output(board, get_output(board, 4, 1));
    add_output(board, get_output(board, 4, 0));
    CU_ASSERT_EQUAL(check_board(board), 0);
}

static void test_chain_is_straight(void)
{
    g_autoptr(MuxBoard) board = new_board(4);
    add_input(board, get_input(board, 3, 0));
    for (int chip = 3; chip > 0; chip--)
        add_link(board, get_output(board, chip, 0), get_input(board, chip - 1, 0));
    add_output(board, get_output(board, 0, 0));
    g_autoptr(MuxLayout) layout = mux_layout_new(board);
    for (guint i = 0; i < layout->wires->len; i++) {
        const MuxWire *wire = layout->wires->pdata[i];
        CU_ASSERT_EQUAL(wire->points->len, 2);
        CU_ASSERT(wire->from->at.x < wire->to->at.x);
    }
}

static void test_long_text_is_cut(void)
{
    g_autofree char *whole = mux_font_shorten_text_to_width(MUX_FONT_SMALL, "a\tb", 100);
    ASSERT_TEXT(whole, "a b");
    g_autofree char *cut =
        mux_font_shorten_text_to_width(MUX_FONT_SMALL, "Überwachungskamera am Eingang", 100);
    CU_ASSERT(g_str_has_prefix(cut, "Überwach") && g_str_has_suffix(cut, "…"));
    CU_ASSERT(mux_font_measure_text_width(MUX_FONT_SMALL, cut) <= 100);
}

const CU_TestInfo tests[] = {
    { "random boards", test_random_boards },
    { "three stages", test_three_stages },
    { "no wires", test_no_wires },
    { "a tangled tree has no crossing", test_tangled_tree_has_no_crossing },
    { "a chain is straight", test_chain_is_straight },
    { "long text is cut", test_long_text_is_cut },
    CU_TEST_INFO_NULL,
};
