#include "dialogs/edit-device.h"

#include "base/words.h"
#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "dialogs/segment-choice.h"

typedef struct {
    MuxBoardEditor *editor;
    MuxBoard *board;
    const MuxDevice *device;
    GtkEditable *name, *address;
    GtkDropDown *via;
    GPtrArray *parameters; /* a list of GtkEditable, one for each of the chip's parameters */
} Form;

static void free_form_members(void *data)
{
    const Form *form = data;
    mux_board_unref(form->board);
    g_ptr_array_unref(form->parameters);
}

/* Formats the number with a decimal point in any locale, as in the file. Free the result. */
static char *format_number(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup(g_ascii_formatd(text, sizeof text, "%.12g", value));
}

static char *format_given_value(const MuxParameter *parameter)
{
    return parameter->is_given ? format_number(parameter->value) : g_strdup("");
}

/* Applies the form to the draft of the board file. It writes only the values that the user changed,
 * so the others keep their spelling in the file. */
static bool apply_form_to_board_draft(const Form *form, MuxBoardDraft *draft, GError **error)
{
    const MuxDevice *device = form->device;
    for (guint i = 0; i < form->parameters->len; i++) {
        const MuxParameter *parameter = &device->chip->parameters[i];
        g_autofree char *old = format_given_value(parameter);
        g_autofree char *value = mux_entry_get_trimmed(form->parameters->pdata[i]);
        if (!g_str_equal(old, value) &&
            !mux_board_draft_set_parameter(draft, device->name, parameter->id, value, error))
            return false;
    }
    g_autofree char *address = mux_entry_get_trimmed(form->address);
    MuxPath path = { .via = mux_segment_choice_get(form->via) };
    if (!mux_parse_address(address, &path.address, error))
        return false;
    if (!mux_path_equal(&path, &device->path) &&
        !mux_board_draft_move_device(draft, device->name, &path, error))
        return false;
    g_autofree char *name = mux_entry_get_trimmed(form->name);
    return mux_board_draft_rename_device(draft, device->name, name, error);
}

static void on_accepted(MuxDialog *dialog, const Form *form)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxBoardDraft) draft =
        mux_board_editor_begin_draft(form->editor, form->board, &error);
    if (draft && apply_form_to_board_draft(form, draft, &error))
        mux_board_editor_save_draft_or_ask_user(form->editor, g_steal_pointer(&draft), &error);
    mux_dialog_close_unless_error(dialog, error);
}

static void add_parameter(MuxDialog *dialog, GtkListBox *list, const MuxParameter *parameter)
{
    const Form *form = mux_dialog_get_data(dialog);
    const bool has_unit = parameter->unit && *parameter->unit;
    g_autofree char *label = has_unit
                                 ? g_strdup_printf("%s, in %s", parameter->label, parameter->unit)
                                 : g_strdup(parameter->label);
    g_autofree char *given = format_given_value(parameter);
    g_autofree char *number = format_number(parameter->default_value);
    g_autofree char *assumed = g_strconcat(number, " is assumed", NULL);
    GtkEditable *entry = mux_dialog_add_entry(dialog, list, label, given);
    g_object_set(entry, "placeholder-text", assumed, "tooltip-text", parameter->help, NULL);
    g_ptr_array_add(form->parameters, entry);
}

void mux_edit_device_show(GtkWidget *parent, MuxBoardEditor *editor, MuxBoard *board,
                          const MuxDevice *device)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_BOARD_EDITOR(editor) && board && device);
    MuxDialog *dialog = mux_dialog_new(parent, "Edit Device", "_Save", 500);
    Form *form = mux_dialog_new_data(dialog, sizeof *form, free_form_members);
    *form = (Form){ .editor = editor,
                    .board = mux_board_ref(board),
                    .device = device,
                    .parameters = g_ptr_array_new() };
    GtkListBox *list = mux_dialog_add_list(dialog, device->chip->name);
    form->name = mux_dialog_add_entry(dialog, list, "Name", device->name);
    g_autoptr(GPtrArray) devices = mux_board_copy_devices_with_states(board, NULL);
    form->via = mux_segment_choice_add(list, devices, &device->path.via);
    g_autofree char *address = g_strdup_printf("0x%02x", device->path.address);
    form->address = mux_dialog_add_entry(dialog, list, "Address", address);
    if (device->chip->n_parameters)
        list = mux_dialog_add_list(dialog, "Parameters");
    for (size_t i = 0; i < device->chip->n_parameters; i++)
        add_parameter(dialog, list, &device->chip->parameters[i]);
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(form->name));
}
