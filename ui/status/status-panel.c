#include "status/status-panel.h"

#include "common/widgets.h"
#include "status/placer.h"
#include "status/signals.h"
#include "status/sim-inputs.h"

#define WIDTH 230
#define MIN_BODY_HEIGHT 100

#define MUX_TYPE_STATUS_PAGE (mux_status_page_get_type())
G_DECLARE_FINAL_TYPE(MuxStatusPage, mux_status_page, MUX, STATUS_PAGE, GtkBox)

struct _MuxStatusPage {
    GtkBox parent;
    MuxDeviceModel *model;
    GObject *poller;
    GtkMenuButton *rate;
    GtkWidget *controls, *notice, *signals, *clear, *inputs;
};

G_DEFINE_FINAL_TYPE(MuxStatusPage, mux_status_page, GTK_TYPE_BOX)

/* Updates the page. While an earlier moment is shown, the poll rate and the controls are hidden, so
 * that the user does not mistake the values for live ones. */
static void update_page(MuxStatusPage *page)
{
    const char *when = mux_device_model_describe_past_moment(page->model);
    const char *problem = mux_device_model_get_problem(page->model), *remedy;
    g_autofree char *notice = when      ? g_strdup_printf("Not live: as it was %s", when)
                              : problem ? mux_message_split_cause_and_remedy(problem, &remedy)
                                        : NULL;
    mux_label_set_text_or_hide(GTK_LABEL(page->notice), notice);
    gtk_widget_set_visible(page->controls, !when);
    gtk_widget_set_sensitive(page->inputs, !when);
    if (page->clear)
        gtk_widget_set_sensitive(page->clear, !when);

    double hz;
    gboolean paused, active;
    g_object_get(page->poller, "rate", &hz, "paused", &paused, "active", &active, NULL);
    mux_widget_set_class(page->signals, "dim-label", problem != NULL);
    g_autofree char *rate =
        active ? g_strdup_printf("%g Hz", hz) : g_strdup(paused ? "Paused" : "Stopped");
    if (g_strcmp0(rate, gtk_menu_button_get_label(page->rate)) == 0)
        return;
    g_autofree char *name = g_strdup_printf("Polling rate: %s", rate);
    gtk_menu_button_set_label(page->rate, rate);
    mux_menu_button_set_accessible_name(page->rate, name);
}

static void fill_poll_rate_menu(GtkMenuButton *button, void *data)
{
    static const double rates[] = { 0.2, 1, 2, 4, 10, 20, 50 };
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autofree char *label = g_strdup_printf("%g Hz", rates[i]);
        mux_menu_append_choice(menu, label, "poller.rate", g_variant_new_double(rates[i]));
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void on_read_clicked(MuxStatusPage *page)
{
    mux_device_model_request_read(page->model, MUX_READ_REGISTERS | MUX_READ_STATUS);
}

static void on_read_and_clear_flags_clicked(MuxStatusPage *page)
{
    mux_device_model_request_read(page->model, MUX_READ_STATUS | MUX_READ_CLEARING);
}

static GtkWidget *new_controls(MuxStatusPage *page)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_autoptr(GPropertyAction) rate = g_property_action_new("rate", page->poller, "rate");
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(rate));
    gtk_widget_insert_action_group(GTK_WIDGET(box), "poller", G_ACTION_GROUP(group));
    page->rate = g_object_new(GTK_TYPE_MENU_BUTTON, "has-frame", FALSE, NULL);
    gtk_menu_button_set_create_popup_func(page->rate, fill_poll_rate_menu, NULL, NULL);
    GtkWidget *pause =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", "media-playback-pause-symbolic",
                     "tooltip-text", "Pause polling", "has-frame", FALSE, NULL);
    mux_widget_set_accessible_name(pause, "Pause polling");
    g_object_bind_property(page->poller, "paused", pause, "active",
                           G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
    GtkWidget *read = mux_icon_button_new("view-refresh-symbolic", "Read once");
    g_signal_connect_swapped(read, "clicked", G_CALLBACK(on_read_clicked), page);
    gtk_box_append(box, GTK_WIDGET(page->rate));
    gtk_box_append(box, pause);
    gtk_box_append(box, read);
    g_object_set(box, "valign", GTK_ALIGN_CENTER, "halign", GTK_ALIGN_END, "hexpand", TRUE, NULL);
    return GTK_WIDGET(box);
}

static void on_hover_or_focus_changed(MuxDeviceModel *model, GtkWidget *widget)
{
    const MuxHint hint = { .title = g_object_get_data(G_OBJECT(widget), "hint-title"),
                           .help = g_object_get_data(G_OBJECT(widget), "hint-help") };
    mux_device_model_set_hint(model, mux_widget_is_hovered_or_focused(widget) ? &hint : NULL);
}

/* Shows a hint with `title` and `help` whenever the user points at `widget`. `help` may be NULL. */
static void add_hint(MuxStatusPage *page, GtkWidget *widget, const char *title, const char *help)
{
    g_object_set_data_full(G_OBJECT(widget), "hint-title", g_strdup(title), g_free);
    g_object_set_data_full(G_OBJECT(widget), "hint-help", g_strdup(help), g_free);
    g_autofree char *description = g_strjoin(". ", title, help, NULL);
    mux_widget_set_accessible_description(widget, description);
    mux_widget_on_hover_or_focus_changed(widget, G_CALLBACK(on_hover_or_focus_changed),
                                         page->model);
}

/* If anything about the chip's status is uncertain, adds a hint about that to `widget`. Returns
 * whether it added one. */
static bool add_hint_about_uncertain_status(MuxStatusPage *page, GtkWidget *widget,
                                            const MuxChip *chip)
{
    size_t unplaced = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++)
        unplaced += !chip->status_fields[i].placed;
    if (!unplaced && !chip->status_doubt)
        return false;
    g_autofree char *count = g_strdup_printf("%zu of %zu signals have no known position", unplaced,
                                             chip->n_status_fields);
    add_hint(page, widget, unplaced ? count : "What is not certain", chip->status_doubt);
    return true;
}

static GtkWidget *new_title(MuxStatusPage *page, const MuxChip *chip)
{
    GtkWidget *title = mux_label_new("Status", "heading");
    if (add_hint_about_uncertain_status(page, title, chip))
        gtk_label_set_text(GTK_LABEL(title), "Status*");
    return title;
}

static GtkWidget *new_body(MuxStatusPage *page, const MuxChip *chip, MuxReadings *readings)
{
    GtkBox *body = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 8));
    gtk_widget_add_css_class(GTK_WIDGET(body), "status-body");
    gtk_box_append(body, page->notice = mux_paragraph_new(NULL, "badge notice"));
    gtk_box_append(body, page->signals = mux_status_signal_list_new(page->model, readings));
    for (size_t i = 0; i < chip->n_status_registers; i++) {
        if (page->clear)
            break;
        if (!chip->registers[chip->status_registers[i]].clears_on_read)
            continue;
        gtk_box_append(body, page->clear = gtk_button_new_with_label("Read and Clear Flags"));
        g_signal_connect_swapped(page->clear, "clicked",
                                 G_CALLBACK(on_read_and_clear_flags_clicked), page);
        add_hint(page, page->clear, "Read and Clear Flags",
                 "A read clears some of the chip's flags, so polling does not read those flags.");
    }
    GtkWidget *placer = mux_bit_position_finder_new(page->model);
    if (placer) {
        gtk_box_append(body, placer);
        add_hint_about_uncertain_status(page, placer, chip);
    }
    return GTK_WIDGET(body);
}

static void mux_status_page_class_init(MuxStatusPageClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "statuspanel");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_status_page_init(MuxStatusPage *page)
{
    g_object_set(page, "orientation", GTK_ORIENTATION_VERTICAL, "width-request", WIDTH, "hexpand",
                 FALSE, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(page), "Status");
}

static GtkWidget *build_page(MuxDeviceModel *model, void *owners)
{
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    if (!chip->n_status_registers)
        return NULL;
    MuxStatusPage *page = g_object_new(MUX_TYPE_STATUS_PAGE, NULL);
    page->model = model;
    page->poller = g_object_get_data(owners, "poller");
    GtkBox *head = g_object_new(GTK_TYPE_BOX, "css-name", "deviceheading", NULL);
    gtk_box_append(head, new_title(page, chip));
    gtk_box_append(head, page->controls = new_controls(page));
    GtkWidget *scroller =
        mux_scroller_new(new_body(page, chip, g_object_get_data(owners, "readings")));
    g_object_set(scroller, "vexpand", TRUE, "min-content-height", MIN_BODY_HEIGHT, NULL);
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(head));
    gtk_box_append(GTK_BOX(page), scroller);
    page->inputs = mux_sim_inputs_new(model, g_object_get_data(owners, "controls"));
    gtk_box_append(GTK_BOX(page), page->inputs);
    mux_widget_update_on_signal_while_shown(page, model, "changed", G_CALLBACK(update_page));
    mux_widget_update_on_signal_while_shown(page, page->poller, "notify", G_CALLBACK(update_page));
    return GTK_WIDGET(page);
}

GtkWidget *mux_status_panel_new(void *poller, MuxSimControls *controls, MuxReadings *readings)
{
    g_return_val_if_fail(G_IS_OBJECT(poller) && MUX_IS_SIM_CONTROLS(controls), NULL);
    g_autoptr(GObject) owners = g_object_new(G_TYPE_OBJECT, NULL);
    g_object_set_data_full(owners, "poller", g_object_ref(poller), g_object_unref);
    g_object_set_data_full(owners, "controls", g_object_ref(controls), g_object_unref);
    g_object_set_data(owners, "readings", readings);
    return mux_device_view_new(build_page, owners);
}
