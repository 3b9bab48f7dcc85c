/* The main button first compares the file with the chip. It then becomes the button that programs
 * the chip. If the user changes the offset, the file must be compared again. */
#include "map/program-dialog.h"

#include "base/text.h"
#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "model/memory-model.h"

typedef struct {
    MuxDeviceModel *model;
    GBytes *data;
    GtkEditable *entry;
    GtkLabel *summary;
    uint32_t offset;
    bool is_comparing, is_compared;
} ProgramForm;

bool mux_parse_memory_offset(const MuxChip *chip, const char *text, uint32_t *offset,
                             GError **error)
{
    g_return_val_if_fail(chip && chip->memory && text && offset, false);
    g_autofree char *digits = g_strstrip(g_ascii_strdown(text, -1));
    const bool is_hex = g_str_has_prefix(digits, "0x");
    const uint32_t last = chip->memory->size - 1;
    guint64 number = 0;
    const bool is_valid = g_ascii_string_to_unsigned(digits + (is_hex ? 2 : 0), is_hex ? 16 : 10, 0,
                                                     last, &number, NULL);
    *offset = (uint32_t)number;
    return is_valid || mux_fail(error, MUX_ERROR_INPUT,
                                "“%s” is not an offset in the %s\nType a number from 0 to 0x%x.",
                                text, chip->name, last);
}

static void free_form_members(void *data)
{
    const ProgramForm *form = data;
    g_bytes_unref(form->data);
    g_object_unref(form->model);
}

static void set_comparing(MuxDialog *dialog, bool is_comparing)
{
    ProgramForm *form = mux_dialog_get_data(dialog);
    form->is_comparing = is_comparing;
    gtk_editable_set_editable(form->entry, !is_comparing);
    mux_dialog_set_can_accept(dialog, !is_comparing);
}

static void reset_dialog_to_compare_step(MuxDialog *dialog)
{
    ProgramForm *form = mux_dialog_get_data(dialog);
    form->is_compared = false;
    set_comparing(dialog, false);
    mux_dialog_set_accept_label(dialog, "Compare", FALSE);
    mux_dialog_show_error(dialog, NULL);
    gtk_label_set_label(form->summary, "Compare reads the chip, and says what would change.");
}

/* Free the result. */
static char *describe_change(const ProgramForm *form, const MuxProgramResult *dry_run)
{
    const size_t last = form->offset + g_bytes_get_size(form->data) - 1;
    if (!dry_run->n_differing)
        return g_strdup_printf(
            "The cells 0x%x to 0x%zx already hold this file's bytes. There is nothing to write.",
            form->offset, last);
    return g_strdup_printf("The file goes into 0x%x to 0x%zx.\nPages that differ and will be "
                           "written: %u of %u.\nThe old contents are kept in a file "
                           "first; Undo does not bring them back.",
                           form->offset, last, dry_run->n_differing, dry_run->n_pages);
}

static void on_compared(void *dialog, void *result, const GError *error)
{
    ProgramForm *form = mux_dialog_get_data(dialog);
    const MuxProgramResult *dry_run = result;
    reset_dialog_to_compare_step(dialog);
    if (error) {
        mux_dialog_show_error(dialog, error->message);
        return;
    }
    g_autofree char *summary = describe_change(form, dry_run);
    gtk_label_set_label(form->summary, summary);
    form->is_compared = dry_run->n_differing > 0;
    if (form->is_compared)
        mux_dialog_set_accept_label(dialog, "Program", TRUE);
}

static void compare_with_chip(MuxDialog *dialog)
{
    ProgramForm *form = mux_dialog_get_data(dialog);
    const MuxChip *chip = mux_device_model_get_device(form->model)->chip;
    g_autoptr(GError) error = NULL;
    if (form->is_comparing)
        return;
    reset_dialog_to_compare_step(dialog);
    if (!mux_parse_memory_offset(chip, gtk_editable_get_text(form->entry), &form->offset, &error) ||
        !mux_memory_model_compare(mux_memory_model_find(form->model), form->offset, form->data,
                                  on_compared, dialog, &error)) {
        mux_dialog_show_error(dialog, error->message);
        return;
    }
    set_comparing(dialog, true);
    gtk_label_set_label(form->summary, "Reading the chip, to see what would change…");
}

static void on_accepted(MuxDialog *dialog)
{
    const ProgramForm *form = mux_dialog_get_data(dialog);
    if (!form->is_compared) {
        compare_with_chip(dialog);
        return;
    }
    g_autoptr(GError) error = NULL;
    mux_memory_model_program(mux_memory_model_find(form->model), form->offset, form->data, &error);
    mux_dialog_close_unless_error(dialog, error);
}

static gboolean on_close(MuxDialog *dialog)
{
    const ProgramForm *form = mux_dialog_get_data(dialog);
    if (form->is_comparing)
        mux_memory_model_stop(mux_memory_model_find(form->model));
    return FALSE;
}

void mux_program_dialog_show(GtkWidget *parent, MuxDeviceModel *model, const char *path)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_DEVICE_MODEL(model) && path);
    const MuxDevice *device = mux_device_model_get_device(model);
    g_autoptr(GError) error = NULL;
    GBytes *data = mux_bytes_load(path, MUX_PROGRAM_MAX_FILE, &error);
    if (!data) {
        mux_device_model_show_input_error(model, error);
        return;
    }
    MuxDialog *dialog = mux_dialog_new(parent, "Program from a File", "Compare", 500);
    ProgramForm *form = mux_dialog_new_data(dialog, sizeof *form, free_form_members);
    form->model = g_object_ref(model);
    form->data = data;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *target = mux_device_describe(device);
    g_autofree char *size =
        g_strdup_printf("%zu bytes, for the %s", g_bytes_get_size(data), target);
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    gtk_widget_set_focusable(GTK_WIDGET(mux_dialog_add_row(list, name, size)), FALSE);
    form->entry = mux_dialog_add_entry(dialog, list, "Offset", "0x0");
    form->summary = GTK_LABEL(mux_paragraph_new(NULL, NULL));
    mux_dialog_add(dialog, GTK_WIDGET(form->summary));
    /* Enter only compares and never programs. So an extra Enter from the file chooser cannot write
     * to the chip. */
    g_signal_handlers_disconnect_by_data(form->entry, dialog);
    g_signal_connect_swapped(form->entry, "activate", G_CALLBACK(compare_with_chip), dialog);
    gtk_window_set_focus(GTK_WINDOW(dialog), GTK_WIDGET(form->entry));
    g_signal_connect_swapped(form->entry, "changed", G_CALLBACK(reset_dialog_to_compare_step),
                             dialog);
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), NULL);
    g_signal_connect(dialog, "close-request", G_CALLBACK(on_close), NULL);
    compare_with_chip(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}
