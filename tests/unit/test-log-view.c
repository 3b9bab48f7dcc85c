/* The log pane in a window of its own. Any warning of GTK's is fatal. */
#include "log-feed.h"
#include "suite.h"

#include "log/log-detail.h"
#include "log/log-list.h"
#include "log/log-row.h"
#include "log/log-view.h"

typedef struct {
    Feed *feed;
    GtkWidget *window, *view;
    MuxLogList *list;
    GString *signals;
} Pane;

static GtkWidget *find(GtkWidget *widget, GType type)
{
    GtkWidget *found = g_type_is_a(G_OBJECT_TYPE(widget), type) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, type);
    return found;
}

static void draw(Pane *pane)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(pane->window);
    for (int i = 0; i < 2; i++) {
        const int64_t frame = gdk_frame_clock_get_frame_counter(clock);
        gtk_widget_queue_draw(pane->window);
        while (gdk_frame_clock_get_frame_counter(clock) == frame)
            g_main_context_iteration(NULL, TRUE);
    }
}

static void on_send(Pane *pane, const MuxTxn *txn)
{
    CU_ASSERT_EQUAL(txn->outcome, MUX_OUTCOME_PENDING);
    mux_txn_print(txn, pane->signals);
}

static void on_save(Pane *pane, guint64 row)
{
    g_string_append_printf(pane->signals, "save %u", (unsigned)row);
}

static Pane *pane_new(void)
{
    adw_init();
    g_autoptr(GtkCssProvider) css = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(css, "/org/muxbench/Muxbench/log/log.css");
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(css),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    Pane *pane = g_new0(Pane, 1);
    pane->feed = feed_new();
    pane->signals = g_string_new(NULL);
    pane->view = mux_log_view_new(pane->feed->log);
    pane->list = MUX_LOG_LIST(find(pane->view, MUX_TYPE_LOG_LIST));
    g_signal_connect_swapped(pane->view, "send-again", G_CALLBACK(on_send), pane);
    g_signal_connect_swapped(pane->view, "save-state", G_CALLBACK(on_save), pane);
    pane->window = g_object_new(ADW_TYPE_WINDOW, "content", pane->view, "default-width", 1366,
                                "default-height", 170, NULL);
    gtk_window_present(GTK_WINDOW(pane->window));
    draw(pane);
    return pane;
}

static void pane_free(Pane *pane)
{
    gtk_window_destroy(GTK_WINDOW(pane->window));
    feed_free(pane->feed);
    g_string_free(pane->signals, TRUE);
    g_free(pane);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pane, pane_free)

/* GTK cannot make key events, so this runs the key's shortcut. */
static void press(Pane *pane, const char *key)
{
    GtkWidget *list = GTK_WIDGET(pane->list);
    g_autoptr(GtkShortcutTrigger) trigger = gtk_shortcut_trigger_parse_string(key);
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(list);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) keys = g_list_model_get_object(controllers, i);
        for (guint k = 0; G_IS_LIST_MODEL(keys) && k < g_list_model_get_n_items(G_LIST_MODEL(keys));
             k++) {
            g_autoptr(GtkShortcut) shortcut = g_list_model_get_item(G_LIST_MODEL(keys), k);
            if (gtk_shortcut_trigger_equal(trigger, gtk_shortcut_get_trigger(shortcut)))
                gtk_shortcut_action_activate(gtk_shortcut_get_action(shortcut), 0, list,
                                             gtk_shortcut_get_arguments(shortcut));
        }
    }
    draw(pane);
}

static void check_action(Pane *pane, const char *action, const char *signals)
{
    g_string_truncate(pane->signals, 0);
    gtk_widget_activate_action(pane->view, action, NULL);
    ASSERT_TEXT(pane->signals->str, signals);
}

static bool is_named(GtkWidget *line, const char *name)
{
    g_autofree char *other = gtk_test_accessible_check_property(
        GTK_ACCESSIBLE(line), GTK_ACCESSIBLE_PROPERTY_LABEL, name);
    return gtk_widget_get_mapped(line) && !other;
}

static bool shows(Pane *pane, uint64_t row)
{
    g_autofree char *name = mux_log_row_describe(mux_log_peek(pane->feed->log, row));
    for (GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(pane->list)); line;
         line = gtk_widget_get_next_sibling(line))
        if (is_named(line, name))
            return true;
    return false;
}

static uint64_t add_rows(Pane *pane, int count)
{
    uint64_t last = MUX_LOG_NO_ROW;
    for (int i = 0; i < count; i++)
        last = feed_add(pane->feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    draw(pane);
    return last;
}

static void test_follows_until_paused(void)
{
    g_autoptr(Pane) pane = pane_new();
    uint64_t newest = 0;
    for (int i = 0; i < 4; i++) {
        newest = add_rows(pane, 5);
        CU_ASSERT(shows(pane, newest));
    }
    mux_log_list_set_following(pane->list, false);
    const uint64_t later = add_rows(pane, 50);
    CU_ASSERT(shows(pane, newest) && !shows(pane, later));
    check_action(pane, "log.follow", "");
    draw(pane);
    CU_ASSERT(!shows(pane, newest) && shows(pane, later));
}

static void test_follows_again_once_cleared(void)
{
    g_autoptr(Pane) pane = pane_new();
    add_rows(pane, 50);
    gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(pane->list)), 0);
    add_rows(pane, 1);
    CU_ASSERT(shows(pane, 0));
    mux_log_clear(pane->feed->log);
    draw(pane);
    CU_ASSERT(shows(pane, add_rows(pane, 50)));
}

static void test_sends_only_what_is_safe(void)
{
    g_autoptr(Pane) pane = pane_new();
    feed_add(pane->feed, MUX_ENTRY_RAW, "S 4a W A 06 A 1c A P");
    feed_add(pane->feed, MUX_ENTRY_HEARD, "S 4a W A 06 A");
    feed_add_note(pane->feed, MUX_ENTRY_MARKER, "");
    add_rows(pane, 2);
    check_action(pane, "log.send-again", "");
    press(pane, "Home");
    for (int i = 0; i < 3; i++) {
        check_action(pane, "log.send-again", "");
        press(pane, "Down");
    }
    check_action(pane, "log.send-again", "w2@0x4a 0x06 0x18");
    check_action(pane, "log.save-state", "save 3");
    press(pane, "<Shift>Down");
    check_action(pane, "log.send-again", "");
    press(pane, "End");
    mux_log_view_set_can_send(MUX_LOG_VIEW(pane->view), false);
    check_action(pane, "log.send-again", "");
}

static void test_copies_the_selection(void)
{
    g_autoptr(Pane) pane = pane_new();
    feed_add_note(pane->feed, MUX_ENTRY_MARKER, "two\nlines");
    add_rows(pane, 1);
    press(pane, "<Control>a");
    check_action(pane, "log.copy-script", "");
    g_auto(GValue) text = G_VALUE_INIT;
    gdk_content_provider_get_value(gdk_clipboard_get_content(gtk_widget_get_clipboard(pane->view)),
                                   g_value_init(&text, G_TYPE_STRING), NULL);
    ASSERT_TEXT(g_value_get_string(&text), "# two lines\nw2@0x4a 0x06 0x18\n");
}

static void test_the_oldest_leave_visibly(void)
{
    g_autoptr(Pane) pane = pane_new();
    mux_log_set_limits(pane->feed->log, 100, MUX_LOG_MAX_BYTES);
    add_rows(pane, 50);
    press(pane, "Home");
    add_rows(pane, 1100);
    CU_ASSERT_EQUAL(mux_log_list_get_selected(pane->list), MUX_LOG_NO_ROW);
    press(pane, "Home");
    CU_ASSERT(is_named(find(pane->view, MUX_TYPE_LOG_ROW),
                       "The log is full: its oldest 1,024 rows have left. "
                       "Record to a file to keep them all."));
    CU_ASSERT(shows(pane, 1024));
}

static void test_fills_a_tall_window(void)
{
    g_autoptr(Pane) pane = pane_new();
    const uint64_t newest = add_rows(pane, 100);
    gtk_widget_set_size_request(pane->view, -1, 900);
    while (gtk_widget_get_height(pane->view) < 900)
        draw(pane);
    draw(pane);
    CU_ASSERT(shows(pane, newest) && shows(pane, newest - 30));
}

static void test_shortens_a_huge_note(void)
{
    g_autoptr(Pane) pane = pane_new();
    g_autofree char *note = g_strnfill(200000, 'x');
    feed_add_note(pane->feed, MUX_ENTRY_MARKER, note);
    draw(pane);
    press(pane, "Home");
    GObject *meaning = gtk_widget_get_template_child(find(pane->view, MUX_TYPE_LOG_DETAIL),
                                                     MUX_TYPE_LOG_DETAIL, "meaning");
    CU_ASSERT(g_str_has_suffix(gtk_label_get_text(GTK_LABEL(meaning)), "xx…"));
}

const CU_TestInfo tests[] = {
    { "follows until paused", test_follows_until_paused },
    { "follows again once cleared", test_follows_again_once_cleared },
    { "sends only what is safe", test_sends_only_what_is_safe },
    { "copies the selection", test_copies_the_selection },
    { "the oldest leave visibly", test_the_oldest_leave_visibly },
    { "fills a tall window", test_fills_a_tall_window },
    { "shortens a huge note", test_shortens_a_huge_note },
    CU_TEST_INFO_NULL,
};
