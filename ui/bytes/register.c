#include "bytes/register.h"

#include "common/bits.h"
#include "common/mark-icon.h"
#include "common/widgets.h"

struct _MuxRegisterTile {
    GtkBox parent;
    MuxSession *session;
    uint8_t index;
    char *name;
    char shown[3];
    MuxBits *bits;
    MuxMarkIcon *mark;
    GtkEditable *hex;
};

G_DEFINE_FINAL_TYPE(MuxRegisterTile, mux_register_tile, GTK_TYPE_BOX)

bool mux_register_tile_update(MuxRegisterTile *tile)
{
    const MuxView *view = mux_session_get_view(tile->session);
    const MuxWanted *hint = mux_session_get_hint(tile->session);
    const MuxMark mark = mux_view_mark_register(view, tile->index);
    const MuxState outcome = mux_view_get_outcome(view);
    const uint8_t pending = mux_view_get_changing(view, NULL, tile->index);
    const MuxBitsLook look = {
        .byte = outcome.bytes[tile->index],
        .known = outcome.sources[tile->index] != MUX_SOURCE_UNKNOWN,
        .filled = pending,
        .outlined = mux_view_get_changing(view, hint, tile->index) ^ pending,
    };
    mux_bits_set(tile->bits, look);
    mux_mark_icon_set(tile->mark, mark);
    mux_widget_set_class(GTK_WIDGET(tile), "pending", mark == MUX_MARK_PENDING);

    /* What is being typed stays, unless the register itself changes. */
    char text[3] = "??";
    if (look.known)
        g_snprintf(text, sizeof text, "%02x", look.byte);
    if (!g_str_equal(text, tile->shown))
        gtk_editable_set_text(tile->hex, text);
    g_strlcpy(tile->shown, text, sizeof tile->shown);
    return look.outlined != 0;
}

static void revert(MuxRegisterTile *tile)
{
    if (!g_str_equal(gtk_editable_get_text(tile->hex), tile->shown))
        gtk_editable_set_text(tile->hex, tile->shown);
}

/* With nothing typed, Escape is the window's. */
static gboolean on_key(MuxRegisterTile *tile, guint key)
{
    if (key != GDK_KEY_Escape || g_str_equal(gtk_editable_get_text(tile->hex), tile->shown))
        return FALSE;
    revert(tile);
    return TRUE;
}

static void on_typed(MuxRegisterTile *tile)
{
    g_autofree char *text = g_strdup(gtk_editable_get_text(tile->hex));
    revert(tile);
    mux_session_type_byte(tile->session, tile->index, text);
    gtk_editable_select_region(tile->hex, 0, -1);
}

static void on_bit_activated(MuxRegisterTile *tile, int bit)
{
    const MuxWanted wanted = mux_view_flip_bit(mux_session_get_view(tile->session),
                                               (MuxBit){ tile->index, (uint8_t)bit });
    g_autofree char *title = g_strdup_printf("bit %d of %s", bit, tile->name);
    if (mux_wanted_is_empty(&wanted))
        mux_session_notify(tile->session, "Nothing was sent: %s is in no field", title);
    else
        mux_session_change(tile->session, &wanted, title);
}

static void on_bit_hinted(MuxRegisterTile *tile, int bit)
{
    MuxWanted wanted = { 0 };
    if (bit >= 0)
        wanted = mux_view_flip_bit(mux_session_get_view(tile->session),
                                   (MuxBit){ tile->index, (uint8_t)bit });
    mux_session_set_hint(tile->session, &wanted);
}

static void finalize(GObject *object)
{
    g_free(MUX_REGISTER_TILE(object)->name);
    G_OBJECT_CLASS(mux_register_tile_parent_class)->finalize(object);
}

static void mux_register_tile_class_init(MuxRegisterTileClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_register_tile_init(MuxRegisterTile *tile)
{
    gtk_widget_add_css_class(GTK_WIDGET(tile), "register");
}

static GtkWidget *new_hex(MuxRegisterTile *tile)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 2, "max-width-chars", 2,
                                    "xalign", 0.5, "enable-undo", FALSE, "tooltip-text",
                                    "Type a byte in hex, then press Enter", NULL);
    g_autofree char *name = g_strdup_printf("Hex of %s", tile->name);
    mux_widget_set_name(entry, name);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_typed), tile);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(revert), tile);
    gtk_widget_add_controller(entry, focus);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), tile);
    gtk_widget_add_controller(entry, keys);
    return entry;
}

GtkWidget *mux_register_tile_new(MuxSession *session, size_t index)
{
    MuxRegisterTile *tile = g_object_new(MUX_TYPE_REGISTER_TILE, "orientation",
                                         GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
    const MuxChip *chip = mux_session_get_view(session)->device.chip;
    const MuxRegister *reg = &chip->registers[index];
    tile->session = session;
    tile->index = (uint8_t)index;
    tile->name = mux_chip_name_register(chip, index);
    tile->hex = GTK_EDITABLE(new_hex(tile));
    tile->mark = MUX_MARK_ICON(mux_mark_icon_new(MUX_MARK_UNKNOWN, 12));
    tile->bits = MUX_BITS(mux_bits_new(chip, index, false));
    g_signal_connect_swapped(tile->bits, "bit-activated", G_CALLBACK(on_bit_activated), tile);
    g_signal_connect_swapped(tile->bits, "bit-hinted", G_CALLBACK(on_bit_hinted), tile);

    /* "0x06" speaks for itself, where "3" needs its noun. */
    const char *number = strstr(tile->name, "0x");
    GtkWidget *label = mux_label_new(number ? number : tile->name, "dim-label");
    g_autofree char *about = g_strdup_printf("%s%s%s%s", tile->name, reg->label ? ": " : "",
                                             reg->label ? reg->label : "",
                                             reg->optional ? "\nWritten only once it is set" : "");
    g_object_set(label, "hexpand", TRUE, "tooltip-text", about, NULL);
    GtkBox *head = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
    gtk_box_append(head, GTK_WIDGET(tile->mark));
    gtk_box_append(head, label);
    gtk_box_append(head, GTK_WIDGET(tile->hex));
    gtk_box_append(GTK_BOX(tile), GTK_WIDGET(head));
    gtk_box_append(GTK_BOX(tile), GTK_WIDGET(tile->bits));
    mux_register_tile_update(tile);
    return GTK_WIDGET(tile);
}
