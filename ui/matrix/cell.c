#include "matrix/cell.h"

#include "common/mark.h"
#include "common/paint.h"
#include "common/widgets.h"

typedef struct {
    MuxCrosspointAppearance appearance;
    bool has_look;
} MuxCellPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(MuxCell, mux_cell, GTK_TYPE_BUTTON)

static void paint_circle(GtkSnapshot *snapshot, GdkRGBA color, int x, int y, int size, float edge)
{
    const float radius = (float)size / 2;
    GskRoundedRect circle;
    gsk_rounded_rect_init_from_rect(
        &circle, &GRAPHENE_RECT_INIT((float)x - radius, (float)y - radius, 2 * radius, 2 * radius),
        radius);
    gtk_snapshot_append_border(snapshot, &circle, (const float[]){ edge, edge, edge, edge },
                               (const GdkRGBA[]){ color, color, color, color });
}

/* Draws the disc of a crosspoint that is on. The disc is filled if the signal reaches the output,
 * and is a ring if the output is off. */
static void paint_crosspoint_disc(GtkWidget *widget, GtkSnapshot *snapshot,
                                  const MuxCrosspointAppearance *appearance, int x, int y, int size)
{
    const GdkRGBA ink = mux_paint_get_text_color(widget, 1);
    const GdkRGBA paper = mux_paint_get_color(widget, "view_bg_color");
    paint_circle(snapshot, ink, x, y, size, appearance->off ? 2 : (float)size / 2);
    if (appearance->exception && appearance->mark < MUX_MARK_PENDING)
        mux_mark_paint(widget, snapshot, appearance->mark, appearance->off ? &ink : &paper,
                       (float)x, (float)y, (float)size * 0.75F);
}

/* Puts the crosspoint's gain text into `layout`, and returns its width with the margin. Returns 0
 * if there is no gain, or if the text does not fit. */
static int lay_out_gain_text(PangoLayout *layout, const MuxCrosspointAppearance *appearance,
                             int room)
{
    const int width =
        layout ? mux_paint_set_text_and_get_width(layout, appearance->gain->label) + 4 : 0;
    return width <= room ? width : 0;
}

static void paint_mark(GtkWidget *widget, GtkSnapshot *snapshot, MuxMark mark, int x, int y,
                       int size)
{
    const GdkRGBA dim = mux_paint_get_text_color(widget, 0.45F);
    mux_mark_paint(widget, snapshot, mark, &dim, (float)x, (float)y,
                   (float)(mark == MUX_MARK_UNKNOWN ? 12 : size));
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxCellPrivate *self = mux_cell_get_instance_private(MUX_CELL(widget));
    const MuxCrosspointAppearance *appearance = &self->appearance;
    const bool has_mark = appearance->mark >= MUX_MARK_PENDING ||
                          (appearance->mark == MUX_MARK_UNKNOWN && appearance->exception);
    const int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    if (!appearance->made && !has_mark) {
        if (appearance->mark != MUX_MARK_UNKNOWN)
            paint_circle(snapshot, mux_paint_get_text_color(widget, 0.16F), width / 2, height / 2,
                         4, 2);
        return;
    }
    const int size = CLAMP(MIN(width, height) * 3 / 10 * 2, 14, 24), y = height / 2;
    const GdkRGBA ink = mux_paint_get_text_color(widget, 1);
    g_autoptr(PangoLayout) gain = appearance->gain ? mux_paint_new_layout(widget, false) : NULL;
    const int gain_width = lay_out_gain_text(gain, appearance, width - size);
    /* This crosspoint is on, but a pending change will turn it off. If there is room, draw both its
     * dot and the mark for a pending change. */
    const bool both = appearance->made && has_mark && width >= 2 * size;
    const int second_sign_width = both ? size : 0;
    int x = (width - gain_width - second_sign_width) / 2;
    if (both || !has_mark)
        paint_crosspoint_disc(widget, snapshot, appearance, x, y, size);
    x += second_sign_width;
    if (has_mark)
        paint_mark(widget, snapshot, appearance->mark, x, y, size);
    if (gain_width)
        mux_paint_text(snapshot, gain, x + size / 2 + 4, mux_paint_center_baseline(gain, 0, height),
                       &ink);
}

/* Returns the crosspoint's state as text. Returns NULL if the crosspoint is simply off. */
static char *describe_crosspoint_state(const MuxCrosspointAppearance *appearance)
{
    if (!appearance->made && appearance->mark != MUX_MARK_UNKNOWN &&
        appearance->mark < MUX_MARK_PENDING)
        return NULL;
    return g_strconcat(mux_mark_get_name(appearance->mark), appearance->off ? ", off" : "",
                       appearance->gain ? ", " : NULL,
                       appearance->gain ? appearance->gain->label : NULL, NULL);
}

char *mux_cell_make_title(MuxCell *cell, const char *name)
{
    g_return_val_if_fail(MUX_IS_CELL(cell) && name, NULL);
    const MuxCellPrivate *self = mux_cell_get_instance_private(cell);
    g_autofree char *state = describe_crosspoint_state(&self->appearance);
    return state ? g_strdup_printf("%s (%s)", name, state) : g_strdup(name);
}

/* Whether two appearances are drawn in the same way. For a crosspoint that is off, it does not
 * matter how its value is known. */
static bool looks_the_same(const MuxCrosspointAppearance *a, const MuxCrosspointAppearance *b)
{
    const bool is_mark_hidden = !a->made && MIN(a->mark, b->mark) > MUX_MARK_UNKNOWN &&
                                MAX(a->mark, b->mark) < MUX_MARK_PENDING;
    const bool has_same_mark = a->mark == b->mark && a->exception == b->exception;
    return (has_same_mark || is_mark_hidden) && a->made == b->made && a->off == b->off &&
           a->muted == b->muted && a->gain == b->gain;
}

bool mux_cell_set_appearance_and_test_changed(MuxCell *cell,
                                              const MuxCrosspointAppearance *appearance)
{
    g_return_val_if_fail(MUX_IS_CELL(cell) && appearance, false);
    MuxCellPrivate *self = mux_cell_get_instance_private(cell);
    const MuxCrosspointAppearance old = self->appearance;
    self->appearance = *appearance;
    if (self->has_look && looks_the_same(appearance, &old))
        return false;
    self->has_look = true;

    GtkWidget *widget = GTK_WIDGET(cell);
    g_autofree char *setting = MUX_CELL_GET_CLASS(cell)->format(cell);
    g_autofree char *words = describe_crosspoint_state(appearance);
    g_autofree char *description = g_strjoin(" # ", setting, words, NULL);
    mux_widget_set_accessible_description(widget, description);
    gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_PRESSED,
                                appearance->made, -1);
    mux_widget_set_class(widget, "made", appearance->made);
    mux_widget_set_class(widget, "live",
                         appearance->made && !appearance->off && !appearance->muted);
    mux_widget_set_class(widget, "assumed",
                         appearance->made && appearance->mark == MUX_MARK_ASSUMED);
    mux_widget_set_class(widget, "unknown", appearance->mark == MUX_MARK_UNKNOWN);
    mux_widget_set_class(widget, "pending",
                         appearance->mark == MUX_MARK_PENDING ||
                             appearance->mark == MUX_MARK_UNCOMMITTED);
    mux_widget_set_class(widget, "failed", appearance->mark == MUX_MARK_FAILED);
    gtk_widget_queue_draw(widget);
    return true;
}

void mux_cell_make_route_and_unblock(MuxCell *cell)
{
    g_return_if_fail(MUX_IS_CELL(cell));
    if (MUX_CELL_GET_CLASS(cell)->unblock)
        MUX_CELL_GET_CLASS(cell)->unblock(cell);
    else
        g_signal_emit_by_name(cell, "clicked");
}

static void mux_cell_class_init(MuxCellClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "crosspoint");
}

static void mux_cell_init(MuxCell *cell)
{
}
