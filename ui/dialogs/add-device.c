#include "dialogs/add-device.h"

#include "base/words.h"
#include "chip/mistaken.h"
#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "dialogs/files.h"
#include "dialogs/segment-choice.h"

typedef struct {
    MuxDialog *dialog;
    MuxCatalog *catalog;
    GPtrArray *devices;
    MuxAddFunc add;
    void *data;
    GtkListBox *chips;
    GtkEditable *search, *address, *name;
    GtkDropDown *via;
    GtkLabel *note, *warning;
    GPtrArray *library; /* of MuxChip */
    /* true if the caller or the user has given the address, so it must not be replaced */
    bool keeps_address;
    bool filling;
} Chooser;

static void free_chooser_members(void *data)
{
    const Chooser *chooser = data;
    g_ptr_array_unref(chooser->devices);
    g_ptr_array_unref(chooser->library);
}

static const MuxChip *get_chip(GtkListBoxRow *row)
{
    return row ? g_object_get_data(G_OBJECT(row), "chip") : NULL;
}

static const MuxChip *get_chosen_chip(const Chooser *chooser)
{
    return get_chip(gtk_list_box_get_selected_row(chooser->chips));
}

static bool get_path(const Chooser *chooser, MuxPath *path, GError **error)
{
    g_autofree char *text = mux_entry_get_trimmed(chooser->address);
    path->via = mux_segment_choice_get(chooser->via);
    return mux_parse_address(text, &path->address, error);
}

static void append_addresses(GString *out, const MuxChip *chip)
{
    g_string_append_printf(out, "The %s can be at ", chip->name);
    for (size_t i = 0; i < chip->n_addresses; i++) {
        size_t last = i;
        while (last + 1 < chip->n_addresses &&
               chip->addresses[last + 1] == chip->addresses[last] + 1)
            last++;
        g_string_append_printf(out, "%s0x%02x", i ? ", " : "", chip->addresses[i]);
        if (last > i + 1)
            g_string_append_printf(out, " to 0x%02x", chip->addresses[i = last]);
    }
    g_string_append(out, ". ");
}

static void update_dialog(Chooser *chooser)
{
    const MuxChip *chip = get_chosen_chip(chooser);
    MuxPath path;
    const bool is_complete = chip && get_path(chooser, &path, NULL);
    const MuxDevice *there = is_complete ? mux_devices_find(chooser->devices, &path) : NULL;
    const bool replaces = there && !g_str_equal(there->chip->id, chip->id);
    g_autofree char *other = there ? mux_device_describe(there) : NULL;
    g_autofree char *reading =
        mux_explain_how_address_was_read(gtk_editable_get_text(chooser->address));
    g_autofree char *warning =
        is_complete && (!there || replaces)
            ? mux_warn_if_read_could_change_other_chip(chooser->library, path.address, chip)
            : NULL;
    g_autoptr(GString) note = g_string_new(NULL);
    if (chip && !chip->is_plain)
        append_addresses(note, chip);
    if (reading)
        g_string_append_printf(note, "%s ", reading);
    if (there)
        g_string_append_printf(note, replaces ? "It would replace %s." : "%s is there already.",
                               other);
    else if (!warning)
        g_string_append(note, "Adding a device writes nothing to the chip.");
    mux_label_set_text_or_hide(chooser->warning, warning);
    mux_label_set_text_or_hide(chooser->note, note->str);
    mux_dialog_set_accept_label(chooser->dialog, replaces ? "_Replace" : "_Add", replaces);
    mux_dialog_set_can_accept(chooser->dialog, chip != NULL);
    mux_dialog_show_error(chooser->dialog, NULL);
}

/* Called when the user picks another chip type. It suggests the first of that chip's addresses that
 * is free. */
static void on_choice_changed(Chooser *chooser)
{
    const MuxChip *chip = get_chosen_chip(chooser);
    if (chip && !chip->is_plain && !chooser->keeps_address) {
        MuxPath path = { .via = mux_segment_choice_get(chooser->via) };
        uint8_t address = chip->addresses[0];
        for (size_t i = chip->n_addresses; i-- > 0;) {
            path.address = chip->addresses[i];
            address = mux_devices_find(chooser->devices, &path) ? address : path.address;
        }
        g_autofree char *text = g_strdup_printf("0x%02x", address);
        chooser->filling = true;
        gtk_editable_set_text(chooser->address, text);
        chooser->filling = false;
    }
    update_dialog(chooser);
}

static void on_address_changed(Chooser *chooser)
{
    chooser->keeps_address = chooser->keeps_address || !chooser->filling;
    update_dialog(chooser);
}

static void on_accepted(Chooser *chooser)
{
    g_autofree char *name = mux_entry_get_trimmed(chooser->name);
    g_autoptr(GError) error = NULL;
    MuxPath path;
    const MuxChip *chip = get_chosen_chip(chooser);
    if (chip && chip->is_plain)
        chip = mux_catalog_find(chooser->catalog, chip->id, &error);
    if (chip && get_path(chooser, &path, &error)) {
        g_autoptr(MuxDevice) device = mux_device_new(*name ? name : NULL, chip, &path);
        chooser->add(chooser->data, device, mux_dialog_close_or_show_error, chooser->dialog);
    } else {
        mux_dialog_close_unless_error(chooser->dialog, error);
    }
}

static gboolean row_matches_search(GtkListBoxRow *row, void *data)
{
    const Chooser *chooser = data;
    return mux_chip_matches_search_words(get_chip(row), gtk_editable_get_text(chooser->search));
}

static void on_search_changed(Chooser *chooser)
{
    gtk_list_box_invalidate_filter(chooser->chips);
    g_autofree char *typed = g_ascii_strdown(gtk_editable_get_text(chooser->search), -1);
    GtkListBoxRow *first = NULL, *first_by_id = NULL, *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(chooser->chips, i)); i++) {
        if (!first && row_matches_search(row, chooser))
            first = row;
        if (!first_by_id && g_str_has_prefix(get_chip(row)->id, typed))
            first_by_id = row;
    }
    gtk_list_box_select_row(chooser->chips, first_by_id ? first_by_id : first);
}

/* Handles Enter in the search box. It only moves the focus to the address, and does not add the
 * chip. So no other chip is replaced before the user has seen the warning about that. */
static void on_search_activated(Chooser *chooser)
{
    gtk_widget_grab_focus(GTK_WIDGET(chooser->address));
}

static void set_chip_kind_header(GtkListBoxRow *row, GtkListBoxRow *before, void *data)
{
    g_autofree char *kind = g_strdup(get_chip(row)->kind);
    const bool is_first = !before || !g_str_equal(get_chip(before)->kind, kind);
    kind[0] = g_ascii_toupper(kind[0]);
    gtk_list_box_row_set_header(row, is_first ? mux_label_new(kind, "group-title") : NULL);
}

static int compare_rows(GtkListBoxRow *a, GtkListBoxRow *b, void *data)
{
    const MuxChip *first = get_chip(a), *second = get_chip(b);
    if (first->is_plain != second->is_plain)
        return first->is_plain - second->is_plain;
    const int order = g_ascii_strcasecmp(first->kind, second->kind);
    return order ? order : mux_chip_ids_compare(first->id, second->id);
}

static GtkListBoxRow *add_chip(Chooser *chooser, const MuxChip *chip)
{
    const char *origin =
        chip->replaces_shipped ? " (your description, not the built-in one)" : " (yours)";
    g_autofree char *title = g_strconcat(chip->name, chip->is_users ? origin : "", NULL);
    GtkWidget *name = mux_paragraph_new(title, "heading");
    GtkWidget *summary = mux_paragraph_new(chip->summary, "chip-summary");
    g_object_set(summary, "width-chars", 40, NULL);
    g_object_set(name, "width-chars", 16, "hexpand", FALSE, "yalign", 0.0, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    gtk_box_append(GTK_BOX(box), name);
    gtk_box_append(GTK_BOX(box), summary);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    g_object_set_data(G_OBJECT(row), "chip", (void *)chip);
    mux_widget_set_accessible_name(row, chip->is_plain ? chip->id : chip->name);
    gtk_list_box_append(chooser->chips, row);
    return GTK_LIST_BOX_ROW(row);
}

static void free_plain_registers_chip(void *data)
{
    g_autofree MuxChip *chip = data;
    g_free(chip->id);
    g_free(chip->name);
    g_free(chip->kind);
    g_free(chip->summary);
}

/* Adds a list row for plain registers. It does not load the chip type, which can have 65536
 * registers; that is done only if the user chooses the row. */
static void add_plain_registers_row(Chooser *chooser, const char *id)
{
    const char *dash = strchr(id, '-');
    g_auto(GStrv) bits = g_strsplit(dash ? dash + 1 : "8x8", "x", 2);
    MuxChip *chip = g_new0(MuxChip, 1);
    chip->is_plain = true;
    chip->id = g_strdup(id);
    chip->name = g_strdup_printf("Registers %sx%s", bits[0], bits[1]);
    chip->kind = g_strdup("plain registers");
    chip->summary = g_strdup_printf("Any chip with %s-bit register numbers and %s-bit values",
                                    bits[0], bits[1]);
    g_object_set_data_full(G_OBJECT(add_chip(chooser, chip)), "plain", chip,
                           free_plain_registers_chip);
}

static void on_file_chosen(const char *path, void *data)
{
    Chooser *chooser = data;
    g_autoptr(GError) error = NULL;
    const MuxChip *chip = mux_catalog_find(chooser->catalog, path, &error);
    if (!chip) {
        mux_dialog_show_error(chooser->dialog, error->message);
        return;
    }
    GtkListBoxRow *row = add_chip(chooser, chip);
    gtk_editable_set_text(chooser->search, chip->id);
    gtk_list_box_select_row(chooser->chips, row);
}

static void on_choose_file(Chooser *chooser)
{
    mux_file_chooser_show_open(GTK_WIDGET(chooser->dialog), on_file_chosen, chooser);
}

static void add_search(Chooser *chooser)
{
    GtkWidget *search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text",
                                     "Search by name, maker or kind", "hexpand", TRUE, NULL);
    mux_widget_set_accessible_name(search, "Search chips");
    chooser->search = GTK_EDITABLE(search);
    GtkWidget *file = gtk_button_new_with_mnemonic("From a _File…");
    mux_widget_set_accessible_name(file, "From a File…");
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(box), search);
    gtk_box_append(GTK_BOX(box), file);
    mux_dialog_add(chooser->dialog, box);
    g_signal_connect_swapped(search, "changed", G_CALLBACK(on_search_changed), chooser);
    g_signal_connect_swapped(search, "activate", G_CALLBACK(on_search_activated), chooser);
    g_signal_connect_swapped(search, "stop-search", G_CALLBACK(gtk_window_close), chooser->dialog);
    g_signal_connect_swapped(file, "clicked", G_CALLBACK(on_choose_file), chooser);
}

static void add_chips(Chooser *chooser)
{
    chooser->chips = GTK_LIST_BOX(gtk_list_box_new());
    gtk_widget_add_css_class(GTK_WIDGET(chooser->chips), "chips");
    mux_widget_set_accessible_name(GTK_WIDGET(chooser->chips), "Chips");
    gtk_list_box_set_sort_func(chooser->chips, compare_rows, NULL, NULL);
    gtk_list_box_set_filter_func(chooser->chips, row_matches_search, chooser, NULL);
    gtk_list_box_set_header_func(chooser->chips, set_chip_kind_header, NULL, NULL);
    gtk_list_box_set_placeholder(
        chooser->chips,
        mux_paragraph_new(
            "No chip matches. Search for “registers” to add a chip that has no description.",
            "dim-label details"));
    for (guint i = 0; i < chooser->library->len; i++)
        add_chip(chooser, chooser->library->pdata[i]);
    for (const char *const *id = mux_plain_ids; *id; id++)
        add_plain_registers_row(chooser, *id);
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", chooser->chips, NULL);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "height-request", 270, "overflow",
                                       GTK_OVERFLOW_HIDDEN, "child", viewport, NULL);
    gtk_widget_add_css_class(scroller, "card");
    mux_dialog_add(chooser->dialog, scroller);
}

void mux_add_device_show(GtkWidget *parent, MuxCatalog *catalog, GPtrArray *devices,
                         const MuxPath *path, MuxAddFunc add, void *data)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && catalog && devices && add);
    MuxDialog *dialog = mux_dialog_new(parent, "Add a Device", "_Add", 680);
    Chooser *chooser = mux_dialog_new_data(dialog, sizeof *chooser, free_chooser_members);
    *chooser = (Chooser){ .dialog = dialog,
                          .catalog = catalog,
                          .devices = g_ptr_array_ref(devices),
                          .add = add,
                          .data = data,
                          .library = mux_catalog_list(catalog) };
    add_search(chooser);
    add_chips(chooser);

    GtkListBox *form = mux_dialog_add_list(dialog, NULL);
    g_autofree char *address = path ? g_strdup_printf("0x%02x", path->address) : NULL;
    chooser->keeps_address = path != NULL;
    chooser->via = mux_segment_choice_add(form, devices, path ? &path->via : NULL);
    chooser->address = mux_dialog_add_entry(dialog, form, "Address", address);
    chooser->name = mux_dialog_add_entry(dialog, form, "Name", NULL);
    g_object_set(chooser->address, "placeholder-text", "0x4a, or 8-bit as in 94h", NULL);
    g_object_set(chooser->name, "placeholder-text", "Optional; scripts can use this name", NULL);
    chooser->note = GTK_LABEL(mux_paragraph_new(NULL, "dim-label note"));
    chooser->warning = GTK_LABEL(mux_paragraph_new(NULL, "warning note"));
    /* Space for the notes is reserved, so that the dialog does not change its size when they
     * change. */
    GtkBox *notes = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 2, "height-request", 54, NULL);
    gtk_box_append(notes, GTK_WIDGET(chooser->note));
    gtk_box_append(notes, GTK_WIDGET(chooser->warning));
    mux_dialog_add(dialog, GTK_WIDGET(notes));
    g_autoptr(GPtrArray) problems = mux_catalog_list_problems(catalog);
    for (guint i = 0; i < problems->len; i++) {
        const GError *problem = problems->pdata[i];
        mux_dialog_add(dialog, mux_paragraph_new(problem->message, "error note"));
    }

    g_signal_connect_swapped(chooser->chips, "row-selected", G_CALLBACK(on_choice_changed),
                             chooser);
    g_signal_connect_swapped(chooser->via, "notify::selected", G_CALLBACK(on_choice_changed),
                             chooser);
    g_signal_connect_swapped(chooser->address, "changed", G_CALLBACK(on_address_changed), chooser);
    g_signal_connect_swapped(dialog, "accepted", G_CALLBACK(on_accepted), chooser);
    /* Clear the list's selection when the dialog is hidden. Otherwise the list would emit its
     * selection signal while the dialog is being destroyed. */
    g_signal_connect_swapped(dialog, "unmap", G_CALLBACK(gtk_list_box_unselect_all),
                             chooser->chips);
    update_dialog(chooser);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(chooser->search));
}
