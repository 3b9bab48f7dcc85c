#include "status/status-panel.h"

#include "common/widgets.h"
#include "status/placer.h"
#include "status/signals.h"

struct _MuxStatusPanel {
    GtkBox parent;
    GtkMenuButton *rate;
    GtkBox *body;

    MuxSession *session;
    GtkLabel *problem;
    MuxSignals *signals; /* NULL if there is no status */
    MuxPlacer *placer;
    guint fade_source;
};

G_DEFINE_FINAL_TYPE(MuxStatusPanel, mux_status_panel, GTK_TYPE_BOX)

static void update(MuxStatusPanel *panel);

static gboolean on_faded(void *data)
{
    MuxStatusPanel *panel = data;
    panel->fade_source = 0;
    update(panel);
    return G_SOURCE_REMOVE;
}

/* Wakes once, when the oldest change that still stands out has had its time. */
static void schedule_fade(MuxStatusPanel *panel, const MuxUnit *unit)
{
    g_clear_handle_id(&panel->fade_source, g_source_remove);
    const int64_t now = g_get_real_time();
    int64_t soonest = G_MAXINT64;
    for (size_t i = 0; unit && i < unit->device.chip->n_status_bytes; i++)
        for (size_t bit = 0; bit < 8; bit++)
            if (unit->moved_us[i][bit] + MUX_FRESH_US > now)
                soonest = MIN(soonest, unit->moved_us[i][bit] + MUX_FRESH_US - now);
    if (soonest <= MUX_FRESH_US)
        panel->fade_source = g_timeout_add((guint)(soonest / 1000 + 1), on_faded, panel);
}

static void update(MuxStatusPanel *panel)
{
    MuxSession *session = panel->session;
    g_autofree char *rate = mux_session_get_polling(session)
                                ? g_strdup_printf("%g Hz", mux_session_get_poll_rate(session))
                                : g_strdup("Paused");
    if (g_strcmp0(rate, gtk_menu_button_get_label(panel->rate)) != 0) {
        gtk_menu_button_set_label(panel->rate, rate);
        g_autofree char *name = g_strdup_printf("Polling rate: %s", rate);
        mux_menu_button_set_name(panel->rate, name);
    }
    if (!panel->signals)
        return;
    const bool present = mux_session_get_row(session) == MUX_LOG_NO_ROW &&
                         mux_session_get_mode(session) != MUX_MODE_FILE;
    const MuxUnit *unit = present ? mux_session_get_selected(session) : NULL;
    const char *remedy;
    g_autofree char *problem =
        unit && unit->status_problem ? mux_message_split(unit->status_problem, &remedy) : NULL;
    mux_label_show(panel->problem, problem);
    mux_signals_update(panel->signals, &mux_session_get_view(session)->device.state, unit);
    mux_placer_update(panel->placer, unit);
    schedule_fade(panel, unit);
}

static void add_note(MuxStatusPanel *panel, const char *text)
{
    gtk_box_append(panel->body, mux_paragraph_new(text, "dim-label note"));
}

static void rebuild(MuxStatusPanel *panel)
{
    const MuxChip *chip = mux_session_get_view(panel->session)->device.chip;
    mux_widget_clear(GTK_WIDGET(panel->body));
    panel->signals = NULL;
    if (!chip) {
        add_note(panel, "Add a chip to see what it reports.");
        return;
    }
    if (chip->status_mode == MUX_STATUS_NONE) {
        g_autofree char *text = g_strdup_printf("The %s has no status to read.", chip->name);
        add_note(panel, text);
        return;
    }
    panel->problem = GTK_LABEL(mux_paragraph_new(NULL, "error"));
    panel->signals = MUX_SIGNALS(mux_signals_new(chip));
    panel->placer = MUX_PLACER(mux_placer_new(panel->session));
    gtk_box_append(panel->body, GTK_WIDGET(panel->problem));
    gtk_box_append(panel->body, GTK_WIDGET(panel->signals));
    gtk_box_append(panel->body, GTK_WIDGET(panel->placer));
    size_t unplaced = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++)
        unplaced += !chip->status_fields[i].placed;
    gtk_widget_set_visible(GTK_WIDGET(panel->signals), unplaced < chip->n_status_fields);
    g_autofree char *count =
        g_strdup_printf("%zu of %zu signals have no known place.", unplaced, chip->n_status_fields);
    if (unplaced)
        add_note(panel, count);
    if (chip->status_doubt)
        add_note(panel, chip->status_doubt);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&MUX_STATUS_PANEL(object)->fade_source, g_source_remove);
    G_OBJECT_CLASS(mux_status_panel_parent_class)->dispose(object);
}

static void mux_status_panel_class_init(MuxStatusPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("status/status-panel.ui"));
    gtk_widget_class_bind_template_child(widget, MuxStatusPanel, rate);
    gtk_widget_class_bind_template_child(widget, MuxStatusPanel, body);
}

static void fill_rates(GtkMenuButton *button, void *data)
{
    static const double rates[] = { 0.2, 1, 2, 4, 10, 20, 50 };
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autofree char *label = g_strdup_printf("%g Hz", rates[i]);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
        g_menu_item_set_action_and_target(item, "win.poll-rate", "d", rates[i]);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void mux_status_panel_init(MuxStatusPanel *panel)
{
    gtk_widget_init_template(GTK_WIDGET(panel));
    gtk_menu_button_set_create_popup_func(panel->rate, fill_rates, NULL, NULL);
}

GtkWidget *mux_status_panel_new(MuxSession *session)
{
    MuxStatusPanel *panel = g_object_new(MUX_TYPE_STATUS_PANEL, NULL);
    panel->session = session;
    mux_widget_follow(panel, session, "bench-changed", G_CALLBACK(rebuild));
    mux_widget_follow(panel, session, "changed", G_CALLBACK(update));
    return GTK_WIDGET(panel);
}
