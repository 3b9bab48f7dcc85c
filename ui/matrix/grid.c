#include "matrix/grid.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "matrix/crosspoint.h"
#include "matrix/output.h"
#include "matrix/unblock.h"
#include "matrix/wires.h"

#define PAD_X 6
#define PAD_Y 5
#define LEAD 12 /* between an output's name and the first column: room for the arrow */
#define TAIL 22 /* after the last column: the button that unblocks */
#define MAX_SPARE 72

typedef struct {
    const MuxField *field;
    MuxOutput *output;
    GtkWidget *unblock; /* NULL if nothing can block it */
    GtkWidget **cells;  /* by column; NULL where no route is possible */
    int made, pending;  /* columns, or -1 */
    MuxMark source;
    MuxKind kind;
    bool blocked;
} Row;

struct _MuxGrid {
    GtkWidget parent;
    MuxSession *session;
    const MuxBlock *block;
    MuxInputs *inputs;
    size_t n_rows;
    Row *rows;
    MuxDensity density;
    int hidden_x, hidden_y;
    int side, head; /* the width of the outputs and the height of the inputs */
    int lit_row, lit_column;
};

G_DEFINE_FINAL_TYPE(MuxGrid, mux_grid, GTK_TYPE_WIDGET)

static int find_column(const MuxGrid *grid, const MuxValue *value)
{
    return value && value->input ? (int)(value->input - grid->block->inputs) : -1;
}

static void update_row(MuxGrid *grid, Row *row, const MuxView *view)
{
    MuxRoute route;
    mux_route_trace(row->field, &view->device.state, &route);
    const MuxValue *origin = route.chain[route.length - 1].value;
    const Row old = *row;
    row->made = find_column(grid, route.chain[0].value);
    row->pending = find_column(grid, mux_view_get_pending(view, row->field));
    row->source = mux_source_get_mark(mux_state_get_source(&view->device.state, row->field));
    row->kind = origin && origin->input ? origin->input->kind : MUX_KIND_NONE;
    row->blocked = route.n_blockers > 0;
    if (row->made != old.made || row->pending != old.pending || row->source != old.source ||
        row->kind != old.kind || row->blocked != old.blocked)
        gtk_widget_queue_draw(GTK_WIDGET(grid));

    for (size_t i = 0; i < grid->block->n_inputs; i++) {
        const MuxValue *value = mux_route_find_value(row->field, &grid->block->inputs[i]);
        if (value)
            mux_crosspoint_set(MUX_CROSSPOINT(row->cells[i]),
                               mux_view_mark_crosspoint(view, row->field, value), row->kind);
    }
    mux_output_update(row->output, view, row->field);
    if (row->unblock)
        gtk_widget_set_visible(row->unblock,
                               mux_unblock_button_update(row->unblock) && view->editable);
}

void mux_grid_update(MuxGrid *grid)
{
    for (size_t i = 0; i < grid->n_rows; i++)
        update_row(grid, &grid->rows[i], mux_session_get_view(grid->session));
}

static int get_side(MuxGrid *grid)
{
    int side = 0;
    for (size_t i = 0; i < grid->n_rows; i++)
        side = MAX(side, mux_output_get_width(grid->rows[i].output));
    const int title = mux_inputs_get_title_width(grid->inputs);
    return MAX(side, title - LEAD + 6);
}

void mux_grid_get_size(MuxGrid *grid, MuxDensity density, int *width, int *height)
{
    int columns, overhang, head;
    mux_inputs_get_size(grid->inputs, density, &columns, &overhang, &head);
    for (size_t i = 0; i < grid->n_rows; i++)
        overhang = MAX(overhang, grid->rows[i].unblock ? TAIL : 0);
    *width = 2 * PAD_X + get_side(grid) + LEAD + columns + overhang;
    *height = 2 * PAD_Y + head + (int)grid->n_rows * density.row;
}

void mux_grid_arrange(MuxGrid *grid, MuxDensity density, int hidden_x, int hidden_y)
{
    if (density.slanted == grid->density.slanted && density.column == grid->density.column &&
        density.row == grid->density.row && hidden_x == grid->hidden_x &&
        hidden_y == grid->hidden_y)
        return;
    grid->density = density;
    grid->hidden_x = hidden_x;
    grid->hidden_y = hidden_y;
    gtk_widget_queue_allocate(GTK_WIDGET(grid));
}

static int get_x(MuxGrid *grid, size_t column)
{
    return PAD_X + (mux_inputs_get_edge(grid->inputs, column) +
                    mux_inputs_get_edge(grid->inputs, column + 1)) /
                       2;
}

static int get_y(const MuxGrid *grid, size_t row)
{
    return PAD_Y + grid->head + (int)row * grid->density.row + grid->density.row / 2;
}

static void place(void *child, int x, int y, int width, int height)
{
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(child, &(GtkAllocation){ x, y, width, height }, -1);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxGrid *grid = MUX_GRID(widget);
    const MuxDensity density = grid->density;
    const size_t n_columns = grid->block->n_inputs;
    int least_width, least_height, columns, overhang;
    mux_grid_get_size(grid, density, &least_width, &least_height);
    mux_inputs_get_size(grid->inputs, density, &columns, &overhang, &grid->head);
    grid->side = get_side(grid);
    const int spare = CLAMP((width - least_width) / (int)n_columns, 0, MAX_SPARE) / 2 * 2;
    mux_inputs_arrange(grid->inputs, density, grid->side + LEAD, spare);

    const int side_x = MAX(grid->hidden_x, PAD_X);
    mux_inputs_cover(grid->inputs, side_x - PAD_X, side_x - PAD_X + grid->side);
    const int last_top = ((int)grid->n_rows - 1) * density.row;
    const int head_y = CLAMP(grid->hidden_y, PAD_Y, PAD_Y + last_top);
    place(grid->inputs, PAD_X, head_y, width - 2 * PAD_X, grid->head);
    const int cell = MIN(density.row, density.column + spare) / 2 * 2;
    for (size_t r = 0; r < grid->n_rows; r++) {
        const Row *row = &grid->rows[r];
        const int y = get_y(grid, r);
        place(row->output, side_x, y - density.row / 2, grid->side, density.row);
        if (row->unblock && gtk_widget_get_visible(row->unblock))
            place(row->unblock, get_x(grid, n_columns - 1) + cell / 2 + 1, y - TAIL / 2, TAIL,
                  TAIL);
        for (size_t c = 0; c < n_columns; c++)
            if (row->cells[c])
                place(row->cells[c], get_x(grid, c) - cell / 2, y - cell / 2, cell, cell);
    }
}

static void put_light(MuxGrid *grid, GtkSnapshot *snapshot, int right, int bottom)
{
    const GdkRGBA color = mux_paint_named(GTK_WIDGET(grid), "accent_bg_color", 0.13F);
    const int band = MIN(grid->density.row, grid->density.column);
    const int left = PAD_X + grid->side, top = PAD_Y + grid->head;
    const int x = get_x(grid, grid->lit_column) - band / 2;
    const int y = get_y(grid, grid->lit_row) - band / 2;
    mux_wire_draw(snapshot, left, y, right, y + band, color);
    mux_wire_draw(snapshot, x, top, x + band, bottom, color);
}

static bool carries_signal(const MuxGrid *grid, int column)
{
    return column >= 0 && grid->block->inputs[column].kind != MUX_KIND_NONE;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxGrid *grid = MUX_GRID(widget);
    const size_t n_columns = grid->block->n_inputs;
    const int left = PAD_X + grid->side + 2, top = PAD_Y + grid->head;
    const int right = get_x(grid, n_columns - 1), bottom = get_y(grid, grid->n_rows - 1);
    if (grid->lit_row >= 0)
        put_light(grid, snapshot, right + grid->density.column / 2, bottom + grid->density.row / 2);
    for (size_t c = 0; c < n_columns; c++) {
        GdkRGBA color = mux_paint_kind(grid->block->inputs[c].kind);
        color.alpha = 0.35F;
        mux_wire_draw(snapshot, get_x(grid, c), top, get_x(grid, c), bottom, color);
    }
    const GdkRGBA idle = mux_paint_named(widget, "view_fg_color", 0.16F);
    for (size_t r = 0; r < grid->n_rows; r++)
        mux_wire_draw(snapshot, left, get_y(grid, r), right, get_y(grid, r), idle);
    for (size_t r = 0; r < grid->n_rows; r++) {
        const Row *row = &grid->rows[r];
        if (carries_signal(grid, row->pending))
            mux_wire_draw_route(snapshot, get_x(grid, row->pending), get_y(grid, r), top, left,
                                mux_paint_named(widget, "accent_color", 1), MUX_MARK_PENDING,
                                false);
        if (carries_signal(grid, row->made))
            mux_wire_draw_route(snapshot, get_x(grid, row->made), get_y(grid, r), top, left,
                                mux_paint_kind(row->kind), row->source, row->blocked);
    }
    GTK_WIDGET_CLASS(mux_grid_parent_class)->snapshot(widget, snapshot);
}

static bool find_cell(const MuxGrid *grid, const GtkWidget *cell, int *row, int *column)
{
    for (*row = 0; cell && *row < (int)grid->n_rows; ++*row)
        for (*column = 0; *column < (int)grid->block->n_inputs; ++*column)
            if (grid->rows[*row].cells[*column] == cell)
                return true;
    return false;
}

static void on_pointed(void *data, GtkWidget *cell, bool on)
{
    MuxGrid *grid = data;
    int row = -1, column = -1;
    if (!find_cell(grid, cell, &row, &column) ||
        (!on && (row != grid->lit_row || column != grid->lit_column)))
        return;
    grid->lit_row = on ? row : -1;
    grid->lit_column = on ? column : -1;
    mux_inputs_light(grid->inputs, grid->lit_column);
    for (size_t i = 0; i < grid->n_rows; i++)
        mux_output_light(grid->rows[i].output, (int)i == grid->lit_row);
    gtk_widget_queue_draw(GTK_WIDGET(grid));

    const MuxField *field = grid->rows[row].field;
    MuxWanted wanted = { 0 };
    mux_wanted_set(
        &wanted, (MuxSetting){ field, mux_route_find_value(field, &grid->block->inputs[column]) });
    mux_session_set_hint(grid->session, on ? &wanted : NULL);
}

/* The viewport's own scrolling would leave it under the heads, and overshoots when keys come faster
 * than frames. */
static gboolean focus_cell(const MuxGrid *grid, GtkWidget *cell)
{
    GtkViewport *viewport = GTK_VIEWPORT(gtk_widget_get_ancestor(cell, GTK_TYPE_VIEWPORT));
    gtk_viewport_set_scroll_to_focus(viewport, FALSE);
    const gboolean taken = gtk_widget_grab_focus(cell);
    gtk_viewport_set_scroll_to_focus(viewport, TRUE);
    mux_widget_reveal(cell, (GtkBorder){ (gint16)(grid->side + 2 * LEAD + PAD_X), TAIL + PAD_X,
                                         (gint16)(grid->head + PAD_Y), PAD_Y });
    return taken;
}

/* The row's possible crosspoint that is nearest to `column`. */
static gboolean focus_near(const MuxGrid *grid, int row, int column)
{
    const int count = (int)grid->block->n_inputs;
    for (int step = 0; row >= 0 && row < (int)grid->n_rows && step < 2 * count; step++) {
        const int at = column + (step % 2 ? -(step + 1) / 2 : step / 2);
        if (at >= 0 && at < count && grid->rows[row].cells[at])
            return focus_cell(grid, grid->rows[row].cells[at]);
    }
    return FALSE;
}

/* Tab stops once in each block, and the arrows move within it and on to its neighbours. */
static gboolean focus(GtkWidget *widget, GtkDirectionType direction)
{
    const MuxGrid *grid = MUX_GRID(widget);
    int row = 0, column = 0;
    if (!find_cell(grid, gtk_widget_get_focus_child(widget), &row, &column)) {
        row = direction == GTK_DIR_UP ? (int)grid->n_rows - 1 : 0;
        column = direction == GTK_DIR_LEFT ? (int)grid->block->n_inputs - 1 : grid->rows[row].made;
        return focus_near(grid, row, direction == GTK_DIR_RIGHT ? 0 : MAX(column, 0));
    }
    if (direction == GTK_DIR_UP || direction == GTK_DIR_DOWN)
        return focus_near(grid, row + (direction == GTK_DIR_UP ? -1 : 1), column);
    if (direction != GTK_DIR_LEFT && direction != GTK_DIR_RIGHT)
        return FALSE;
    const int step = direction == GTK_DIR_LEFT ? -1 : 1;
    for (column += step; column >= 0 && column < (int)grid->block->n_inputs; column += step)
        if (grid->rows[row].cells[column])
            return focus_cell(grid, grid->rows[row].cells[column]);
    return FALSE;
}

static gboolean on_key(MuxGrid *grid, guint key)
{
    int row = 0, column = 0;
    return (key == GDK_KEY_Home || key == GDK_KEY_End) &&
           find_cell(grid, gtk_widget_get_focus_child(GTK_WIDGET(grid)), &row, &column) &&
           focus_near(grid, row, key == GDK_KEY_Home ? 0 : (int)grid->block->n_inputs - 1);
}

static void dispose(GObject *object)
{
    MuxGrid *grid = MUX_GRID(object);
    for (; grid->n_rows; grid->n_rows--)
        g_free(grid->rows[grid->n_rows - 1].cells);
    g_clear_pointer(&grid->rows, g_free);
    mux_widget_clear(GTK_WIDGET(object));
    G_OBJECT_CLASS(mux_grid_parent_class)->dispose(object);
}

static void mux_grid_class_init(MuxGridClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->size_allocate = size_allocate;
    widget->snapshot = snapshot;
    widget->focus = focus;
    gtk_widget_class_set_css_name(widget, "block");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_grid_init(MuxGrid *grid)
{
    grid->lit_row = grid->lit_column = -1;
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), grid);
    gtk_widget_add_controller(GTK_WIDGET(grid), keys);
}

static void add_row(MuxGrid *grid, const MuxField *field)
{
    Row *row = &grid->rows[grid->n_rows++];
    row->field = field;
    row->cells = g_new0(GtkWidget *, grid->block->n_inputs);
    for (size_t i = 0; i < grid->block->n_inputs; i++) {
        const MuxValue *value = mux_route_find_value(field, &grid->block->inputs[i]);
        if (!value)
            continue;
        row->cells[i] = mux_crosspoint_new(grid->session, (MuxSetting){ field, value });
        mux_widget_watch_pointing(row->cells[i], on_pointed, grid);
        gtk_widget_set_parent(row->cells[i], GTK_WIDGET(grid));
    }
    if (field->n_blockers) {
        /* For the pointer, as the line under the matrix may be out of view. */
        row->unblock = mux_unblock_button_new(
            grid->session, field, gtk_image_new_from_icon_name("changes-allow-symbolic"),
            "Clear what blocks");
        gtk_widget_set_focusable(row->unblock, FALSE);
        gtk_widget_set_parent(row->unblock, GTK_WIDGET(grid));
    }
    row->output = MUX_OUTPUT(mux_output_new(mux_session_get_view(grid->session), field));
    gtk_widget_set_parent(GTK_WIDGET(row->output), GTK_WIDGET(grid));
}

GtkWidget *mux_grid_new(MuxSession *session, const MuxBlock *block)
{
    MuxGrid *grid = g_object_new(MUX_TYPE_GRID, NULL);
    const MuxView *view = mux_session_get_view(session);
    const MuxChip *chip = view->device.chip;
    grid->session = session;
    grid->block = block;
    grid->rows = g_new0(Row, chip->n_fields);
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block == block)
            add_row(grid, &chip->fields[i]);
    /* Last, so that it lies over the rows that scroll under it. */
    grid->inputs = MUX_INPUTS(mux_inputs_new(view, block));
    gtk_widget_set_parent(GTK_WIDGET(grid->inputs), GTK_WIDGET(grid));
    mux_widget_set_name(GTK_WIDGET(grid), block->label);
    mux_grid_update(grid);
    return GTK_WIDGET(grid);
}
