#include "status/placer.h"

#include "common/bits.h"
#include "common/widgets.h"
#include "status/signals.h"

struct _MuxPlacer {
    GtkBox parent;
    GtkGrid *bytes;
    GtkWidget *start, *steps, *forget, *confirm;
    GtkDropDown *picker;
    GtkLabel *advice;

    MuxSession *session;
    const MuxChip *chip;
    GPtrArray *placeable; /* of MuxField */
    int64_t since_us;     /* bits that have moved since are proposed; 0 when not placing */
    uint8_t toggled[MUX_MAX_STATUS]; /* the user's corrections to that */
    uint8_t chosen[MUX_MAX_STATUS];
};

G_DEFINE_FINAL_TYPE(MuxPlacer, mux_placer, GTK_TYPE_BOX)

static const MuxField *get_field(MuxPlacer *placer)
{
    return placer->placeable->pdata[gtk_drop_down_get_selected(placer->picker)];
}

/* The most significant first, as they are read. Returns how many are chosen. */
static size_t list_chosen(const MuxPlacer *placer, MuxBit bits[MUX_MAX_WIDTH])
{
    size_t count = 0;
    for (size_t i = 0; i < placer->chip->n_status_bytes; i++)
        for (uint8_t bit = 8; bit-- > 0;)
            if (placer->chosen[i] >> bit & 1 && count++ < MUX_MAX_WIDTH)
                bits[count - 1] = (MuxBit){ (uint8_t)i, bit };
    return count;
}

static char *advise(MuxPlacer *placer, const MuxState *state)
{
    MuxField trial = *get_field(placer);
    const size_t count = list_chosen(placer, trial.bits);
    const char *plural = trial.width == 1 ? "" : "s";
    if (!count)
        return g_strdup_printf("Now change it on the board: plug the cable, or switch the source. "
                               "It has %u bit%s.%s",
                               trial.width, plural,
                               mux_session_get_polling(placer->session) ? ""
                                                                        : " Then read the status.");
    if (count != trial.width)
        return g_strdup_printf("%zu chosen, and it has %u bit%s. Click a bit to add it or take it "
                               "away.",
                               count, trial.width, plural);
    trial.placed = true;
    const MuxValue *value = mux_field_decode(&trial, state->status);
    return g_strdup_printf("From the chosen bit%s it now reads “%s”.", plural,
                           value ? value->label : "no listed value");
}

static uint8_t find_moved(const MuxUnit *unit, size_t index, int64_t since_us)
{
    uint8_t moved = 0;
    for (unsigned bit = 0; unit && bit < 8; bit++)
        if (unit->moved_us[index][bit] > since_us)
            moved |= (uint8_t)(1U << bit);
    return moved;
}

void mux_placer_update(MuxPlacer *placer, const MuxUnit *unit)
{
    const MuxState *state = &mux_session_get_view(placer->session)->device.state;
    const bool able = unit && mux_session_can_write(placer->session);
    const bool placing = placer->since_us && able;
    for (size_t i = 0; i < placer->chip->n_status_bytes; i++) {
        placer->chosen[i] =
            placing ? find_moved(unit, i, placer->since_us) ^ placer->toggled[i] : 0;
        const MuxBitsLook look = { state->status[i], state->status_read >> i & 1, placer->chosen[i],
                                   find_moved(unit, i, g_get_real_time() - MUX_FRESH_US) };
        char hex[3] = "??";
        if (look.known)
            g_snprintf(hex, sizeof hex, "%02x", look.byte);
        mux_bits_set(MUX_BITS(gtk_grid_get_child_at(placer->bytes, 1, (int)i)), look);
        mux_label_show(GTK_LABEL(gtk_grid_get_child_at(placer->bytes, 2, (int)i)), hex);
    }
    gtk_widget_set_visible(placer->start, !placing && placer->placeable->len);
    gtk_widget_set_sensitive(placer->start, able);
    gtk_widget_set_visible(placer->steps, placing);
    if (!placing)
        return;
    const MuxField *field = get_field(placer);
    MuxBit bits[MUX_MAX_WIDTH];
    g_autofree char *advice = advise(placer, state);
    mux_label_show(placer->advice, advice);
    gtk_widget_set_sensitive(placer->confirm, list_chosen(placer, bits) == field->width);
    gtk_widget_set_visible(placer->forget, field->certainty == MUX_CERTAINTY_PLACED ||
                                               field->certainty == MUX_CERTAINTY_SIMULATED);
}

static void refresh(MuxPlacer *placer)
{
    mux_placer_update(placer, mux_session_get_selected(placer->session));
}

static void restart(MuxPlacer *placer)
{
    if (!placer->since_us)
        return;
    placer->since_us = g_get_real_time();
    memset(placer->toggled, 0, sizeof placer->toggled);
    refresh(placer);
}

static void on_start(MuxPlacer *placer)
{
    if (!mux_session_get_view(placer->session)->device.state.status_read)
        mux_session_read(placer->session);
    placer->since_us = 1;
    restart(placer);
    gtk_widget_child_focus(placer->steps, GTK_DIR_TAB_FORWARD);
}

static void on_cancel(MuxPlacer *placer)
{
    placer->since_us = 0;
    refresh(placer);
}

static void on_confirm(MuxPlacer *placer)
{
    MuxBit bits[MUX_MAX_WIDTH];
    list_chosen(placer, bits);
    mux_session_place(placer->session, get_field(placer), bits);
}

static void on_forget(MuxPlacer *placer)
{
    mux_session_place(placer->session, get_field(placer), NULL);
}

static void on_bit_activated(MuxPlacer *placer, int bit, GtkWidget *bits)
{
    int row;
    gtk_grid_query_child(placer->bytes, bits, NULL, &row, NULL, NULL);
    placer->toggled[row] ^= (uint8_t)(1U << bit);
    refresh(placer);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(MUX_PLACER(object)->placeable);
    G_OBJECT_CLASS(mux_placer_parent_class)->finalize(object);
}

static void mux_placer_class_init(MuxPlacerClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("status/placer.ui"));
    gtk_widget_class_bind_template_child(widget, MuxPlacer, bytes);
    gtk_widget_class_bind_template_child(widget, MuxPlacer, start);
    gtk_widget_class_bind_template_child(widget, MuxPlacer, steps);
    gtk_widget_class_bind_template_child(widget, MuxPlacer, picker);
    gtk_widget_class_bind_template_child(widget, MuxPlacer, advice);
    gtk_widget_class_bind_template_child(widget, MuxPlacer, forget);
    gtk_widget_class_bind_template_child(widget, MuxPlacer, confirm);
    gtk_widget_class_bind_template_callback(widget, on_start);
    gtk_widget_class_bind_template_callback(widget, restart);
    gtk_widget_class_bind_template_callback(widget, on_cancel);
    gtk_widget_class_bind_template_callback(widget, on_forget);
    gtk_widget_class_bind_template_callback(widget, on_confirm);
}

static void mux_placer_init(MuxPlacer *placer)
{
    placer->placeable = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(placer));
    mux_drop_down_set_name(placer->picker, "Signal to place");
}

GtkWidget *mux_placer_new(MuxSession *session)
{
    MuxPlacer *placer = g_object_new(MUX_TYPE_PLACER, NULL);
    const MuxChip *chip = placer->chip = mux_session_get_view(session)->device.chip;
    placer->session = session;
    for (int i = 0; i < (int)chip->n_status_bytes; i++) {
        g_autofree char *number = g_strdup_printf("%d", i);
        GtkWidget *bits = mux_bits_new(chip, (size_t)i, true);
        gtk_widget_set_hexpand(bits, TRUE);
        g_signal_connect_swapped(bits, "bit-activated", G_CALLBACK(on_bit_activated), placer);
        gtk_grid_attach(placer->bytes, mux_label_new(number, "dim-label numeric"), 0, i, 1, 1);
        gtk_grid_attach(placer->bytes, bits, 1, i, 1, 1);
        gtk_grid_attach(placer->bytes, mux_label_new(NULL, "monospace"), 2, i, 1, 1);
    }
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        MuxField *field = &chip->status_fields[i];
        if (field->certainty == MUX_CERTAINTY_DOCUMENTED)
            continue;
        g_ptr_array_add(placer->placeable, field);
        gtk_string_list_append(names, field->label);
    }
    gtk_drop_down_set_model(placer->picker, G_LIST_MODEL(names));
    return GTK_WIDGET(placer);
}
