#include "registers/register-row.h"

#include "bytes/register-editor.h"
#include "common/bits.h"
#include "common/hint.h"
#include "common/mark.h"
#include "common/widgets.h"
#include "registers/cell-text.h"

/* A line breaks only between two fields, unless a field's text is longer than this. */
#define MAX_UNBROKEN_CHARS 36

struct _MuxRegisterRow {
    GtkBox parent;
    MuxRegisterEditor editor;
    GtkWidget *name, *fields, *source, *reference, *read;
};

G_DEFINE_FINAL_TYPE(MuxRegisterRow, mux_register_row, GTK_TYPE_BOX)

uint32_t mux_get_bits_that_differ_from_reference(const MuxReference *reference,
                                                 const MuxState *state, size_t index)
{
    g_return_val_if_fail(reference && state, 0);
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[index];
    if (reg->kind != MUX_REGISTER_CONTROL ||
        mux_state_get_register_source(state, index) == MUX_SOURCE_UNKNOWN)
        return 0;
    uint32_t compared = reg->listed;
    for (size_t i = 0; i < reg->n_fields; i++)
        if (reg->fields[i]->power_on_unknown &&
            !(reference->preset && mux_patch_sets_field(reference->preset, reg->fields[i])))
            compared &= ~mux_field_get_mask(reg->fields[i], index);
    return compared &
           (mux_state_get_register(state, index) ^ mux_state_get_register(reference->state, index));
}

static const char *name_value(MuxDeviceModel *model, const MuxValue *value)
{
    return value ? mux_device_model_name_value(model, value) : "?";
}

/* Returns the value to show for the field in this register. If the register needs a commit, that is
 * the uncommitted value. */
static const MuxValue *get_value(MuxDeviceModel *model, const MuxField *field,
                                 const MuxRegister *reg)
{
    const MuxState *state = mux_device_model_get_state(model);
    if (reg->kind == MUX_REGISTER_LIVE)
        return mux_state_get_value(state, field);
    const bool waits =
        reg->needs_commit && mux_device_model_get_field_mark(model, field) != MUX_MARK_PENDING;
    const MuxValue *staged = waits ? mux_state_get_uncommitted(state, field) : NULL;
    return staged ? staged : mux_device_model_get_value(model, field);
}

static void append_field(GString *markup, MuxDeviceModel *model, const MuxField *field,
                         const MuxRegister *reg, uint32_t mask, const MuxState *differs_from)
{
    const int high = g_bit_nth_msf(mask, -1), low = g_bit_nth_lsf(mask, -1);
    g_autofree char *bits =
        high == low ? g_strdup_printf("%d", high) : g_strdup_printf("%d:%d", high, low);
    g_autofree char *label =
        mux_hint_add_star_if_uncertain(mux_device_model_name_field(model, field), field->certainty);
    const bool valid =
        !field->is_status || mux_state_status_is_valid(mux_device_model_get_state(model), field);
    const char *value = valid ? name_value(model, get_value(model, field, reg)) : "n/a";
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s: %s", label, value);
    if (differs_from)
        g_string_append_printf(text, " (not %s)",
                               name_value(model, mux_state_get_value(differs_from, field)));
    g_autofree char *item = g_markup_printf_escaped(
        "%s<span allow_breaks='%s'><span alpha='55%%'>%s</span> <span weight='%s'>%s</span></span>",
        markup->len ? "  \t" : "", text->len > MAX_UNBROKEN_CHARS ? "true" : "false", bits,
        differs_from ? "bold" : "normal", text->str);
    g_string_append(markup, item);
}

static char *describe_fields(MuxDeviceModel *model, size_t index, uint32_t differing,
                             const MuxReference *reference)
{
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    const MuxRegister *reg = &chip->registers[index];
    const size_t owner = mux_chip_map_live_to_written_register(chip, index);
    GString *markup = g_string_new(NULL);
    uint32_t done = 0;
    for (int bit = reg->width - 1; bit >= 0; bit--) {
        const MuxField *field = done >> bit & 1 ? NULL : mux_bits_find_field(chip, index, bit);
        const uint32_t mask = field ? mux_field_get_mask(field, owner) : 0;
        if (field)
            append_field(markup, model, field, reg, mask,
                         mask & differing ? reference->state : NULL);
        done |= mask;
    }
    if (reg->kind == MUX_REGISTER_COMMAND)
        g_string_append(markup,
                        "<span alpha='62%'>A write starts an action, and stores nothing</span>");
    if (reg->clears_on_read)
        g_string_append(markup, "\t<span alpha='62%'>(a read clears it)</span>");
    return g_string_free(markup, FALSE);
}

static void set_label(GtkWidget *label, const char *text)
{
    if (!g_str_equal(text, gtk_label_get_label(GTK_LABEL(label))))
        gtk_label_set_label(GTK_LABEL(label), text);
}

void mux_register_row_show(MuxRegisterRow *row, size_t index, const MuxReference *reference)
{
    g_return_if_fail(MUX_IS_REGISTER_ROW(row) && reference);
    MuxDeviceModel *model = row->editor.model;
    const MuxDevice *device = mux_device_model_get_shown_device(model);
    const MuxRegister *reg = &device->chip->registers[index];
    if (index != row->editor.index) {
        g_autofree char *owner = mux_chip_format_register_name(device->chip, index);
        g_autofree char *read = g_strdup_printf("Read %s", owner);
        const char *role = reg->kind == MUX_REGISTER_LIVE ? "(live)"
                           : reg->needs_commit            ? "(staged)"
                                                          : "";
        const bool borrows = !reg->label && reg->kind == MUX_REGISTER_LIVE;
        const char *label = device->chip->registers[borrows ? reg->counterpart : index].label;
        g_autofree char *name = g_markup_printf_escaped("%s %s", label ? label : "", role);
        mux_cell_text_set_markup(MUX_CELL_TEXT(row->name), g_strstrip(name));
        mux_widget_set_accessible_name(GTK_WIDGET(row), owner);
        mux_widget_set_accessible_name(row->read, read);
        gtk_widget_set_opacity(row->read, reg->readable);
        GtkWidget *const values[] = { row->editor.hex, row->editor.bits,
                                      gtk_widget_get_parent(row->source) };
        for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
            gtk_widget_set_opacity(values[i], reg->kind != MUX_REGISTER_COMMAND);
            gtk_widget_set_sensitive(values[i], reg->kind != MUX_REGISTER_COMMAND);
        }
    }
    gtk_widget_set_sensitive(row->read,
                             reg->readable && !mux_device_model_describe_past_moment(model));
    const uint32_t differing =
        mux_get_bits_that_differ_from_reference(reference, device->state, index);
    mux_register_editor_show(&row->editor, index, 0);
    g_autofree char *fields = describe_fields(model, index, differing, reference);
    g_autofree char *other =
        mux_register_format_value(reg, mux_state_get_register(reference->state, index));
    mux_cell_text_set_markup(MUX_CELL_TEXT(row->fields), fields);
    set_label(row->reference, differing ? other : "");
    set_label(row->source, mux_mark_get_name(mux_device_model_get_register_mark(model, index)));
}

static void on_read_clicked(MuxRegisterRow *row)
{
    mux_device_model_request_register_read(
        row->editor.model, &(MuxRangeRead){ .first = row->editor.index, .count = 1 });
}

static void mux_register_row_class_init(MuxRegisterRowClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "registerrow");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_ROW);
}

static void mux_register_row_init(MuxRegisterRow *row)
{
}

GtkWidget *mux_register_row_new(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxRegisterRow *row = g_object_new(MUX_TYPE_REGISTER_ROW, NULL);
    mux_register_editor_init(&row->editor, model);
    GtkWidget *source = g_object_new(GTK_TYPE_BOX, "spacing", 4, NULL);
    gtk_box_append(GTK_BOX(source), row->source = mux_label_new(NULL, "dim-label"));
    gtk_box_append(GTK_BOX(source), row->editor.mark);
    GtkWidget *const columns[MUX_N_COLUMNS] = {
        row->editor.number,
        row->name = mux_cell_text_new(),
        row->editor.hex,
        row->editor.bits,
        row->fields = mux_cell_text_new(),
        source,
        row->reference = mux_label_new(NULL, "monospace"),
        row->read = g_object_new(GTK_TYPE_BUTTON, "child", gtk_label_new("Read"), "has-frame",
                                 FALSE, "valign", GTK_ALIGN_CENTER, NULL),
    };
    for (size_t i = 0; i < MUX_N_COLUMNS; i++)
        gtk_box_append(GTK_BOX(row), columns[i]);
    g_signal_connect_swapped(row->read, "clicked", G_CALLBACK(on_read_clicked), row);
    return GTK_WIDGET(row);
}
