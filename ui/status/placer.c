#include "status/placer.h"

#include "bytes/register-editor.h"
#include "common/bits.h"
#include "common/interaction.h"
#include "common/widgets.h"

struct _MuxPlacer {
    GtkBox parent;
    MuxDeviceModel *model;
    const MuxChip *chip;
    GtkGrid *bytes;
    /* `forget`, `confirm`, `picker` and `advice` are created when the user first starts a search */
    GtkWidget *start, *steps, *forget, *confirm;
    GtkDropDown *picker;
    GtkLabel *advice;
    GPtrArray *fields; /* the fields whose position the user can set */
    /* The time at which the user started to search for a signal's bits, or 0. The status bits that
     * change after it are offered as candidates. */
    int64_t since_us;
    /* for each status register, the bits that the user has added to or removed from the
     * candidates */
    uint32_t *toggled;
};

G_DEFINE_FINAL_TYPE(MuxPlacer, mux_placer, GTK_TYPE_BOX)

static const MuxField *get_field(const MuxPlacer *placer)
{
    return placer->fields->pdata[gtk_drop_down_get_selected(placer->picker)];
}

/* Returns a mask of the bits in the status register number `nth` that have changed after the time
 * `since_us`. */
static uint32_t find_changed_bits(const MuxPlacer *placer, size_t nth, int64_t since_us)
{
    uint32_t changed = 0;
    for (MuxBit bit = { .index = placer->chip->status_registers[nth] }; bit.bit < MUX_MAX_WIDTH;
         bit.bit++)
        if (mux_device_model_get_change_time(placer->model, bit) > since_us)
            changed |= 1U << bit.bit;
    return changed;
}

static uint32_t find_chosen_bits(const MuxPlacer *placer, size_t nth)
{
    return placer->since_us
               ? find_changed_bits(placer, nth, placer->since_us) ^ placer->toggled[nth]
               : 0;
}

/* Fills `bits` with the chosen bits, the most significant first. Returns their number. */
static size_t list_chosen_bits(const MuxPlacer *placer, MuxBit bits[MUX_MAX_WIDTH])
{
    size_t count = 0;
    for (size_t i = 0; i < placer->chip->n_status_registers; i++) {
        const uint32_t chosen = find_chosen_bits(placer, i);
        for (uint8_t bit = MUX_MAX_WIDTH; bit-- > 0;)
            if (chosen >> bit & 1 && count++ < MUX_MAX_WIDTH)
                bits[count - 1] =
                    (MuxBit){ .index = placer->chip->status_registers[i], .bit = bit };
    }
    return count;
}

static char *format_instruction_for_user(const MuxPlacer *placer, const MuxBit *bits, size_t count)
{
    const MuxField *field = get_field(placer);
    const char *plural = field->width == 1 ? "" : "s";
    if (!count)
        return g_strdup_printf(
            "Now change this signal on the board: for example, plug in the cable or change the "
            "source. If polling is paused, choose Read Once. The signal has %u bit%s.",
            field->width, plural);
    if (count != field->width)
        return g_strdup_printf(
            "Bits chosen: %zu. The signal has %u bit%s. Click a bit to add or remove it.", count,
            field->width, plural);
    uint32_t code = 0;
    for (size_t i = 0; i < count; i++)
        code = code << 1 |
               (mux_state_get_register(mux_device_model_get_state(placer->model), bits[i].index) >>
                    bits[i].bit &
                1);
    const MuxValue *value = mux_field_decode(field, code);
    return g_strdup_printf("From the chosen bit%s the signal now reads “%s”.", plural,
                           value ? value->label : "no listed value");
}

static void update_bytes(const MuxPlacer *placer)
{
    const MuxState *state = mux_device_model_get_state(placer->model);
    int64_t latest = 1;
    for (size_t i = 0; i < placer->chip->n_status_registers; i++)
        for (MuxBit bit = { .index = placer->chip->status_registers[i] }; bit.bit < MUX_MAX_WIDTH;
             bit.bit++)
            latest = MAX(latest, mux_device_model_get_change_time(placer->model, bit));
    for (size_t i = 0; i < placer->chip->n_status_registers; i++) {
        const size_t index = placer->chip->status_registers[i];
        const uint32_t value = mux_state_get_register(state, index);
        const bool known = mux_state_status_bits_were_read(state, index);
        g_autofree char *hex = mux_register_format_value(&placer->chip->registers[index], value);
        mux_bits_show(MUX_BITS(gtk_grid_get_child_at(placer->bytes, 1, (int)i)), index,
                      (MuxBitsAppearance){ .value = value,
                                           .known = known ? UINT32_MAX : 0,
                                           .filled = find_chosen_bits(placer, i),
                                           .outlined = find_changed_bits(placer, i, latest - 1) });
        mux_label_set_text_or_hide(GTK_LABEL(gtk_grid_get_child_at(placer->bytes, 2, (int)i)),
                                   known ? hex : "??");
    }
}

static void update_bit_search_panel(MuxPlacer *placer)
{
    const bool editable = mux_device_model_is_editable(placer->model);
    placer->since_us = editable ? placer->since_us : 0;
    mux_interaction_set_task_in_progress(GTK_WIDGET(placer), placer->since_us > 0);
    update_bytes(placer);
    gtk_widget_set_visible(placer->start, !placer->since_us);
    gtk_widget_set_sensitive(placer->start, editable);
    gtk_widget_set_visible(placer->steps, placer->since_us > 0);
    if (!placer->since_us)
        return;
    const MuxField *field = get_field(placer);
    MuxBit bits[MUX_MAX_WIDTH];
    const size_t count = list_chosen_bits(placer, bits);
    g_autofree char *advice = format_instruction_for_user(placer, bits, count);
    mux_label_set_text_or_hide(placer->advice, advice);
    gtk_widget_set_sensitive(placer->confirm, count == field->width);
    gtk_widget_set_visible(placer->forget, field->certainty >= MUX_CERTAINTY_PLACED);
}

static void restart_bit_search(MuxPlacer *placer)
{
    placer->since_us = g_get_real_time();
    memset(placer->toggled, 0, placer->chip->n_status_registers * sizeof *placer->toggled);
    update_bit_search_panel(placer);
}

static void finish_bit_search(MuxPlacer *placer)
{
    placer->since_us = 0;
    update_bit_search_panel(placer);
    gtk_widget_grab_focus(placer->start);
}

static void on_confirm(MuxPlacer *placer)
{
    MuxBit bits[MUX_MAX_WIDTH];
    list_chosen_bits(placer, bits);
    mux_device_model_request_save_placement(placer->model, get_field(placer), bits);
    finish_bit_search(placer);
}

static void on_forget_placement(MuxPlacer *placer)
{
    mux_device_model_request_save_placement(placer->model, get_field(placer), NULL);
    finish_bit_search(placer);
}

static GtkWidget *add_button(MuxPlacer *placer, GtkWidget *box, const char *label, GCallback func)
{
    GtkWidget *button = gtk_button_new_with_label(label);
    g_signal_connect_swapped(button, "clicked", func, placer);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static void build_bit_search_controls(MuxPlacer *placer)
{
    GtkStringList *names = gtk_string_list_new(NULL);
    for (size_t i = 0; i < placer->fields->len; i++)
        gtk_string_list_append(names, ((const MuxField *)placer->fields->pdata[i])->label);
    placer->picker = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(names), NULL));
    mux_drop_down_set_accessible_name(placer->picker, "Signal to place");
    g_signal_connect_swapped(placer->picker, "notify::selected", G_CALLBACK(restart_bit_search),
                             placer);
    placer->advice = GTK_LABEL(mux_paragraph_new(NULL, NULL));
    GtkWidget *buttons = g_object_new(GTK_TYPE_BOX, "spacing", 4, "homogeneous", TRUE, NULL);
    add_button(placer, buttons, "Cancel", G_CALLBACK(finish_bit_search));
    placer->forget = add_button(placer, buttons, "Forget", G_CALLBACK(on_forget_placement));
    placer->confirm = add_button(placer, buttons, "Confirm", G_CALLBACK(on_confirm));
    gtk_widget_add_css_class(placer->confirm, "suggested-action");
    gtk_box_append(GTK_BOX(placer->steps), GTK_WIDGET(placer->picker));
    gtk_box_append(GTK_BOX(placer->steps), buttons);
    gtk_box_append(GTK_BOX(placer->steps), GTK_WIDGET(placer->advice));
}

static void on_start(MuxPlacer *placer)
{
    if (!placer->picker)
        build_bit_search_controls(placer);
    mux_device_model_request_read(placer->model, MUX_READ_STATUS);
    restart_bit_search(placer);
    gtk_widget_child_focus(placer->steps, GTK_DIR_TAB_FORWARD);
}

static void on_bit_activated(MuxPlacer *placer, int bit, GtkWidget *bits)
{
    int row;
    gtk_grid_query_child(placer->bytes, bits, NULL, &row, NULL, NULL);
    placer->toggled[row] ^= 1U << bit;
    update_bit_search_panel(placer);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(MUX_PLACER(object)->fields);
    g_free(MUX_PLACER(object)->toggled);
    G_OBJECT_CLASS(mux_placer_parent_class)->finalize(object);
}

static void mux_placer_class_init(MuxPlacerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_placer_init(MuxPlacer *placer)
{
    g_object_set(placer, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    placer->bytes = g_object_new(GTK_TYPE_GRID, "row-spacing", 2, "column-spacing", 6, NULL);
    gtk_box_append(GTK_BOX(placer), GTK_WIDGET(placer->bytes));
    placer->start = add_button(placer, GTK_WIDGET(placer), "Place a Signal…", G_CALLBACK(on_start));
    gtk_box_append(GTK_BOX(placer), placer->steps = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
}

GtkWidget *mux_bit_position_finder_new(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (chip->status_fields[i].certainty != MUX_CERTAINTY_DOCUMENTED &&
            !chip->status_fields[i].is_range)
            g_ptr_array_add(fields, &chip->status_fields[i]);
    if (!fields->len)
        return NULL;
    MuxPlacer *placer = g_object_new(MUX_TYPE_PLACER, NULL);
    placer->model = model;
    placer->chip = chip;
    placer->fields = g_steal_pointer(&fields);
    placer->toggled = g_new0(uint32_t, chip->n_status_registers);
    for (int i = 0; i < (int)chip->n_status_registers; i++) {
        g_autofree char *number = g_strdup_printf("%d", i);
        GtkWidget *bits = mux_bits_new(chip);
        gtk_widget_set_hexpand(bits, TRUE);
        g_signal_connect_swapped(bits, "bit-activated", G_CALLBACK(on_bit_activated), placer);
        gtk_grid_attach(placer->bytes, mux_label_new(number, "dim-label numeric"), 0, i, 1, 1);
        gtk_grid_attach(placer->bytes, bits, 1, i, 1, 1);
        gtk_grid_attach(placer->bytes, mux_label_new(NULL, "monospace"), 2, i, 1, 1);
    }
    mux_widget_update_on_signal_while_shown(placer, model, "changed",
                                            G_CALLBACK(update_bit_search_panel));
    return GTK_WIDGET(placer);
}
