#include "common/bits.h"

#include "common/paint.h"
#include "common/widgets.h"

#define MIN_CELL 12
#define NATURAL_CELL 18
#define CELL_HEIGHT 20

struct _MuxBits {
    GtkWidget parent;
    const MuxChip *chip;
    size_t index;
    int count;
    MuxBitsAppearance appearance;
    int cursor, pointed;
};

G_DEFINE_FINAL_TYPE(MuxBits, mux_bits, GTK_TYPE_WIDGET)

const MuxField *mux_bits_find_field(const MuxChip *chip, size_t index, int bit)
{
    g_return_val_if_fail(chip && index < chip->n_registers, NULL);
    index = mux_chip_map_live_to_written_register(chip, index);
    const MuxRegister *reg = &chip->registers[index];
    for (size_t i = 0; i < reg->n_fields; i++)
        if (mux_field_get_mask(reg->fields[i], index) >> bit & 1)
            return reg->fields[i];
    return NULL;
}

static int get_left_edge(MuxBits *bits, int bit)
{
    return (bits->count - 1 - bit) * gtk_widget_get_width(GTK_WIDGET(bits)) / bits->count;
}

static int find_bit(MuxBits *bits, double x)
{
    const int width = MAX(gtk_widget_get_width(GTK_WIDGET(bits)), 1);
    return CLAMP(bits->count - 1 - (int)(x * bits->count / width), 0, bits->count - 1);
}

static void paint_outline(GtkSnapshot *snapshot, GdkRGBA color, int x, int width, int height)
{
    GskRoundedRect box;
    gsk_rounded_rect_init_from_rect(
        &box, &GRAPHENE_RECT_INIT((float)x, 0, (float)width, (float)height), 3);
    gtk_snapshot_append_border(snapshot, &box, (const float[]){ 2, 2, 2, 2 },
                               (const GdkRGBA[]){ color, color, color, color });
}

static GdkRGBA get_background_color(GtkWidget *widget, bool filled, bool in_field)
{
    if (filled)
        return mux_paint_get_color(widget, "accent_bg_color");
    return mux_paint_get_text_color(widget, in_field ? 0.1F : 0.03F);
}

static GdkRGBA get_digit_color(GtkWidget *widget, bool filled, bool in_field, bool set)
{
    if (filled)
        return mux_paint_get_color(widget, "accent_fg_color");
    if (set)
        return mux_paint_get_text_color(widget, 1);
    return mux_paint_get_text_color(widget, in_field ? 0.55F : 0.35F);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxBits *bits = MUX_BITS(widget);
    const MuxBitsAppearance appearance = bits->appearance;
    const int height = gtk_widget_get_height(widget);
    g_autoptr(PangoLayout) zero = gtk_widget_create_pango_layout(widget, "0");
    g_autoptr(PangoLayout) one = gtk_widget_create_pango_layout(widget, "1");
    g_autoptr(PangoLayout) unknown = gtk_widget_create_pango_layout(widget, "?");
    const int baseline = mux_paint_center_baseline(zero, 0, height);
    for (int bit = 0; bit < bits->count; bit++) {
        const MuxField *field = mux_bits_find_field(bits->chip, bits->index, bit);
        const bool joins =
            field && bit && field == mux_bits_find_field(bits->chip, bits->index, bit - 1);
        const bool known = appearance.known >> bit & 1, filled = appearance.filled >> bit & 1;
        const bool set = known && appearance.value >> bit & 1;
        const int x = get_left_edge(bits, bit), cell = get_left_edge(bits, bit - 1) - x;
        const GdkRGBA ground = get_background_color(widget, filled, field != NULL);
        mux_paint_fill(snapshot, &ground, x, 0, cell - (joins ? 0 : 2), height);
        const GdkRGBA ink = get_digit_color(widget, filled, field != NULL, set);
        PangoLayout *digit = !known ? unknown : set ? one : zero;
        int width;
        pango_layout_get_pixel_size(digit, &width, NULL);
        mux_paint_text(snapshot, digit, x + (cell - 1 - width) / 2, baseline, &ink);
        if (bit == bits->cursor && gtk_widget_has_visible_focus(widget))
            paint_outline(snapshot, mux_paint_get_text_color(widget, 0.8F), x, cell - 1, height);
        else if (appearance.outlined >> bit & 1)
            paint_outline(snapshot, mux_paint_get_color(widget, "accent_color"), x, cell - 1,
                          height);
    }
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const int count = MUX_BITS(widget)->count;
    const bool across = orientation == GTK_ORIENTATION_HORIZONTAL;
    *minimum = mux_paint_scale_for_font(widget, across ? count * MIN_CELL : CELL_HEIGHT);
    *natural =
        across && count <= 9 ? mux_paint_scale_for_font(widget, count * NATURAL_CELL) : *minimum;
}

static void update_screen_reader_description(MuxBits *bits)
{
    char digits[MUX_MAX_WIDTH + 1] = "";
    for (int bit = 0; bit < bits->count; bit++)
        digits[bits->count - 1 - bit] =
            "?01"[bits->appearance.known >> bit & 1 ? 1 + (bits->appearance.value >> bit & 1) : 0];
    const MuxField *field = mux_bits_find_field(bits->chip, bits->index, bits->cursor);
    g_autofree char *text = g_strdup_printf("%s, at bit %d: %s", digits, bits->cursor,
                                            field ? field->label : "in no field");
    mux_widget_set_accessible_description(GTK_WIDGET(bits), text);
    gtk_widget_queue_draw(GTK_WIDGET(bits));
}

static void set_hovered_bit(MuxBits *bits, int bit)
{
    bits->pointed = bit;
    g_signal_emit_by_name(bits, "bit-pointed", bit);
}

static gboolean on_key(MuxBits *bits, guint key)
{
    const int next = bits->cursor + (key == GDK_KEY_Left) - (key == GDK_KEY_Right);
    if (key == GDK_KEY_space || key == GDK_KEY_Return)
        g_signal_emit_by_name(bits, "bit-activated", bits->cursor);
    else if (next == bits->cursor || next < 0 || next >= bits->count)
        return FALSE;
    bits->cursor = next;
    update_screen_reader_description(bits);
    set_hovered_bit(bits, next);
    return TRUE;
}

static void on_pointer_moved(MuxBits *bits, double x)
{
    if (find_bit(bits, x) != bits->pointed)
        set_hovered_bit(bits, find_bit(bits, x));
}

static void on_button_released(MuxBits *bits, int presses, double x, double y)
{
    if (!gtk_widget_contains(GTK_WIDGET(bits), x, y))
        return;
    g_signal_emit_by_name(bits, "bit-activated", find_bit(bits, x));
    set_hovered_bit(bits, find_bit(bits, x));
}

static void on_hover_or_focus_changed(MuxBits *bits)
{
    if (gtk_widget_has_visible_focus(GTK_WIDGET(bits)))
        set_hovered_bit(bits, bits->cursor);
    else if (!mux_widget_is_hovered_or_focused(GTK_WIDGET(bits)))
        set_hovered_bit(bits, -1);
    gtk_widget_queue_draw(GTK_WIDGET(bits));
}

static void mux_bits_class_init(MuxBitsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->snapshot = snapshot;
    widget->measure = measure;
    gtk_widget_class_set_css_name(widget, "bits");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
    g_signal_new("bit-activated", MUX_TYPE_BITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_INT);
    g_signal_new("bit-pointed", MUX_TYPE_BITS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_INT);
}

static void mux_bits_init(MuxBits *bits)
{
    GtkWidget *widget = GTK_WIDGET(bits);
    bits->pointed = -1;
    g_object_set(bits, "focusable", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_connect_controller(widget, gtk_gesture_click_new(), "released",
                                  G_CALLBACK(on_button_released), bits);
    mux_widget_connect_controller(widget, gtk_event_controller_motion_new(), "motion",
                                  G_CALLBACK(on_pointer_moved), bits);
    mux_widget_connect_controller(widget, gtk_event_controller_key_new(), "key-pressed",
                                  G_CALLBACK(on_key), bits);
    mux_widget_on_hover_or_focus_changed(widget, G_CALLBACK(on_hover_or_focus_changed), bits);
}

GtkWidget *mux_bits_new(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    MuxBits *bits = g_object_new(MUX_TYPE_BITS, NULL);
    bits->chip = chip;
    return GTK_WIDGET(bits);
}

void mux_bits_show(MuxBits *bits, size_t index, MuxBitsAppearance appearance)
{
    g_return_if_fail(MUX_IS_BITS(bits) && index < bits->chip->n_registers);
    const int count = bits->chip->registers[index].width;
    if (bits->count && index == bits->index &&
        memcmp(&appearance, &bits->appearance, sizeof appearance) == 0)
        return;
    if (!bits->count || index != bits->index) {
        g_autofree char *owner = mux_chip_format_register_name(bits->chip, index);
        g_autofree char *name = g_strdup_printf("Bits of %s", owner);
        mux_widget_set_accessible_name(GTK_WIDGET(bits), name);
    }
    if (count != bits->count) {
        bits->count = count;
        bits->cursor = count - 1;
        gtk_widget_queue_resize(GTK_WIDGET(bits));
    }
    bits->index = index;
    bits->appearance = appearance;
    update_screen_reader_description(bits);
}
