#include "chip-page.h"

#include "bars/notices.h"
#include "bytes/byte-view.h"
#include "common/legend.h"
#include "common/pinned.h"
#include "common/widgets.h"
#include "matrix/blockages.h"
#include "matrix/matrix.h"
#include "settings/settings.h"

struct _MuxChipPage {
    GtkBox parent;
    GtkWidget *head;
    GtkLabel *name, *address, *origin;
    GtkMenuButton *more;
    GtkScrolledWindow *scroller;
    GtkBox *body, *bars;
    AdwBin *foot;

    MuxSession *session;
    MuxBar *mode_bar, *problem_bar;
    char *built_for;   /* all that the widgets below depend on */
    MuxMatrix *matrix; /* NULL, like the rest, if there is no chip */
    MuxBlockages *blockages;
    MuxSettings *settings;
    MuxByteView *bytes;
};

G_DEFINE_FINAL_TYPE(MuxChipPage, mux_chip_page, GTK_TYPE_BOX)

static void on_hint_changed(MuxChipPage *page)
{
    if (page->bytes)
        mux_byte_view_update(page->bytes);
}

static void update_blockages(MuxChipPage *page)
{
    if (page->bytes)
        mux_blockages_update(page->blockages,
                             gtk_widget_get_state_flags(GTK_WIDGET(page->settings)) &
                                 GTK_STATE_FLAG_PRELIGHT);
}

static void add_action(GtkBox *box, const char *label, const char *action, bool main)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name", action, NULL);
    gtk_widget_add_css_class(button, "pill");
    mux_widget_set_class(button, "suggested-action", main);
    gtk_box_append(box, button);
}

static void build_empty(MuxChipPage *page)
{
    const MuxLink *link = mux_session_get_link(page->session);
    const char *title = "No Chip on the Bench";
    const char *text = "Add the chip that is on your board, or scan the bus to see who answers.";
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "spacing", 12, "halign", GTK_ALIGN_CENTER, NULL);
    if (mux_session_get_mode(page->session) != MUX_MODE_BENCH) {
        title = "No Chip to Follow";
        text = "The log has the bytes. Add the chip that they go to, and see what they mean.";
        add_action(box, "Add a Chip", "win.add-chip", true);
    } else if (link->open) {
        add_action(box, "Add a Chip", "win.add-chip", true);
        add_action(box, "Scan the Bus", "win.scan", false);
    } else {
        title = "No Adapter";
        text = "Plug in an FT232H and the window will connect, or try the simulator meanwhile.";
        add_action(box, "Use the Simulator", "win.simulate", true);
        add_action(box, "Show the Wiring", "win.doctor", false);
    }
    GtkWidget *empty =
        g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", MUX_APP_ID "-symbolic", "title", title,
                     "description", text, "child", box, "vexpand", TRUE, NULL);
    gtk_widget_add_css_class(empty, "compact");
    gtk_box_append(page->body, empty);
}

static bool has_guesses(const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].certainty != MUX_CERTAINTY_DOCUMENTED)
            return true;
    for (size_t b = 0; b < chip->n_blocks; b++)
        for (size_t i = 0; i < chip->blocks[b].n_inputs; i++)
            if (chip->blocks[b].inputs[i].certainty != MUX_CERTAINTY_DOCUMENTED)
                return true;
    return false;
}

static void build_head(MuxChipPage *page, const MuxDevice *device)
{
    const MuxChip *chip = device->chip;
    g_autofree char *address =
        g_strdup_printf("0x%02x (%02Xh)", device->address, (unsigned)device->address << 1);
    g_autofree char *path = mux_path_shorten(chip->path);
    const char *origin = chip->is_users ? "yours" : NULL;
    mux_label_show(page->name, chip->name);
    mux_label_show(page->address, address);
    mux_label_show(page->origin, chip->replaces_shipped ? "yours, not the built-in" : origin);
    gtk_widget_set_tooltip_text(GTK_WIDGET(page->name), chip->summary);
    gtk_widget_set_tooltip_text(GTK_WIDGET(page->origin), path);
}

static void build_chip(MuxChipPage *page, const MuxDevice *device)
{
    MuxSession *session = page->session;
    build_head(page, device);
    page->matrix = MUX_MATRIX(mux_matrix_new(session, page->scroller, GTK_WIDGET(page->bars)));
    page->blockages = MUX_BLOCKAGES(mux_blockages_new(session));
    page->settings = MUX_SETTINGS(mux_settings_new(session));
    page->bytes = MUX_BYTE_VIEW(mux_byte_view_new(session));
    GtkBox *rest = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
    GtkAdjustment *across = gtk_scrolled_window_get_hadjustment(page->scroller);
    gtk_box_append(page->body, GTK_WIDGET(page->matrix));
    gtk_box_append(page->body, mux_pinned_new(GTK_WIDGET(rest), across, MUX_MATRIX_MARGIN));
    gtk_box_append(rest, GTK_WIDGET(page->blockages));
    gtk_box_append(rest, GTK_WIDGET(page->settings));
    adw_bin_set_child(page->foot, GTK_WIDGET(page->bytes));
    g_signal_connect_swapped(page->settings, "state-flags-changed", G_CALLBACK(update_blockages),
                             page);
    if (has_guesses(device->chip))
        gtk_box_append(rest, mux_paragraph_new(
                                 "* Inferred or unknown, not documented. Point at it to see why.",
                                 "dim-label note"));
    if (device->chip->doubt)
        gtk_box_append(rest, mux_paragraph_new(device->chip->doubt, "dim-label note"));
}

static char *identify(MuxSession *session)
{
    const MuxView *view = mux_session_get_view(session);
    const MuxLink *link = mux_session_get_link(session);
    if (!view->device.chip)
        return g_strdup_printf("%d %d %d", mux_session_get_mode(session), link->open,
                               link->connecting);
    GString *key = g_string_new(NULL);
    g_string_printf(key, "%p@%u", (const void *)view->device.chip, view->device.address);
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, view->labels);
    for (void *id, *name; g_hash_table_iter_next(&iter, &id, &name);)
        g_string_append_printf(key, "\n%s=%s", (char *)id, (char *)name);
    return g_string_free(key, FALSE);
}

static void rebuild(MuxChipPage *page)
{
    const MuxDevice *device = &mux_session_get_view(page->session)->device;
    page->matrix = NULL;
    page->bytes = NULL;
    mux_widget_clear(GTK_WIDGET(page->body));
    adw_bin_set_child(page->foot, NULL);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(page->scroller), 0);
    gtk_adjustment_set_value(gtk_scrolled_window_get_hadjustment(page->scroller), 0);
    gtk_widget_set_visible(page->head, device->chip != NULL);
    if (device->chip)
        build_chip(page, device);
    else if (!mux_session_get_link(page->session)->connecting)
        build_empty(page);
}

static void update(MuxChipPage *page)
{
    mux_bar_show_mode(page->mode_bar, page->session);
    mux_bar_show_problem(page->problem_bar, page->session);
    g_autofree char *key = identify(page->session);
    if (g_strcmp0(key, page->built_for) != 0) {
        g_free(page->built_for);
        page->built_for = g_steal_pointer(&key);
        rebuild(page);
    } else if (page->matrix) {
        mux_matrix_update(page->matrix);
        update_blockages(page);
        mux_settings_update(page->settings);
        mux_byte_view_update(page->bytes);
    }
}

static void focus_first(GtkWidget *widget)
{
    gtk_root_set_focus(gtk_widget_get_root(widget), NULL);
    gtk_widget_child_focus(widget, GTK_DIR_TAB_FORWARD);
}

void mux_chip_page_focus_matrix(MuxChipPage *page)
{
    focus_first(GTK_WIDGET(page->body));
}

void mux_chip_page_focus_bytes(MuxChipPage *page)
{
    if (page->bytes)
        focus_first(GTK_WIDGET(page->bytes));
}

static void fill_menu(GtkMenuButton *button, void *data)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append(menu, "_Name Inputs and Outputs…", "win.labels");
    g_menu_append(menu, "Reset to _Power-On", "win.reset");
    g_menu_append(menu, "_Take Off the Bench", "win.remove-chip");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void dispose(GObject *object)
{
    MuxChipPage *page = MUX_CHIP_PAGE(object);
    page->bytes = NULL;
    g_clear_pointer(&page->built_for, g_free);
    G_OBJECT_CLASS(mux_chip_page_parent_class)->dispose(object);
}

static void mux_chip_page_class_init(MuxChipPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("chip-page.ui"));
    gtk_widget_class_bind_template_child(widget, MuxChipPage, head);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, name);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, address);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, origin);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, more);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, scroller);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, body);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, bars);
    gtk_widget_class_bind_template_child(widget, MuxChipPage, foot);
}

/* The scrollbar keeps its place, so that the matrix keeps its width. */
static void on_extent_changed(GtkAdjustment *down, GtkWidget *scrollbar)
{
    gtk_widget_set_opacity(scrollbar,
                           gtk_adjustment_get_upper(down) > gtk_adjustment_get_page_size(down));
}

static void mux_chip_page_init(MuxChipPage *page)
{
    gtk_widget_init_template(GTK_WIDGET(page));
    gtk_widget_set_margin_start(GTK_WIDGET(page->body), MUX_MATRIX_MARGIN);
    g_signal_connect_object(gtk_scrolled_window_get_vadjustment(page->scroller), "changed",
                            G_CALLBACK(on_extent_changed),
                            gtk_scrolled_window_get_vscrollbar(page->scroller), 0);
    gtk_box_append(GTK_BOX(page->head), mux_legend_new());
    mux_menu_button_set_name(page->more, "Chip menu");
    gtk_menu_button_set_create_popup_func(page->more, fill_menu, NULL, NULL);
    page->mode_bar = MUX_BAR(mux_bar_new("Mode"));
    page->problem_bar = MUX_BAR(mux_bar_new("Problem"));
    gtk_box_append(page->bars, GTK_WIDGET(page->mode_bar));
    gtk_box_append(page->bars, GTK_WIDGET(page->problem_bar));
}

GtkWidget *mux_chip_page_new(MuxSession *session)
{
    MuxChipPage *page = g_object_new(MUX_TYPE_CHIP_PAGE, NULL);
    page->session = session;
    mux_widget_follow(page, session, "changed", G_CALLBACK(update));
    mux_widget_follow(page, session, "hint-changed", G_CALLBACK(on_hint_changed));
    return GTK_WIDGET(page);
}
