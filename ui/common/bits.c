#include "common/bits.h"

#include "common/paint.h"
#include "common/widgets.h"

#define MIN_CELL 12
#define NATURAL_CELL 26
#define CELL_HEIGHT 20
#define NAME_HEIGHT 13
#define LEAST_NAME 40 /* shortened to less, a name says nothing */
#define NAME_SCALE 0.68

struct _MuxBits {
    GtkWidget parent;
    const MuxField *owners[8]; /* by bit */
    bool status;
    MuxBitsLook look;
    int cursor;
};

G_DEFINE_FINAL_TYPE(MuxBits, mux_bits, GTK_TYPE_WIDGET)

static float get_left(MuxBits *bits, int bit)
{
    const int left = (7 - bit) * gtk_widget_get_width(GTK_WIDGET(bits)) / 8;
    return (float)left;
}

static int find_bit(MuxBits *bits, double x)
{
    const int width = MAX(gtk_widget_get_width(GTK_WIDGET(bits)), 1);
    return CLAMP(7 - (int)(x * 8 / width), 0, 7);
}

static void put_text(GtkSnapshot *snapshot, PangoLayout *layout, const graphene_rect_t *box,
                     GdkRGBA color)
{
    int width, height;
    pango_layout_get_pixel_size(layout, &width, &height);
    const int x = (int)box->origin.x + ((int)box->size.width - width) / 2;
    const int y = (int)box->origin.y + ((int)box->size.height - height) / 2;
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_snapshot_append_layout(snapshot, layout, &color);
    gtk_snapshot_restore(snapshot);
}

static void put_box(GtkSnapshot *snapshot, const graphene_rect_t *box, GdkRGBA color, float edge)
{
    GskRoundedRect rounded;
    gsk_rounded_rect_init_from_rect(&rounded, box, 3);
    if (edge > 0) {
        gtk_snapshot_append_border(snapshot, &rounded, (const float[]){ edge, edge, edge, edge },
                                   (const GdkRGBA[]){ color, color, color, color });
        return;
    }
    gtk_snapshot_push_rounded_clip(snapshot, &rounded);
    gtk_snapshot_append_color(snapshot, &color, box);
    gtk_snapshot_pop(snapshot);
}

static float get_height(MuxBits *bits)
{
    return (float)mux_paint_grow(GTK_WIDGET(bits), CELL_HEIGHT);
}

/* The field that a click would change, if it is only one. */
static const MuxField *find_outlined(const MuxBits *bits)
{
    const MuxField *found = NULL;
    for (int bit = 0; bit < 8; bit++) {
        if (!(bits->look.outlined >> bit & 1))
            continue;
        if (found && found != bits->owners[bit])
            return NULL;
        found = bits->owners[bit];
    }
    return found;
}

/* A name keeps to its field's width, but the outlined one may take the whole byte's. */
static void put_name(MuxBits *bits, GtkSnapshot *snapshot, int high, int low)
{
    GtkWidget *widget = GTK_WIDGET(bits);
    const MuxField *field = bits->owners[high], *outlined = find_outlined(bits);
    if (!field || bits->status || (outlined && field != outlined))
        return;
    const int left = (int)get_left(bits, high), right = (int)get_left(bits, low - 1);
    const int whole = gtk_widget_get_width(widget), room = outlined ? whole : right - left - 2;
    g_autoptr(PangoLayout) name = mux_paint_layout(widget, field->id, NAME_SCALE, outlined != NULL);
    pango_layout_set_width(name, room * PANGO_SCALE);
    pango_layout_set_ellipsize(name, PANGO_ELLIPSIZE_END);
    if (pango_layout_is_ellipsized(name) && room < mux_paint_grow(widget, LEAST_NAME))
        return;
    int width;
    pango_layout_get_pixel_size(name, &width, NULL);
    const int x = MAX(MIN((left + right - width) / 2, whole - width), 0);
    put_text(snapshot, name,
             &GRAPHENE_RECT_INIT((float)x, get_height(bits), (float)width,
                                 (float)mux_paint_grow(widget, NAME_HEIGHT)),
             outlined ? mux_paint_named(widget, "accent_color", 1)
                      : mux_paint_named(widget, "view_fg_color", 0.65F));
}

static void put_field(MuxBits *bits, GtkSnapshot *snapshot, int high, int low)
{
    const float left = get_left(bits, high), width = get_left(bits, low - 1) - left - 2;
    const float strength = bits->owners[high] ? 0.1F : 0.03F;
    put_box(snapshot, &GRAPHENE_RECT_INIT(left + 1, 0, width, get_height(bits)),
            mux_paint_named(GTK_WIDGET(bits), "view_fg_color", strength), 0);
    put_name(bits, snapshot, high, low);
}

static void put_bit(MuxBits *bits, GtkSnapshot *snapshot, int bit)
{
    GtkWidget *widget = GTK_WIDGET(bits);
    const MuxBitsLook look = bits->look;
    const float left = get_left(bits, bit);
    const graphene_rect_t box =
        GRAPHENE_RECT_INIT(left, 0, get_left(bits, bit - 1) - left, get_height(bits));
    const bool filled = look.filled >> bit & 1, one = look.known && look.byte >> bit & 1;
    const bool used = bits->owners[bit] || bits->status;
    if (filled)
        put_box(snapshot, &box, mux_paint_named(widget, "accent_bg_color", 1), 0);
    if (look.outlined >> bit & 1)
        put_box(snapshot, &box, mux_paint_named(widget, "accent_color", 1), 2);
    if (bit == bits->cursor && gtk_widget_has_visible_focus(widget))
        put_box(snapshot, &box, mux_paint_named(widget, "view_fg_color", 0.8F), 1);
    const char *digit = one ? "1" : "0";
    g_autoptr(PangoLayout) layout = mux_paint_layout(widget, look.known ? digit : "?", 0.85, one);
    const float strength = one ? 1 : 0.7F;
    put_text(snapshot, layout, &box,
             filled ? mux_paint_named(widget, "accent_fg_color", 1)
                    : mux_paint_named(widget, "view_fg_color", used ? strength : 0.35F));
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxBits *bits = MUX_BITS(widget);
    for (int high = 7, low; high >= 0; high = low - 1) {
        for (low = high;
             low > 0 && bits->owners[high] && bits->owners[low - 1] == bits->owners[high];)
            low--;
        put_field(bits, snapshot, high, low);
    }
    for (int bit = 7; bit >= 0; bit--)
        put_bit(bits, snapshot, bit);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const int names = MUX_BITS(widget)->status ? 0 : mux_paint_grow(widget, NAME_HEIGHT);
    const int height = mux_paint_grow(widget, CELL_HEIGHT) + names;
    *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? 8 * MIN_CELL : height;
    *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? 8 * NATURAL_CELL : height;
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    MuxBits *bits = MUX_BITS(widget);
    const int bit = keyboard ? bits->cursor : find_bit(bits, x);
    const MuxField *field = bits->owners[bit];
    g_autofree char *about = field ? mux_field_describe(field, field->label) : NULL;
    g_autofree char *text = g_strdup_printf("Bit %d: %s", bit, about ? about : "in no field");
    gtk_tooltip_set_markup(tip, text);
    return TRUE;
}

static void describe(MuxBits *bits)
{
    char digits[9] = "????????";
    for (int bit = 0; bits->look.known && bit < 8; bit++)
        digits[7 - bit] = bits->look.byte >> bit & 1 ? '1' : '0';
    const MuxField *field = bits->owners[bits->cursor];
    g_autofree char *text = g_strdup_printf("%s, at bit %d: %s", digits, bits->cursor,
                                            field ? field->label : "in no field");
    mux_widget_set_description(GTK_WIDGET(bits), text);
}

static gboolean on_key(MuxBits *bits, guint key)
{
    const int next = bits->cursor + (key == GDK_KEY_Left) - (key == GDK_KEY_Right);
    if (key == GDK_KEY_space || key == GDK_KEY_Return)
        g_signal_emit_by_name(bits, "bit-activated", bits->cursor);
    else if (next == bits->cursor || next < 0 || next > 7)
        return FALSE;
    bits->cursor = next;
    describe(bits);
    g_signal_emit_by_name(bits, "bit-hinted", next);
    gtk_widget_queue_draw(GTK_WIDGET(bits));
    return TRUE;
}

static void on_moved(MuxBits *bits, double x)
{
    g_signal_emit_by_name(bits, "bit-hinted", find_bit(bits, x));
}

static void on_released(MuxBits *bits, int presses, double x, double y)
{
    if (!gtk_widget_contains(GTK_WIDGET(bits), x, y))
        return;
    g_signal_emit_by_name(bits, "bit-activated", find_bit(bits, x));
    on_moved(bits, x);
}

static void on_left(MuxBits *bits)
{
    g_signal_emit_by_name(bits, "bit-hinted", -1);
    gtk_widget_queue_draw(GTK_WIDGET(bits));
}

static void mux_bits_class_init(MuxBitsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->snapshot = snapshot;
    widget->measure = measure;
    widget->query_tooltip = query_tooltip;
    gtk_widget_class_set_css_name(widget, "bits");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
    g_signal_new("bit-activated", MUX_TYPE_BITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_INT);
    g_signal_new("bit-hinted", MUX_TYPE_BITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_INT);
}

static void mux_bits_init(MuxBits *bits)
{
    GtkWidget *widget = GTK_WIDGET(bits);
    bits->cursor = 7;
    g_object_set(bits, "focusable", TRUE, "has-tooltip", TRUE, NULL);
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), bits);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_moved), bits);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_left), bits);
    gtk_widget_add_controller(widget, motion);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), bits);
    gtk_widget_add_controller(widget, keys);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(gtk_widget_queue_draw), bits);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_left), bits);
    gtk_widget_add_controller(widget, focus);
}

GtkWidget *mux_bits_new(const MuxChip *chip, size_t index, bool status)
{
    MuxBits *bits = g_object_new(MUX_TYPE_BITS, NULL);
    bits->status = status;
    for (uint8_t bit = 0; bit < 8; bit++)
        bits->owners[bit] = mux_chip_find_owner(chip, (MuxBit){ (uint8_t)index, bit }, status);
    g_autofree char *owner =
        status ? g_strdup_printf("status byte %zu", index) : mux_chip_name_register(chip, index);
    g_autofree char *name = g_strdup_printf("Bits of %s", owner);
    mux_widget_set_name(GTK_WIDGET(bits), name);
    describe(bits);
    return GTK_WIDGET(bits);
}

void mux_bits_set(MuxBits *bits, MuxBitsLook look)
{
    if (memcmp(&look, &bits->look, sizeof look) == 0)
        return;
    bits->look = look;
    describe(bits);
    gtk_widget_queue_draw(GTK_WIDGET(bits));
}
