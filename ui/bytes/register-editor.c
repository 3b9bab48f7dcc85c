#include "bytes/register-editor.h"

#include "common/bits.h"
#include "common/hint.h"
#include "common/mark.h"
#include "common/value-entry.h"
#include "common/widgets.h"
#include "model/wording.h"

static const MuxChip *get_chip(const MuxRegisterEditor *editor)
{
    return mux_device_model_get_shown_device(editor->model)->chip;
}

char *mux_register_format_value(const MuxRegister *reg, uint32_t value)
{
    g_return_val_if_fail(reg, NULL);
    return g_strdup_printf("%0*x", MAX((reg->width + 3) / 4, 2), value);
}

static void request_change(const MuxRegisterEditor *editor, const MuxPatch *patch, uint32_t value)
{
    const MuxChip *chip = get_chip(editor);
    g_autofree char *name = mux_chip_format_register_name(chip, editor->index);
    g_autofree char *hex = mux_register_format_value(&chip->registers[editor->index], value);
    g_autofree char *title = g_strdup_printf("Set %s to %s", name, hex);
    mux_device_model_request_patch(editor->model, patch, title, 0);
}

void mux_register_editor_request_hex(const MuxRegisterEditor *editor, const char *text)
{
    g_return_if_fail(editor && text);
    const MuxChip *chip = get_chip(editor);
    const MuxRegister *reg = &chip->registers[editor->index];
    const uint32_t most = (uint32_t)((UINT64_C(1) << reg->width) - 1);
    g_autofree char *digits = g_ascii_strdown(text, -1);
    if (g_str_has_suffix(digits, "h"))
        digits[strlen(digits) - 1] = '\0';
    g_autoptr(MuxPatch) patch = mux_patch_new(chip);
    g_autoptr(GError) error = NULL;
    guint64 value;
    if (!g_ascii_string_to_unsigned(digits + (g_str_has_prefix(digits, "0x") ? 2 : 0), 16, 0, most,
                                    &value, NULL)) {
        g_autofree char *name = mux_chip_format_register_name(chip, editor->index);
        mux_fail(&error, MUX_ERROR_INPUT, "“%s” is not a value for %s\nType hex from 0 to %x.",
                 text, name, most);
    } else if (mux_patch_set_register(patch, mux_device_model_get_expected_state(editor->model),
                                      editor->index, (uint32_t)value, &error)) {
        request_change(editor, patch, (uint32_t)value);
        return;
    }
    mux_device_model_show_input_error(editor->model, error);
}

static uint32_t flip_bit(const MuxRegisterEditor *editor, int bit)
{
    return mux_state_get_register(mux_device_model_get_expected_state(editor->model),
                                  editor->index) ^
           1U << bit;
}

/* Returns a patch that flips one bit. The patch sets only the field that has this bit. */
static MuxPatch *make_patch_that_flips_bit(const MuxRegisterEditor *editor, int bit, GError **error)
{
    const MuxChip *chip = get_chip(editor);
    const MuxRegister *reg = &chip->registers[editor->index];
    if (mux_state_get_register_source(mux_device_model_get_state(editor->model), editor->index) ==
        MUX_SOURCE_UNKNOWN) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the register's other bits are not known\n"
                 "Read the register first, or type its whole value.");
        return NULL;
    }
    g_autoptr(MuxPatch) patch = mux_patch_new(chip);
    if (!mux_patch_set_register(patch, mux_device_model_get_expected_state(editor->model),
                                editor->index, flip_bit(editor, bit), error))
        return NULL;
    for (size_t i = 0; i < reg->n_fields; i++)
        if (!reg->fields[i]->is_status &&
            !(mux_field_get_mask(reg->fields[i], editor->index) >> bit & 1))
            mux_patch_remove(patch, reg->fields[i]);
    return g_steal_pointer(&patch);
}

static bool is_writable(const MuxRegisterEditor *editor, uint32_t mask)
{
    const MuxRegister *reg = &get_chip(editor)->registers[editor->index];
    return reg->kind == MUX_REGISTER_CONTROL && reg->listed & mask;
}

static void on_bit_activated(const MuxRegisterEditor *editor, int bit)
{
    if (!is_writable(editor, 1U << bit))
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPatch) patch = make_patch_that_flips_bit(editor, bit, &error);
    if (patch)
        request_change(editor, patch, flip_bit(editor, bit));
    else
        mux_device_model_show_input_error(editor->model, error);
}

static void on_bit_hovered(const MuxRegisterEditor *editor, int bit)
{
    if (bit < 0) {
        mux_device_model_set_hint(editor->model, NULL);
        return;
    }
    const MuxField *field = mux_bits_find_field(get_chip(editor), editor->index, bit);
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPatch) patch =
        is_writable(editor, 1U << bit) ? make_patch_that_flips_bit(editor, bit, &error) : NULL;
    const char *remedy;
    g_autofree char *worded =
        error ? mux_reword_device_message_for_window(error->message,
                                                     mux_device_model_get_device(editor->model))
              : NULL;
    g_autofree char *cause = error ? mux_message_split_cause_and_remedy(worded, &remedy) : NULL;
    g_autofree char *help = field && !error ? mux_hint_format_field_help(field, NULL) : NULL;
    g_autofree char *title =
        g_strdup_printf("Bit %d: %s%s", bit,
                        field ? mux_device_model_name_field(editor->model, field) : "in no field",
                        error ? ". A click will be refused." : "");
    mux_device_model_set_hint(
        editor->model, &(MuxHint){ .title = title, .help = error ? cause : help, .patch = patch });
}

void mux_register_editor_init(MuxRegisterEditor *editor, MuxDeviceModel *model)
{
    g_return_if_fail(editor && MUX_IS_DEVICE_MODEL(model));
    *editor =
        (MuxRegisterEditor){ .model = model,
                             .index = SIZE_MAX,
                             .number = mux_label_new(NULL, "register-number"),
                             .hex = mux_value_entry_new(),
                             .bits = mux_bits_new(mux_device_model_get_shown_device(model)->chip),
                             .mark = mux_mark_icon_new() };
    g_object_set(editor->hex, "xalign", 0.5, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(editor->hex, "monospace");
    g_signal_connect_swapped(editor->hex, "typed", G_CALLBACK(mux_register_editor_request_hex),
                             editor);
    g_signal_connect_swapped(editor->bits, "bit-activated", G_CALLBACK(on_bit_activated), editor);
    g_signal_connect_swapped(editor->bits, "bit-pointed", G_CALLBACK(on_bit_hovered), editor);
}

static void set_edited_register(MuxRegisterEditor *editor, size_t index, int digits)
{
    const MuxChip *chip = get_chip(editor);
    g_autofree char *number = mux_chip_format_register_number(chip, index);
    g_autofree char *owner = mux_chip_format_register_name(chip, index);
    g_autofree char *name = g_strdup_printf("Hex of %s", owner);
    editor->index = index;
    gtk_label_set_label(GTK_LABEL(editor->number),
                        g_str_has_prefix(owner, "register") ? number : owner);
    mux_widget_set_accessible_name(editor->hex, name);
    gtk_editable_set_width_chars(GTK_EDITABLE(editor->hex), digits);
    gtk_editable_set_max_width_chars(GTK_EDITABLE(editor->hex), digits);
    mux_value_entry_revert(MUX_VALUE_ENTRY(editor->hex));
}

static uint32_t find_unknown_bits(MuxDeviceModel *model, size_t index)
{
    const MuxState *state = mux_device_model_get_state(model);
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[index];
    if (mux_state_get_register_source(state, index) != MUX_SOURCE_UNKNOWN)
        return mux_state_status_bits_were_read(state, index) ? 0 : reg->status_bits;
    uint32_t unknown = UINT32_MAX;
    for (size_t i = 0; i < reg->n_fields; i++)
        if (!reg->fields[i]->is_status &&
            mux_device_model_get_field_mark(model, reg->fields[i]) == MUX_MARK_PENDING)
            unknown &= ~mux_field_get_mask(reg->fields[i], index);
    return unknown;
}

void mux_register_editor_show(MuxRegisterEditor *editor, size_t index, uint32_t outlined)
{
    g_return_if_fail(editor && index < get_chip(editor)->n_registers);
    MuxDeviceModel *model = editor->model;
    const MuxRegister *reg = &get_chip(editor)->registers[index];
    const MuxState *state = mux_device_model_get_state(model);
    const MuxMark mark = mux_device_model_get_register_mark(model, index);
    const uint32_t now = mux_state_get_register(state, index);
    const bool is_pending = mark == MUX_MARK_PENDING;
    const uint32_t value =
        is_pending ? mux_state_get_register(mux_device_model_get_expected_state(model), index)
                   : now;
    const uint32_t unknown = find_unknown_bits(model, index);
    const uint32_t pending = is_pending ? now ^ value : 0;
    g_autofree char *hex = mux_register_format_value(reg, value);
    for (size_t digits = strlen(hex), i = 0; i < digits; i++)
        if (unknown >> 4 * i & 0xf)
            hex[digits - 1 - i] = '?';
    if (index != editor->index)
        set_edited_register(editor, index, (int)strlen(hex));
    const bool writable = is_writable(editor, UINT32_MAX);
    mux_value_entry_show(MUX_VALUE_ENTRY(editor->hex), hex);
    gtk_editable_set_editable(GTK_EDITABLE(editor->hex),
                              writable && mux_device_model_is_editable(model));
    mux_widget_set_class(editor->hex, "read-only", !writable);
    mux_bits_show(MUX_BITS(editor->bits), index,
                  (MuxBitsAppearance){
                      .value = value, .known = ~unknown, .filled = pending, .outlined = outlined });
    mux_mark_icon_set(MUX_MARK_ICON(editor->mark), mark,
                      mux_device_model_should_draw_source_icon(model, mark));
}
