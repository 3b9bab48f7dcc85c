#include "matrix/matrix.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "matrix/grid.h"

#define GAP 6
#define USUAL_ROOM 440 /* until the window has been laid out */

/* From the roomiest on. The first that takes no more than its share of the height is used, or else
 * the lowest. */
static const struct {
    MuxDensity density;
    int percent;
} styles[] = {
    { { false, 64, 44 }, 55 }, { { false, 44, 36 }, 62 }, { { false, 32, 30 }, 80 },
    { { true, 38, 38 }, 65 },  { { true, 30, 32 }, 85 },  { { true, 26, 28 }, 0 },
};

struct _MuxMatrix {
    GtkWidget parent;
    GtkAdjustment *across, *down;
    GtkWidget *bars;
    int room; /* the height in view */
    guint room_source;
};

G_DEFINE_FINAL_TYPE(MuxMatrix, mux_matrix, GTK_TYPE_WIDGET)

typedef struct {
    GtkWidget *end; /* the first block of the next line */
    int width, height;
} Line;

static Line break_line(GtkWidget *first, MuxDensity density, int width)
{
    Line line = { first, -GAP, 0 };
    for (; line.end; line.end = gtk_widget_get_next_sibling(line.end)) {
        int block_width, block_height;
        mux_grid_get_size(MUX_GRID(line.end), density, &block_width, &block_height);
        if (line.end != first && line.width + GAP + block_width > width)
            break;
        line.width += GAP + block_width;
        line.height = MAX(line.height, block_height);
    }
    return line;
}

/* The widest line, and the height of all. */
static Line flow(GtkWidget *matrix, MuxDensity density, int width)
{
    Line all = { gtk_widget_get_first_child(matrix), 0, 0 };
    while (all.end) {
        const Line line = break_line(all.end, density, width);
        all = (Line){ line.end, MAX(all.width, line.width),
                      all.height + line.height + (line.end ? GAP : 0) };
    }
    return all;
}

static MuxDensity get_density(GtkWidget *matrix, size_t style)
{
    const MuxDensity usual = styles[style].density;
    return (MuxDensity){ usual.slanted, mux_paint_grow(matrix, usual.column),
                         mux_paint_grow(matrix, usual.row) };
}

static MuxDensity choose_density(MuxMatrix *matrix, int width)
{
    GtkWidget *widget = GTK_WIDGET(matrix);
    size_t best = G_N_ELEMENTS(styles) - 1;
    int lowest = G_MAXINT;
    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++) {
        const Line all = flow(widget, get_density(widget, i), width);
        if (all.width > width)
            continue;
        if (all.height * 100 <= matrix->room * styles[i].percent)
            return get_density(widget, i);
        best = all.height < lowest ? i : best;
        lowest = MIN(lowest, all.height);
    }
    return get_density(widget, best);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const MuxDensity tightest = get_density(widget, G_N_ELEMENTS(styles) - 1);
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *minimum = flow(widget, tightest, 0).width;
    else if (for_size < 0)
        *minimum = 0;
    else
        *minimum = flow(widget, choose_density(MUX_MATRIX(widget), for_size), for_size).height;
    *natural = *minimum;
}

/* The blocks of a line share its spare width, so that the cards make straight edges. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxMatrix *matrix = MUX_MATRIX(widget);
    const MuxDensity density = choose_density(matrix, width);
    const int scrolled_x = (int)gtk_adjustment_get_value(matrix->across) - MUX_MATRIX_MARGIN;
    const int scrolled_y = (int)gtk_adjustment_get_value(matrix->down);
    int y = 0;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;) {
        const Line line = break_line(child, density, width);
        for (int x = 0; child != line.end;) {
            GtkWidget *next = gtk_widget_get_next_sibling(child);
            int least, ignored;
            mux_grid_get_size(MUX_GRID(child), density, &least, &ignored);
            const int share = least + least * MAX(width - line.width, 0) / line.width;
            const GtkAllocation box = { x, y, next == line.end ? MAX(width - x, least) : share,
                                        line.height };
            mux_grid_arrange(MUX_GRID(child), density, MAX(scrolled_x - x, 0),
                             MAX(scrolled_y - y, 0));
            gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
            gtk_widget_size_allocate(child, &box, -1);
            x += box.width + GAP;
            child = next;
        }
        y += line.height + GAP;
    }
}

/* A bar that comes and goes does not count, or it would move the crosspoints. */
static int get_room(const MuxMatrix *matrix)
{
    return (int)gtk_adjustment_get_page_size(matrix->down) + gtk_widget_get_height(matrix->bars);
}

static gboolean take_room(void *data)
{
    MuxMatrix *matrix = data;
    matrix->room_source = 0;
    if (matrix->room != get_room(matrix))
        gtk_widget_queue_resize(GTK_WIDGET(matrix));
    matrix->room = get_room(matrix);
    return G_SOURCE_REMOVE;
}

/* It changes during layout, when no new size may be asked for. */
static void on_room_changed(MuxMatrix *matrix)
{
    if (!matrix->room_source)
        matrix->room_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, take_room, matrix, NULL);
}

void mux_matrix_update(MuxMatrix *matrix)
{
    GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(matrix));
    for (; child; child = gtk_widget_get_next_sibling(child))
        mux_grid_update(MUX_GRID(child));
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&MUX_MATRIX(object)->room_source, g_source_remove);
    mux_widget_clear(GTK_WIDGET(object));
    G_OBJECT_CLASS(mux_matrix_parent_class)->dispose(object);
}

static void mux_matrix_class_init(MuxMatrixClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->get_request_mode = get_request_mode;
    widget->measure = measure;
    widget->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_matrix_init(MuxMatrix *matrix)
{
    mux_widget_set_name(GTK_WIDGET(matrix), "Matrix");
}

static bool has_routes(const MuxChip *chip, const MuxBlock *block)
{
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block == block)
            return true;
    return false;
}

GtkWidget *mux_matrix_new(MuxSession *session, GtkScrolledWindow *scroller, GtkWidget *bars)
{
    MuxMatrix *matrix = g_object_new(MUX_TYPE_MATRIX, NULL);
    matrix->across = gtk_scrolled_window_get_hadjustment(scroller);
    matrix->down = gtk_scrolled_window_get_vadjustment(scroller);
    matrix->bars = bars;
    matrix->room = get_room(matrix) ? get_room(matrix) : USUAL_ROOM;
    const GCallback reallocate = G_CALLBACK(gtk_widget_queue_allocate);
    g_signal_connect_object(matrix->across, "value-changed", reallocate, matrix, G_CONNECT_SWAPPED);
    g_signal_connect_object(matrix->down, "value-changed", reallocate, matrix, G_CONNECT_SWAPPED);
    g_signal_connect_object(matrix->down, "notify::page-size", G_CALLBACK(on_room_changed), matrix,
                            G_CONNECT_SWAPPED);
    const MuxChip *chip = mux_session_get_view(session)->device.chip;
    for (size_t i = 0; i < chip->n_blocks; i++)
        if (has_routes(chip, &chip->blocks[i]))
            gtk_widget_set_parent(mux_grid_new(session, &chip->blocks[i]), GTK_WIDGET(matrix));
    return GTK_WIDGET(matrix);
}
