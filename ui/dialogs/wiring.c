#include "dialogs/wiring.h"

#include "chip/voltage.h"
#include "common/paint.h"
#include "common/widgets.h"

/* Positions in the drawing, before it is scaled to the widget. */
enum {
    WIDTH = 560,
    HEIGHT = 176,
    ADAPTER_RIGHT = 140,
    BOARD_LEFT = 430,
    BOX_TOP = 44,
    RAIL = 14,
    LINK_X = 190,
    Y_SCL = 74,
    Y_SDA = 102,
    Y_IN = 130,
    Y_GROUND = 158,
};

struct _MuxWiring {
    GtkDrawingArea parent;
    MuxVerdict verdicts[MUX_PART_BOARD + 1];
    uint32_t min_mv, max_mv; /* the allowed range of the pull-ups' supply voltage; 0 if not known */
    bool has_conflict, has_unknown_limit;
};

G_DEFINE_FINAL_TYPE(MuxWiring, mux_wiring, GTK_TYPE_DRAWING_AREA)

static void set_color_for_verdict(GtkWidget *widget, cairo_t *cr, MuxVerdict verdict)
{
    static const char *const colors[] = {
        [MUX_CHECK_PASSED] = "success_color",
        [MUX_CHECK_WARNING] = "warning_color",
        [MUX_CHECK_FAILED] = "error_color",
    };
    const GdkRGBA color = verdict == MUX_CHECK_SKIPPED
                              ? mux_paint_get_text_color(widget, MUX_PAINT_DIM)
                              : mux_paint_get_color(widget, colors[verdict]);
    gdk_cairo_set_source_rgba(cr, &color);
    cairo_set_dash(cr, (const double[]){ 5, 3 }, verdict == MUX_CHECK_FAILED ? 2 : 0, 0);
}

/* Draws one text. `align` is 0 to align it left, 0.5 to centre it, and 1 to align it right. */
static void draw_text(GtkWidget *widget, cairo_t *cr, const char *text, int x, int y, double align,
                      bool bold)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    g_autofree char *markup =
        g_markup_printf_escaped(bold ? "<small><b>%s</b></small>" : "<small>%s</small>", text);
    pango_layout_set_markup(layout, markup, -1);
    int width, height;
    pango_layout_get_pixel_size(layout, &width, &height);
    const GdkRGBA color = mux_paint_get_text_color(widget, 1);
    gdk_cairo_set_source_rgba(cr, &color);
    cairo_move_to(cr, (int)(x - width * align), (int)(y - height / 2.0));
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static void draw_line(cairo_t *cr, int x0, int y0, int x1, int y1)
{
    cairo_move_to(cr, x0, y0);
    cairo_line_to(cr, x1, y1);
    cairo_stroke(cr);
}

static void draw_junction_dot(cairo_t *cr, int x, int y)
{
    cairo_arc(cr, x, y, 3.5, 0, 2 * G_PI);
    cairo_fill(cr);
}

static void draw_bus_line_with_pull_up(cairo_t *cr, int pull_up_x, int y)
{
    draw_line(cr, ADAPTER_RIGHT, y, BOARD_LEFT, y);
    draw_line(cr, pull_up_x, RAIL, pull_up_x, RAIL + 14);
    cairo_rectangle(cr, pull_up_x - 5, RAIL + 14, 10, 28);
    cairo_stroke(cr);
    draw_line(cr, pull_up_x, RAIL + 42, pull_up_x, y);
    draw_junction_dot(cr, pull_up_x, y);
}

static void draw_labels(GtkWidget *widget, cairo_t *cr)
{
    draw_text(widget, cr, "FT232H", 10, BOX_TOP + 14, 0, true);
    draw_text(widget, cr, "D0", ADAPTER_RIGHT - 8, Y_SCL, 1, false);
    draw_text(widget, cr, "D1", ADAPTER_RIGHT - 8, Y_SDA, 1, false);
    draw_text(widget, cr, "D2", ADAPTER_RIGHT - 8, Y_IN, 1, false);
    draw_text(widget, cr, "GND", ADAPTER_RIGHT - 8, Y_GROUND, 1, false);
    draw_text(widget, cr, "join D1 and D2", LINK_X + 12, Y_IN - 6, 0, false);
    draw_text(widget, cr, "Board", WIDTH - 10, BOX_TOP + 14, 1, true);
    draw_text(widget, cr, "SCL", BOARD_LEFT + 8, Y_SCL, 0, false);
    draw_text(widget, cr, "SDA", BOARD_LEFT + 8, Y_SDA, 0, false);
    draw_text(widget, cr, "GND", BOARD_LEFT + 8, Y_GROUND, 0, false);
    draw_text(widget, cr, "pull-ups", 306, RAIL + 28, 1, false);
}

static void draw_supply_rail(MuxWiring *wiring, cairo_t *cr)
{
    GtkWidget *widget = GTK_WIDGET(wiring);
    g_autofree char *range = mux_format_voltage_range(wiring->min_mv, wiring->max_mv);
    draw_text(widget, cr, "the board's logic supply", 294, RAIL, 1, false);
    if (wiring->has_conflict) {
        draw_text(widget, cr, "no voltage suits all chips", 398, RAIL, 0, true);
    } else if (range) {
        draw_text(widget, cr, range, 398, RAIL, 0, true);
        if (wiring->has_unknown_limit)
            draw_text(widget, cr, "some chips may need a lower voltage", 398, RAIL + 16, 0, false);
    }
    set_color_for_verdict(widget, cr, wiring->has_conflict ? MUX_CHECK_WARNING : MUX_CHECK_SKIPPED);
    draw_line(cr, 300, RAIL, 390, RAIL);
}

static void draw_diagram(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
    GtkWidget *widget = GTK_WIDGET(area);
    const MuxVerdict *verdicts = MUX_WIRING(area)->verdicts;
    cairo_translate(cr, (int)((width - WIDTH) / 2.0), 0);
    cairo_set_line_width(cr, 2);
    draw_supply_rail(MUX_WIRING(area), cr);
    set_color_for_verdict(widget, cr, MUX_CHECK_SKIPPED);
    draw_line(cr, ADAPTER_RIGHT, Y_GROUND, BOARD_LEFT, Y_GROUND);
    set_color_for_verdict(widget, cr, verdicts[MUX_PART_SCL]);
    draw_bus_line_with_pull_up(cr, 320, Y_SCL);
    set_color_for_verdict(widget, cr, verdicts[MUX_PART_SDA]);
    draw_bus_line_with_pull_up(cr, 370, Y_SDA);
    set_color_for_verdict(widget, cr, verdicts[MUX_PART_LINK]);
    draw_line(cr, ADAPTER_RIGHT, Y_IN, LINK_X + 1, Y_IN);
    draw_line(cr, LINK_X, Y_IN, LINK_X, Y_SDA);
    draw_junction_dot(cr, LINK_X, Y_SDA);
    set_color_for_verdict(widget, cr, verdicts[MUX_PART_ADAPTER]);
    cairo_rectangle(cr, 1, BOX_TOP, ADAPTER_RIGHT - 1, HEIGHT - BOX_TOP - 1);
    cairo_stroke(cr);
    set_color_for_verdict(widget, cr, verdicts[MUX_PART_BOARD]);
    cairo_rectangle(cr, BOARD_LEFT, BOX_TOP, WIDTH - BOARD_LEFT - 1, HEIGHT - BOX_TOP - 1);
    cairo_stroke(cr);
    draw_labels(widget, cr);

    static const int spots[][2] = {
        [MUX_PART_ADAPTER] = { 50, 115 }, [MUX_PART_SCL] = { 250, Y_SCL },
        [MUX_PART_SDA] = { 250, Y_SDA },  [MUX_PART_LINK] = { 165, Y_IN },
        [MUX_PART_BOARD] = { 510, 115 },
    };
    set_color_for_verdict(widget, cr, MUX_CHECK_FAILED);
    cairo_set_dash(cr, NULL, 0, 0);
    cairo_set_line_width(cr, 3);
    for (size_t i = 0; i < G_N_ELEMENTS(spots); i++) {
        const int x = spots[i][0], y = spots[i][1];
        if (verdicts[i] == MUX_CHECK_FAILED) {
            for (int slope = -7; slope <= 7; slope += 14)
                draw_line(cr, x - 7, y - slope, x + 7, y + slope);
        }
    }
}

void mux_wiring_set_checks(MuxWiring *wiring, const GPtrArray *checks)
{
    for (size_t i = 0; i < G_N_ELEMENTS(wiring->verdicts); i++)
        wiring->verdicts[i] = MUX_CHECK_SKIPPED;
    if (checks) {
        for (size_t i = 0; i < checks->len; i++) {
            const MuxCheck *check = checks->pdata[i];
            MuxVerdict *worst = &wiring->verdicts[check->part];
            if (check->verdict != MUX_CHECK_SKIPPED &&
                (*worst == MUX_CHECK_SKIPPED || check->verdict > *worst))
                *worst = check->verdict;
        }
    }
    gtk_widget_queue_draw(GTK_WIDGET(wiring));
}

void mux_wiring_set_voltage(MuxWiring *wiring, const MuxVoltageZone *zone)
{
    wiring->min_mv = zone->min_mv;
    wiring->max_mv = zone->max_mv;
    wiring->has_conflict = mux_voltage_zone_has_conflict(zone);
    wiring->has_unknown_limit = zone->n_without_max > 0;
    gtk_widget_queue_draw(GTK_WIDGET(wiring));
}

static void mux_wiring_class_init(MuxWiringClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void mux_wiring_init(MuxWiring *wiring)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(wiring), draw_diagram, NULL, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(wiring),
                                   "Wiring: D0 to SCL, D1 and D2 both to SDA, ground to "
                                   "ground, and a pull-up on each line");
    mux_wiring_set_checks(wiring, NULL);
}

GtkWidget *mux_wiring_new(void)
{
    return g_object_new(MUX_TYPE_WIRING, "content-width", WIDTH, "content-height", HEIGHT, NULL);
}
