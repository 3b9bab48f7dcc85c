#include "dialogs/edit-pin.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"

#define DEVICES_IN_A_LINE 3

typedef enum { OUTPUT, OPEN_DRAIN_OUTPUT, INPUT, ALARM_INPUT } Kind;

static const char *const kinds[] = {
    [OUTPUT] = "Output",
    [OPEN_DRAIN_OUTPUT] = "Open-drain output",
    [INPUT] = "Input",
    [ALARM_INPUT] = "Input that raises an alarm",
    NULL,
};

typedef struct {
    MuxBoardEditor *editor;
    MuxBoard *board;
    const MuxBoardPin *pin; /* or NULL */
    GtkEditable *name, *place;
    GtkDropDown *kind, *active;
    GtkListBox *effects;
    GtkWidget *powers, *resets; /* grids with a check button for each device */
} Form;

static void free_form_members(void *data)
{
    const Form *form = data;
    mux_board_unref(form->board);
}

static Kind get_kind(const MuxBoardPin *pin)
{
    if (pin && pin->is_input)
        return pin->is_alarm ? ALARM_INPUT : INPUT;
    return pin && pin->is_open_drain ? OPEN_DRAIN_OUTPUT : OUTPUT;
}

static bool is_input(const Form *form)
{
    return gtk_drop_down_get_selected(form->kind) >= INPUT;
}

static GStrv list_checked_names(GtkWidget *grid)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    GtkWidget *check = gtk_widget_get_first_child(grid);
    for (; check; check = gtk_widget_get_next_sibling(check)) {
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
            g_strv_builder_add(names, gtk_check_button_get_label(GTK_CHECK_BUTTON(check)));
    }
    return g_strv_builder_end(names);
}

static void on_accepted(MuxDialog *dialog, const Form *form)
{
    g_autofree char *name = mux_entry_get_trimmed(form->name);
    g_autofree char *place = mux_entry_get_trimmed(form->place);
    if (!*name || !*place) {
        mux_dialog_show_error(
            dialog, "Give the pin a name, and say where it is on the adapter or the port expander");
        return;
    }
    g_auto(GStrv) powers = is_input(form) ? NULL : list_checked_names(form->powers);
    g_auto(GStrv) resets = is_input(form) ? NULL : list_checked_names(form->resets);
    const guint kind = gtk_drop_down_get_selected(form->kind);
    const MuxPinDraft pin = {
        .name = name,
        .place = place,
        .is_active_low = g_str_equal(mux_drop_down_get_text(form->active), "Low"),
        .is_input = is_input(form),
        .is_alarm = kind == ALARM_INPUT,
        .is_open_drain = kind == OPEN_DRAIN_OUTPUT,
        .powers = (const char *const *)powers,
        .resets = (const char *const *)resets,
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxBoardDraft) draft =
        mux_board_editor_begin_draft(form->editor, form->board, &error);
    if (draft && mux_board_draft_set_pin(draft, form->pin ? form->pin->name : NULL, &pin, &error))
        mux_board_editor_save_draft_or_ask_user(form->editor, g_steal_pointer(&draft), &error);
    mux_dialog_close_unless_error(dialog, error);
}

static void on_kind_changed(Form *form)
{
    gtk_widget_set_sensitive(GTK_WIDGET(form->effects), !is_input(form));
}

/* Adds a check box for each device of the board. The devices in `chosen` (a list of MuxBoardDevice)
 * are ticked. `chosen` may be NULL. */
static GtkWidget *add_device_check_boxes(const Form *form, const char *verb, GPtrArray *chosen)
{
    GtkWidget *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 6, "column-homogeneous", TRUE, "valign",
                     GTK_ALIGN_CENTER, "margin-top", 6, "margin-bottom", 6, NULL);
    const GPtrArray *devices = form->board->devices;
    for (int i = 0; i < (int)devices->len; i++) {
        const MuxBoardDevice *device = devices->pdata[i];
        GtkWidget *check = gtk_check_button_new_with_label(device->device->name);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    chosen && g_ptr_array_find(chosen, device, NULL));
        g_autofree char *name = g_strjoin(" ", verb, device->device->name, NULL);
        mux_widget_set_accessible_name(check, name);
        gtk_grid_attach(GTK_GRID(grid), check, i % DEVICES_IN_A_LINE, i / DEVICES_IN_A_LINE, 1, 1);
    }
    AdwActionRow *row = mux_dialog_add_row(form->effects, verb, NULL);
    gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
    adw_action_row_add_suffix(row, grid);
    return grid;
}

void mux_edit_pin_show(GtkWidget *parent, MuxBoardEditor *editor, MuxBoard *board,
                       const MuxBoardPin *pin)
{
    static const char *const levels[] = { "High", "Low", NULL };
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_BOARD_EDITOR(editor) && board);
    MuxDialog *dialog = mux_dialog_new(parent, pin ? "Edit Pin" : "Add a Pin", "_Save", 500);
    Form *form = mux_dialog_new_data(dialog, sizeof *form, free_form_members);
    *form = (Form){ .editor = editor, .board = mux_board_ref(board), .pin = pin };
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    form->name = mux_dialog_add_entry(dialog, list, "Name", pin ? pin->name : NULL);
    form->place = mux_dialog_add_entry(dialog, list, "Pin", pin ? pin->place : NULL);
    g_object_set(form->place, "placeholder-text", "D4, C5, or DEVICE.PIN", NULL);
    form->kind = mux_dialog_add_choice(list, "Kind", kinds, kinds[get_kind(pin)]);
    form->active = mux_dialog_add_choice(list, "Level when on", levels,
                                         pin && pin->is_active_low ? "Low" : "High");
    form->effects = mux_dialog_add_list(dialog, "While it is on, it");
    form->powers = add_device_check_boxes(form, "Powers", pin ? pin->powers : NULL);
    form->resets = add_device_check_boxes(form, "Resets", pin ? pin->resets : NULL);
    mux_dialog_add(dialog, mux_paragraph_new("Saving does not change the level of any pin.",
                                             "dim-label note"));
    on_kind_changed(form);
    g_signal_connect_swapped(form->kind, "notify::selected", G_CALLBACK(on_kind_changed), form);
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(form->name));
}
