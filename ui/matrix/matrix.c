#include "matrix/matrix.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "matrix/cell.h"
#include "matrix/output.h"

#define MARGIN 12
#define MIN_COLUMN 20
#define GAIN_COLUMN 72
#define MAX_COLUMN 168
#define MIN_ROW 22
#define USUAL_ROW 30
#define MAX_ROW 56
/* In a block with at least this many crosspoints, the row and the column under the pointer are
 * highlighted. In a large block it is easy to lose them. */
#define MIN_CROSSHAIR_PLACES 48

typedef struct {
    GtkWidget *title, *inputs;
    size_t first_row, n_rows, n_columns;
    int heading_height;
} Block;

typedef struct {
    size_t block;
    GtkWidget *name, *output;
    GtkWidget **cells; /* one cell for each input; NULL if the route cannot select that input */
} Row;

typedef struct {
    int names, column, outputs; /* widths */
    int row, gap, settings;     /* heights */
    int width, height;          /* the size of the whole grid */
} Sizes;

struct _MuxMatrix {
    MuxScrollable parent;
    Block *blocks;
    Row *rows;
    size_t n_blocks, n_rows, n_columns;
    bool has_gains;
    int natural_height;
    GtkWidget *settings;
    Sizes sizes;
    GtkWidget *pointed; /* the crosspoint under the crosshair, or NULL */
    GtkWidget *cursor;  /* the crosspoint that last had the focus */
    bool reveals_focus;
};

G_DEFINE_FINAL_TYPE(MuxMatrix, mux_matrix, MUX_TYPE_SCROLLABLE)

static size_t count_columns(const MuxMatrix *matrix, const Row *row)
{
    return matrix->blocks[row->block].n_columns;
}

/* Returns the on/off switch widget at the end of the row, or NULL. Only the rows of a chip's matrix
 * have one. */
static GtkWidget *get_output_switch_of_row(const Row *row)
{
    return MUX_IS_OUTPUT(row->output) ? mux_output_get_switch(MUX_OUTPUT(row->output)) : NULL;
}

/* Layout */

static void compute_column_widths(const MuxMatrix *matrix, int width, Sizes *sizes)
{
    int least_output = 0, natural_output = 0, level = matrix->has_gains ? GAIN_COLUMN : 0;
    for (const Row *row = matrix->rows; row < matrix->rows + matrix->n_rows; row++) {
        const Block *block = &matrix->blocks[row->block];
        int least, natural;
        gtk_widget_measure(row->output, GTK_ORIENTATION_HORIZONTAL, -1, &least, &natural, NULL,
                           NULL);
        least_output = MAX(least_output, least);
        natural_output = MAX(natural_output, natural);
        const int name = mux_widget_measure(row->name, GTK_ORIENTATION_HORIZONTAL, -1);
        const int title = mux_widget_measure(block->title, GTK_ORIENTATION_HORIZONTAL, -1);
        sizes->names = MAX(sizes->names, MAX(name, title));
        level = MAX(level, mux_inputs_get_width_for_horizontal_headings(MUX_INPUTS(block->inputs)));
    }
    /* Make the last column, with the output switches, narrower if that helps: the headings may then
     * stay horizontal, or the crosspoints square. */
    const int count = MAX((int)matrix->n_columns, 1), room = width - sizes->names;
    const int roomy = (room - natural_output) / count, tight = (room - least_output) / count;
    const int column = MAX(roomy, tight >= level ? level : MIN(tight, USUAL_ROW));
    sizes->column = CLAMP(column, mux_paint_scale_for_font(GTK_WIDGET(matrix), MIN_COLUMN),
                          MAX(MAX_COLUMN, level));
    sizes->outputs = MAX(room - count * sizes->column, least_output);
    sizes->width = matrix->n_rows ? sizes->names + count * sizes->column + sizes->outputs : width;
}

/* Lays out the headings of all blocks. Returns the height of the matrix without its rows. */
static int lay_out_headings_and_get_height(MuxMatrix *matrix, Sizes *sizes, bool roomy)
{
    int height = 0;
    sizes->gap = roomy ? 12 : 3;
    for (Block *block = matrix->blocks; block < matrix->blocks + matrix->n_blocks; block++) {
        const int inputs = mux_inputs_lay_out_headings_and_get_height(MUX_INPUTS(block->inputs),
                                                                      sizes->column, roomy);
        const int title = mux_widget_measure(block->title, GTK_ORIENTATION_VERTICAL, -1);
        block->heading_height = MAX(inputs, title);
        height += block->heading_height + sizes->gap;
    }
    return height;
}

/* Chooses the height of the rows for the available `height`. The first aim is to show all
 * crosspoints without scrolling. If the settings below them fit too, the rows share the height that
 * is left. */
static void compute_row_heights(MuxMatrix *matrix, int height, Sizes *sizes)
{
    const int count = MAX((int)matrix->n_rows, 1);
    const int least = mux_paint_scale_for_font(GTK_WIDGET(matrix), MIN_ROW);
    int headings = lay_out_headings_and_get_height(matrix, sizes, true);
    if (headings + count * (least + 2) > height)
        headings = lay_out_headings_and_get_height(matrix, sizes, false);
    const int alone = (height - headings) / count,
              shared = (height - headings - sizes->settings) / count;
    const int most = CLAMP(sizes->column * 4 / 3, USUAL_ROW, MAX_ROW);
    sizes->row = MAX(least, shared >= least + 4 ? MIN(shared, most) : MIN(alone, USUAL_ROW));
    sizes->height = headings + (int)matrix->n_rows * sizes->row;
}

/* Places the children. `left` and `top` are the scroll position. The row names and the column
 * headings always stay in view. */
static void place_children(const MuxMatrix *matrix, int left, int top)
{
    const Sizes *sizes = &matrix->sizes;
    const int x = sizes->names - left, grid = (int)matrix->n_columns * sizes->column;
    int y = -top;
    for (const Block *block = matrix->blocks; block < matrix->blocks + matrix->n_blocks; block++) {
        const int heading_y = CLAMP(0, y, y + (int)block->n_rows * sizes->row);
        mux_widget_place(block->inputs, x, heading_y, grid + sizes->outputs, block->heading_height);
        mux_widget_place(block->title, 0, heading_y, sizes->names, block->heading_height);
        y += block->heading_height;
        for (size_t r = 0; r < block->n_rows; r++, y += sizes->row) {
            const Row *row = &matrix->rows[block->first_row + r];
            mux_widget_place(row->name, 0, y, sizes->names, sizes->row);
            for (int i = 0; i < (int)block->n_columns; i++)
                if (row->cells[i])
                    mux_widget_place(row->cells[i], x + i * sizes->column, y, sizes->column,
                                     sizes->row);
            mux_widget_place(row->output, x + grid, y, sizes->outputs, sizes->row);
        }
        y += sizes->gap;
    }
    mux_widget_place(matrix->settings, 0, y, gtk_widget_get_width(GTK_WIDGET(matrix)),
                     sizes->settings);
}

/* Returns the row that contains `widget`, or NULL, and sets `column`. The row's on/off switch
 * counts as the column after the last input. */
static const Row *find_row_and_column_of_widget(const MuxMatrix *matrix, GtkWidget *widget,
                                                int *column)
{
    if (!widget)
        return NULL;
    for (const Row *row = matrix->rows; row < matrix->rows + matrix->n_rows; row++) {
        for (*column = 0; *column < (int)count_columns(matrix, row); ++*column)
            if (row->cells[*column] == widget)
                return row;
        if (row->output == widget)
            return row;
    }
    return NULL;
}

static GtkAdjustment *get_adjustment(MuxMatrix *matrix, GtkOrientation orientation)
{
    return mux_scrollable_get_adjustment(MUX_SCROLLABLE(matrix), orientation);
}

static void scroll_to(GtkAdjustment *adjustment, float start, float end)
{
    const double at = gtk_adjustment_get_value(adjustment);
    gtk_adjustment_clamp_page(adjustment, at + start, at + end);
}

static void scroll_to_focused_widget(MuxMatrix *matrix)
{
    GtkWidget *widget = GTK_WIDGET(matrix);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));
    graphene_rect_t box;
    if (!focus || !gtk_widget_is_ancestor(focus, widget) ||
        !gtk_widget_compute_bounds(focus, widget, &box))
        return;
    int column;
    const Row *row =
        find_row_and_column_of_widget(matrix, gtk_widget_get_focus_child(widget), &column);
    const int above = row ? matrix->blocks[row->block].heading_height + 1 : MARGIN;
    if (row)
        scroll_to(get_adjustment(matrix, GTK_ORIENTATION_HORIZONTAL),
                  box.origin.x - (float)matrix->sizes.names - 1, box.origin.x + box.size.width + 1);
    scroll_to(get_adjustment(matrix, GTK_ORIENTATION_VERTICAL), box.origin.y - (float)above,
              box.origin.y + box.size.height + 1);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL)
        *natural = MUX_MATRIX(widget)->natural_height;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxMatrix *matrix = MUX_MATRIX(widget);
    MuxScrollable *scrollable = MUX_SCROLLABLE(widget);
    Sizes *sizes = &matrix->sizes;
    *sizes = (Sizes){ .settings =
                          mux_widget_measure(matrix->settings, GTK_ORIENTATION_VERTICAL, width) };
    compute_column_widths(matrix, width, sizes);
    compute_row_heights(matrix, height, sizes);
    for (bool again = true; again;) {
        place_children(
            matrix,
            mux_scrollable_configure(scrollable, GTK_ORIENTATION_HORIZONTAL, sizes->width, width),
            mux_scrollable_configure(scrollable, GTK_ORIENTATION_VERTICAL,
                                     sizes->height + sizes->settings, height));
        /* Scroll to the focused cell here, during layout, and not at each key press, because
         * several keys may be pressed between two frames. */
        again = matrix->reveals_focus;
        matrix->reveals_focus = false;
        if (again)
            scroll_to_focused_widget(matrix);
    }
}

bool mux_matrix_is_scrolled_to_settings(MuxMatrix *matrix)
{
    g_return_val_if_fail(MUX_IS_MATRIX(matrix), false);
    GtkAdjustment *down = get_adjustment(matrix, GTK_ORIENTATION_VERTICAL);
    const double end = gtk_adjustment_get_upper(down) - gtk_adjustment_get_page_size(down);
    return end > 0 && gtk_adjustment_get_value(down) >= MIN(matrix->sizes.height, end);
}

void mux_matrix_toggle_scroll_to_settings(MuxMatrix *matrix)
{
    g_return_if_fail(MUX_IS_MATRIX(matrix));
    gtk_adjustment_set_value(get_adjustment(matrix, GTK_ORIENTATION_VERTICAL),
                             mux_matrix_is_scrolled_to_settings(matrix) ? 0 : matrix->sizes.height);
}

/* Tints the row and the column of the crosspoint that is pointed at. */
static void highlight_pointed_row_and_column(const MuxMatrix *matrix, GtkWidget *widget,
                                             GtkSnapshot *snapshot)
{
    int column;
    const Row *row = find_row_and_column_of_widget(matrix, matrix->pointed, &column);
    const Block *block = row ? &matrix->blocks[row->block] : NULL;
    if (!block || block->n_rows * block->n_columns < MIN_CROSSHAIR_PLACES)
        return;
    const Sizes *sizes = &matrix->sizes;
    GtkAllocation first_end;
    gtk_widget_get_allocation(matrix->rows[block->first_row].output, &first_end);
    const int left = first_end.x - (int)matrix->n_columns * sizes->column, top = first_end.y;
    const int row_in_block = (int)(row - &matrix->rows[block->first_row]);
    GdkRGBA tint = mux_paint_get_color(widget, "accent_bg_color");
    tint.alpha = 0.16F;
    mux_paint_fill(snapshot, &tint, left, top + row_in_block * sizes->row,
                   (int)matrix->n_columns * sizes->column, sizes->row);
    mux_paint_fill(snapshot, &tint, left + column * sizes->column, top, sizes->column,
                   (int)block->n_rows * sizes->row);
}

/* Draws the matrix. Where a row has no crosspoints, it draws a thin line along the row, to guide
 * the eye. */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxMatrix *matrix = MUX_MATRIX(widget);
    const Sizes *sizes = &matrix->sizes;
    const GdkRGBA faint = mux_paint_get_text_color(widget, 0.1F);
    highlight_pointed_row_and_column(matrix, widget, snapshot);
    for (const Row *row = matrix->rows; row < matrix->rows + matrix->n_rows; row++) {
        GtkAllocation end;
        gtk_widget_get_allocation(row->output, &end);
        for (size_t i = 0; i < matrix->n_columns; i++)
            if (i >= count_columns(matrix, row) || !row->cells[i])
                mux_paint_fill(snapshot, &faint,
                               end.x - (int)(matrix->n_columns - i) * sizes->column,
                               end.y + sizes->row / 2, sizes->column, 1);
    }
    GTK_WIDGET_CLASS(mux_matrix_parent_class)->snapshot(widget, snapshot);
}

/* The keyboard */

static void on_focus_moved(MuxMatrix *matrix)
{
    GtkWidget *child = gtk_widget_get_focus_child(GTK_WIDGET(matrix));
    if (!child)
        return;
    matrix->cursor = MUX_IS_CELL(child) ? child : matrix->cursor;
    /* Scroll to the focused widget only if the keyboard moved the focus. After a click, the clicked
     * cell must stay under the pointer. */
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(child));
    matrix->reveals_focus = !(gtk_widget_get_state_flags(focus) & GTK_STATE_FLAG_PRELIGHT);
    if (matrix->reveals_focus)
        gtk_widget_queue_allocate(GTK_WIDGET(matrix));
}

/* Searches the row for a control, starting at `column` and moving by `step` (1 or -1). Returns NULL
 * if there is none. */
static GtkWidget *find_next_control_in_row(const MuxMatrix *matrix, const Row *row, int column,
                                           int step)
{
    const int count = (int)count_columns(matrix, row);
    for (; column >= 0 && column < count; column += step)
        if (row->cells[column])
            return row->cells[column];
    return column == count && step > 0 ? get_output_switch_of_row(row) : NULL;
}

static GtkWidget *find_nearest_control(const MuxMatrix *matrix, const Row *row, int column)
{
    column = MIN(column, (int)count_columns(matrix, row) - 1);
    GtkWidget *before = find_next_control_in_row(matrix, row, column, -1);
    return before ? before : find_next_control_in_row(matrix, row, column, 1);
}

static GtkWidget *find_focus_target_in_row(const MuxMatrix *matrix, const Row *row, GtkWidget *from,
                                           int column)
{
    GtkWidget *toggle = MUX_IS_OUTPUT(from) ? get_output_switch_of_row(row) : NULL;
    return toggle ? toggle : find_nearest_control(matrix, row, column);
}

/* Returns whether `key` is a key that moves the focus. If so, it sets `to` to the control to move
 * to, or to NULL at the edge of the matrix. */
static bool find_control_for_key(MuxMatrix *matrix, guint key, GtkWidget *from, const Row *row,
                                 int column, GtkWidget **to)
{
    switch (key) {
    case GDK_KEY_Left:
        *to = find_next_control_in_row(matrix, row, column - 1, -1);
        return true;
    case GDK_KEY_Right:
        *to = find_next_control_in_row(matrix, row, column + 1, 1);
        return true;
    case GDK_KEY_Home:
        *to = find_nearest_control(matrix, row, 0);
        return true;
    case GDK_KEY_End:
        *to = find_nearest_control(matrix, row, G_MAXINT);
        return true;
    case GDK_KEY_Up:
        *to = row > matrix->rows ? find_focus_target_in_row(matrix, row - 1, from, column) : NULL;
        return true;
    case GDK_KEY_Down:
        *to = row + 1 < matrix->rows + matrix->n_rows
                  ? find_focus_target_in_row(matrix, row + 1, from, column)
                  : NULL;
        return true;
    default:
        return false;
    }
}

static gboolean on_key(MuxMatrix *matrix, guint key, guint code, GdkModifierType modifiers)
{
    GtkWidget *from = gtk_widget_get_focus_child(GTK_WIDGET(matrix)), *to = NULL;
    int column;
    const Row *row = find_row_and_column_of_widget(matrix, from, &column);
    if (!row || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    const bool activates = key == GDK_KEY_space || key == GDK_KEY_Return;
    if (activates && modifiers & GDK_SHIFT_MASK && MUX_IS_CELL(from)) {
        mux_cell_make_route_and_unblock(MUX_CELL(from));
        return TRUE;
    }
    if (!find_control_for_key(matrix, key, from, row, column, &to))
        return FALSE;
    if (to)
        gtk_widget_grab_focus(to);
    return TRUE;
}

/* Returns the crosspoint that should get the focus. The first time, that is a crosspoint which is
 * already on, so that an accidental key press changes nothing. */
static GtkWidget *get_crosspoint_to_focus(const MuxMatrix *matrix)
{
    for (size_t i = 0; i < count_columns(matrix, matrix->rows); i++) {
        if (matrix->cursor)
            break;
        if (matrix->rows->cells[i] && gtk_widget_has_css_class(matrix->rows->cells[i], "made"))
            return matrix->rows->cells[i];
    }
    return matrix->cursor ? matrix->cursor : find_nearest_control(matrix, matrix->rows, 0);
}

/* Handles the Tab key. Tab stops at one crosspoint, then at the on/off switch of its row, and then
 * at each setting. */
static gboolean focus(GtkWidget *widget, GtkDirectionType direction)
{
    MuxMatrix *matrix = MUX_MATRIX(widget);
    GtkWidget *from = gtk_widget_get_focus_child(widget);
    const bool back = direction == GTK_DIR_TAB_BACKWARD || direction == GTK_DIR_UP;
    int column;
    const Row *row = find_row_and_column_of_widget(matrix, from, &column);
    if (row && back)
        return MUX_IS_OUTPUT(from) &&
               gtk_widget_grab_focus(find_nearest_control(matrix, row, column));
    GtkWidget *toggle = row ? get_output_switch_of_row(row) : NULL;
    if (toggle && !MUX_IS_OUTPUT(from))
        return gtk_widget_grab_focus(toggle);
    if ((from || back || !matrix->n_rows) && gtk_widget_child_focus(matrix->settings, direction))
        return TRUE;
    return (!from || back) && matrix->n_rows &&
           gtk_widget_grab_focus(get_crosspoint_to_focus(matrix));
}

/* The pointer */

static void on_pressed(MuxMatrix *matrix, int presses, double x, double y, GtkGesture *gesture)
{
    GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(matrix), x, y, GTK_PICK_DEFAULT);
    if (!MUX_IS_CELL(picked) ||
        !(gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) &
          GDK_SHIFT_MASK))
        return;
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus(picked);
    mux_cell_make_route_and_unblock(MUX_CELL(picked));
}

static void highlight_headings(MuxMatrix *matrix, bool on)
{
    int column;
    const Row *row = find_row_and_column_of_widget(matrix, matrix->pointed, &column);
    if (!row)
        return;
    mux_widget_set_class(row->name, "accent", on);
    mux_inputs_highlight(MUX_INPUTS(matrix->blocks[row->block].inputs), on ? column : -1);
}

static void on_cell_hovered(MuxMatrix *matrix, GtkWidget *cell)
{
    const bool pointed = mux_widget_is_hovered_or_focused(cell);
    if (!pointed && cell != matrix->pointed)
        return;
    highlight_headings(matrix, false);
    matrix->pointed = pointed ? cell : NULL;
    highlight_headings(matrix, true);
    gtk_widget_queue_draw(GTK_WIDGET(matrix));
}

/* Building */

static GtkWidget *add_child(MuxMatrix *matrix, GtkWidget *child)
{
    gtk_widget_set_parent(child, GTK_WIDGET(matrix));
    return child;
}

static GtkWidget *add_label(MuxMatrix *matrix, const char *text, const char *classes)
{
    GtkWidget *label = add_child(matrix, mux_label_new(text, classes));
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 40, NULL);
    return label;
}

GtkWidget *mux_matrix_add_row(MuxMatrix *matrix, const char *name, GtkWidget *const *cells,
                              size_t n_cells, GtkWidget *end)
{
    g_return_val_if_fail(MUX_IS_MATRIX(matrix) && name && GTK_IS_WIDGET(end), NULL);
    matrix->rows = g_renew(Row, matrix->rows, matrix->n_rows + 1);
    Row *row = &matrix->rows[matrix->n_rows++];
    *row = (Row){ .block = matrix->n_blocks, .cells = g_new0(GtkWidget *, n_cells) };
    for (size_t i = 0; i < n_cells; i++) {
        if (!cells[i])
            continue;
        row->cells[i] = add_child(matrix, cells[i]);
        mux_widget_on_hover_or_focus_changed(cells[i], G_CALLBACK(on_cell_hovered), matrix);
    }
    row->output = add_child(matrix, end);
    row->name = add_label(matrix, name, "output-name");
    return row->name;
}

/* The order of the children matters, because later children are drawn on top. So row names come
 * after crosspoints, and headings after rows. */
void mux_matrix_group_rows_under_headings(MuxMatrix *matrix, const char *title, MuxInputs *inputs)
{
    g_return_if_fail(MUX_IS_MATRIX(matrix) && title && MUX_IS_INPUTS(inputs));
    const Block *previous = matrix->n_blocks ? &matrix->blocks[matrix->n_blocks - 1] : NULL;
    const size_t first = previous ? previous->first_row + previous->n_rows : 0;
    matrix->blocks = g_renew(Block, matrix->blocks, matrix->n_blocks + 1);
    Block *own = &matrix->blocks[matrix->n_blocks++];
    *own = (Block){ .first_row = first,
                    .n_rows = matrix->n_rows - first,
                    .n_columns = mux_inputs_count(inputs) };
    own->inputs = add_child(matrix, GTK_WIDGET(inputs));
    own->title = add_label(matrix, title, "block-title");
    gtk_label_set_yalign(GTK_LABEL(own->title), 1);
    matrix->n_columns = MAX(matrix->n_columns, own->n_columns);
    gtk_widget_insert_before(matrix->settings, GTK_WIDGET(matrix), NULL);
}

void mux_matrix_set_natural_height(MuxMatrix *matrix, int height)
{
    g_return_if_fail(MUX_IS_MATRIX(matrix));
    matrix->natural_height = height;
    gtk_widget_queue_resize(GTK_WIDGET(matrix));
}

void mux_matrix_make_room_for_gains(MuxMatrix *matrix)
{
    g_return_if_fail(MUX_IS_MATRIX(matrix));
    matrix->has_gains = true;
}

static void root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(mux_matrix_parent_class)->root(widget);
    g_signal_connect_object(gtk_widget_get_root(widget), "notify::focus-widget",
                            G_CALLBACK(on_focus_moved), widget, G_CONNECT_SWAPPED);
}

static void finalize(GObject *object)
{
    MuxMatrix *matrix = MUX_MATRIX(object);
    for (size_t i = 0; i < matrix->n_rows; i++)
        g_free(matrix->rows[i].cells);
    g_free(matrix->rows);
    g_free(matrix->blocks);
    G_OBJECT_CLASS(mux_matrix_parent_class)->finalize(object);
}

static void mux_matrix_class_init(MuxMatrixClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->measure = measure;
    widget->size_allocate = size_allocate;
    widget->snapshot = snapshot;
    widget->focus = focus;
    widget->root = root;
    gtk_widget_class_set_css_name(widget, "matrix");
}

static void mux_matrix_init(MuxMatrix *matrix)
{
    GtkWidget *widget = GTK_WIDGET(matrix);
    mux_widget_set_accessible_name(widget, "Matrix");
    gtk_event_controller_set_propagation_phase(
        mux_widget_connect_controller(widget, gtk_event_controller_key_new(), "key-pressed",
                                      G_CALLBACK(on_key), matrix),
        GTK_PHASE_CAPTURE);
    gtk_event_controller_set_propagation_phase(
        mux_widget_connect_controller(widget, gtk_gesture_click_new(), "pressed",
                                      G_CALLBACK(on_pressed), matrix),
        GTK_PHASE_CAPTURE);
}

MuxMatrix *mux_matrix_new(GtkWidget *settings)
{
    MuxMatrix *matrix = g_object_new(MUX_TYPE_MATRIX, NULL);
    matrix->settings =
        add_child(matrix, settings ? settings : gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    return matrix;
}
