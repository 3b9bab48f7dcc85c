/* The Bus view in a window of its own. Any warning of GTK's is fatal. */
#include "log-feed.h"
#include "suite.h"

#include "log/format.h"
#include "log/log-chart.h"
#include "log/log-edges.h"
#include "log/log-events.h"
#include "log/log-list.h"
#include "log/log-plot.h"
#include "log/log-row.h"
#include "log/log-timeline.h"
#include "log/log-view.h"

#include <math.h>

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

/* Notes the first letter of each row's kind. */
static void on_export(GSimpleAction *action, GVariant *extension, void *data)
{
    Pane *pane = data;
    g_autoptr(MuxLogSnapshot) rows = mux_log_view_get_rows_to_export(MUX_LOG_VIEW(pane->view));
    for (const MuxEntry *entry; (entry = mux_log_snapshot_next(rows));)
        g_string_append_c(pane->signals, *mux_entry_kind_name(entry->kind));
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
    pane->view = mux_log_view_new(pane->feed->log, pane->feed->catalog);
    g_signal_connect_swapped(pane->view, "send-again", G_CALLBACK(on_send), pane);
    g_signal_connect_swapped(pane->view, "save-state", G_CALLBACK(on_save), pane);
    pane->window = g_object_new(ADW_TYPE_WINDOW, "content", pane->view, "default-width", 1366,
                                "default-height", 400, NULL);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions),
                                    &(GActionEntry){ "export-log", on_export, "s" }, 1, pane);
    gtk_widget_insert_action_group(pane->window, "win", G_ACTION_GROUP(actions));
    gtk_window_present(GTK_WINDOW(pane->window));
    draw(pane);
    pane->list = MUX_LOG_LIST(find(pane->view, MUX_TYPE_LOG_LIST));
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

/* Whether a line in view has `part` in its text. */
static bool shows_text(Pane *pane, const char *part)
{
    for (GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(pane->list)); line;
         line = gtk_widget_get_next_sibling(line))
        if (gtk_widget_get_mapped(line) &&
            strstr(mux_log_row_get_accessible_name(MUX_LOG_ROW(line)), part))
            return true;
    return false;
}

static bool shows(Pane *pane, uint64_t row)
{
    g_autoptr(GString) time = g_string_new(NULL);
    mux_format_time(mux_log_peek(pane->feed->log, row)->time_ns, time);
    return shows_text(pane, time->str);
}

static bool has_label(GtkWidget *widget, const char *part)
{
    bool found = GTK_IS_LABEL(widget) && gtk_widget_get_mapped(widget) &&
                 strstr(gtk_label_get_text(GTK_LABEL(widget)), part);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = has_label(child, part);
    return found;
}

static uint64_t add_rows(Pane *pane, int count)
{
    uint64_t last = MUX_LOG_NO_ROW;
    for (int i = 0; i < count; i++)
        last = feed_add(pane->feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    feed_settle();
    draw(pane);
    return last;
}

static void test_follows_until_scrolled_back(void)
{
    g_autoptr(Pane) pane = pane_new();
    for (int i = 0; i < 4; i++)
        CU_ASSERT(shows(pane, add_rows(pane, 9)));
    gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(pane->list)), 0);
    const uint64_t later = add_rows(pane, 50);
    CU_ASSERT(shows(pane, 0) && !shows(pane, later) && has_label(pane->view, "Show New Rows"));
    mux_log_list_jump_to_newest(pane->list);
    draw(pane);
    CU_ASSERT(!shows(pane, 0) && shows(pane, later) && !has_label(pane->view, "Show New Rows"));
}

static void test_a_file_shows_from_its_start(void)
{
    g_autoptr(Pane) pane = pane_new();
    add_rows(pane, 50);
    press(pane, "Home");
    g_object_unref(pane->feed->log);
    pane->feed->log = mux_log_new();
    mux_log_view_set_log(MUX_LOG_VIEW(pane->view), pane->feed->log, true);
    add_rows(pane, 50);
    add_rows(pane, 50);
    CU_ASSERT(shows(pane, 0) && !has_label(pane->view, "Show New Rows"));
    CU_ASSERT(has_label(pane->view, "0x4a is MAX4397"));

    g_object_unref(pane->feed->log);
    pane->feed->log = mux_log_new();
    mux_log_view_set_log(MUX_LOG_VIEW(pane->view), pane->feed->log, false);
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
    g_object_set(pane->feed->log, "max-rows", 100, NULL);
    add_rows(pane, 50);
    press(pane, "Home");
    add_rows(pane, 1100);
    check_action(pane, "log.save-state", "");
    press(pane, "Home");
    CU_ASSERT(shows(pane, 1024));
    while (!has_label(pane->view, "126 transactions; 1,024 dropped"))
        draw(pane);
}

static void test_fills_a_tall_window(void)
{
    g_autoptr(Pane) pane = pane_new();
    const uint64_t newest = add_rows(pane, 100);
    gtk_widget_set_size_request(pane->view, -1, 900);
    while (gtk_widget_get_height(pane->view) < 900)
        draw(pane);
    draw(pane);
    CU_ASSERT(shows(pane, newest) && shows(pane, newest - 25));
}

static void test_shortens_a_huge_note(void)
{
    g_autoptr(Pane) pane = pane_new();
    g_autofree char *note = g_strnfill(200000, 'x');
    feed_add_note(pane->feed, MUX_ENTRY_MARKER, note);
    draw(pane);
    press(pane, "Home");
    CU_ASSERT(has_label(pane->view, "xx…"));
}

static void test_a_group_opens_and_is_exported_whole(void)
{
    g_autoptr(Pane) pane = pane_new();
    feed_add_click(pane->feed, 0x1f, 0x18, 0x18);
    for (int i = 0; i < 2; i++)
        feed_add(pane->feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A c0 N P");
    add_rows(pane, 0);
    CU_ASSERT(shows_text(pane, "MAX4397  S 4a W 06 18 P  TV video: Mute → Encoder"));
    press(pane, "Home");
    CU_ASSERT(!shows_text(pane, "S 4a W 06 Sr 4a R 1f N P"));
    press(pane, "Right");
    CU_ASSERT(shows_text(pane, "S 4a W 06 Sr 4a R 1f N P"));
    check_action(pane, "log.save-state", "save 2");
    gtk_widget_activate_action(pane->view, "win.export-log", "s", "csv");
    ASSERT_HAS(pane->signals->str, "cccpp");
    check_action(pane, "log.export-filtered", "cccp");
    check_action(pane, "log.export-selected", "ccc");
    press(pane, "Down");
    check_action(pane, "log.export-selected", "c");
}

static void test_invents_nothing(void)
{
    g_autoptr(Pane) pane = pane_new();
    g_autoptr(MuxTxn) txn = mux_txn_new();
    mux_txn_add(txn, 0x50, false, (const uint8_t *)"muxbench!", 9);
    txn->outcome = MUX_OUTCOME_DONE;
    txn->time_unknown = txn->stop_unknown = true;
    mux_log_append(pane->feed->log, &(MuxEntry){ MUX_ENTRY_HEARD, 0, txn });
    add_rows(pane, 0);
    CU_ASSERT(shows_text(pane, "not known  0x50  S 50 W? 6d? 75? 78? 62? 65? 6e? 63? 68? 21? P?"));
    press(pane, "Home");
    CU_ASSERT(has_label(pane->view, "its time, the acknowledges marked ?, whether a STOP"));
    CU_ASSERT(has_label(pane->view, "0000  6d 75 78 62 65 6e 63 68  muxbench\n0008  21"));
}

static void test_a_point_on_the_timeline_is_its_row(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.time_ns = 0;
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W A 01 A P"); /* at 1.25 ms, for 0.19 ms */
    feed_add(feed, MUX_ENTRY_HEARD, "S 51 W A 01 A P"); /* at 2.5 ms */
    const MuxPlot plot = { feed->log, .ns_per_px = 10000 };
    const int left = MUX_PLOT_NAMES_PX, first_lane = 30, below = mux_plot_get_height(&plot) - 5;
    CU_ASSERT_EQUAL(mux_plot_find_row(&plot, left + 130, first_lane), 0);
    CU_ASSERT_EQUAL(mux_plot_find_row(&plot, left + 200, first_lane), MUX_LOG_NO_ROW);
    CU_ASSERT_EQUAL(mux_plot_find_row(&plot, left + 255, first_lane), MUX_LOG_NO_ROW);
    CU_ASSERT_EQUAL(mux_plot_find_row(&plot, left + 255, below), 1);
}

static void test_bits_show_only_when_zoomed_in(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.time_ns = 0;
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W A 01 A P"); /* at 1.25 ms, with bits of 10 µs */
    feed_add_note(feed, MUX_ENTRY_MARKER, "after it");
    const MuxPlot far = { .log = feed->log, .ns_per_px = 10000 };
    const MuxPlot near = { .log = feed->log, .ns_per_px = 2000 };
    CU_ASSERT(!mux_plot_can_show_bits(&far, 9000000));
    CU_ASSERT(mux_plot_can_show_bits(&near, 9000000));
    CU_ASSERT(!mux_plot_can_show_bits(&near, 1000000));
}

/* A probe of 0x50 at 1 µs a tick. The clock is held low for 1 ms before the acknowledge, and has a
 * spike of 20 ns in that time. */
static void test_bytes_stay_on_their_measured_edges(void)
{
    g_autoptr(MuxTxn) txn = mux_txn_new();
    mux_txn_add(txn, 0x50, false, NULL, 0)->address_ack = MUX_ACK_YES;
    g_autoptr(MuxWaveform) wave = mux_waveform_new(txn);
    const uint32_t ack = g_array_index(wave->symbols, MuxSymbol, 2).start;
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(MuxMeasuredEdge));
    int64_t time_ns = 0;
    for (guint i = 0; i < wave->edges->len; i++) {
        const MuxEdge *edge = &g_array_index(wave->edges, MuxEdge, i);
        const MuxMeasuredEdge spike[] = { { 500000, 1, 0 }, { 500020, 0, 0 } };
        if (edge->tick == ack + 1)
            g_array_append_vals(edges, spike, 2);
        time_ns = (int64_t)edge->tick * 1000 + (edge->tick > ack ? 1000000 : 0);
        g_array_append_vals(edges, &(MuxMeasuredEdge){ time_ns, edge->scl, edge->sda }, 1);
    }
    g_autoptr(GArray) tick_times = mux_map_waveform_ticks_to_times(edges, wave, 2000, time_ns);
    CU_ASSERT_PTR_NOT_NULL_FATAL(tick_times);
    CU_ASSERT_EQUAL(mux_tick_map_get_time(tick_times, ack - 1), (int64_t)(ack - 1) * 1000);
    CU_ASSERT_EQUAL(mux_tick_map_get_time(tick_times, ack + 1),
                    (int64_t)(ack + 1) * 1000 + 1000000);
    CU_ASSERT_PTR_NULL(mux_map_waveform_ticks_to_times(edges, wave, 2000, 20000));

    int64_t from_ns = 0, to_ns = 0;
    CU_ASSERT_EQUAL(mux_edges_find_pulse(edges, MUX_SCL, 500010, &from_ns, &to_ns), MUX_LEVEL_HIGH);
    CU_ASSERT_EQUAL(to_ns - from_ns, 20);
    CU_ASSERT_EQUAL(mux_edges_find_pulse(edges, MUX_SCL, 10, &from_ns, &to_ns), MUX_LEVEL_UNKNOWN);
}

#define MS ((int64_t)1000000)
#define SPIKE_NS (61234 * MS)

static const MuxLimit most_current = { .min = -INFINITY, .max = 0.6 };

/* A sample each millisecond for 100 s: 0.4 A, but for one of 1.9 A. Free its series. */
static MuxShownReading make_current(Feed *feed)
{
    const MuxChip *chip = mux_catalog_find(feed->catalog, "ina226", NULL);
    MuxShownReading reading = { .limit = &most_current, .series = mux_series_new(100000) };
    reading.field = mux_chip_find_status_field(chip, "current", NULL);
    for (int64_t time_ns = 0; time_ns < 100000 * MS; time_ns += MS)
        mux_series_append(reading.series, time_ns, time_ns == SPIKE_NS ? 1.9 : 0.4);
    return reading;
}

/* The most red pixels that the widget draws in any one column. */
static int measure_red_height(GtkWidget *widget)
{
    const int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    g_autofree uint32_t *pixels = g_new0(uint32_t, (size_t)width * (size_t)height);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)pixels, CAIRO_FORMAT_ARGB32, width, height, width * 4);
    cairo_t *cairo = cairo_create(surface);
    gsk_render_node_draw(node, cairo);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    int most = 0;
    for (int x = 0; x < width; x++) {
        int count = 0;
        for (int y = 0; y < height; y++) {
            const uint32_t pixel = pixels[y * width + x];
            count += (pixel >> 16 & 0xff) > (pixel >> 8 & 0xff) + 100;
        }
        most = MAX(most, count);
    }
    return most;
}

static void test_a_spike_shows_at_any_zoom(void)
{
    g_autoptr(Pane) pane = pane_new();
    for (int i = 0; i < 2; i++) {
        pane->feed->next.time_ns = i * (100000 * MS);
        feed_add(pane->feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A c0 N P");
    }
    add_rows(pane, 0);
    char title[] = "Current";
    MuxShownReading reading = make_current(pane->feed);
    reading.title = title;
    g_autoptr(GPtrArray) readings = g_ptr_array_new();
    g_ptr_array_add(readings, &reading);
    GtkWidget *timeline = find(pane->view, MUX_TYPE_LOG_TIMELINE);
    mux_log_timeline_set_readings(MUX_LOG_TIMELINE(timeline), readings);
    for (int64_t around_ns = 100000 * MS; around_ns > MS; around_ns /= 30) {
        mux_log_timeline_show(MUX_LOG_TIMELINE(timeline), SPIKE_NS - around_ns,
                              SPIKE_NS + around_ns);
        draw(pane);
        CU_ASSERT(measure_red_height(timeline) > 20);
    }
    mux_log_timeline_show(MUX_LOG_TIMELINE(timeline), 0, SPIKE_NS / 2);
    CU_ASSERT(measure_red_height(timeline) <= 1);
    g_ptr_array_set_size(readings, 0);
    mux_log_timeline_set_readings(MUX_LOG_TIMELINE(timeline), readings);
    mux_series_free(reading.series);
}

static void test_cursors_measure_a_spike(void)
{
    g_autoptr(Feed) feed = feed_new();
    MuxShownReading reading = make_current(feed);
    g_autoptr(MuxSeries) series = reading.series;
    const MuxPlot plot = { .log = feed->log, .ns_per_px = 100 * MS };
    const MuxChart chart = { .reading = &reading, .height = 100 };
    MuxCursors cursors = { 0 };
    mux_cursors_place(&cursors, 0, 1000 * MS);
    mux_cursors_place(&cursors, 1, mux_chart_snap_to_sample(&chart, &plot, 1000, 615, 25));
    g_autofree char *times = mux_cursors_describe_times(&cursors, feed->log);
    g_autofree char *values = mux_cursors_describe_reading(&cursors, &reading);
    ASSERT_TEXT(times, "1: 1.000000 s     2: 61.234000 s     Δ 60.2 s");
    ASSERT_TEXT(values, "1: 400.0 mA     2: 1.900 A     Δ +1.500 A");

    g_autoptr(GPtrArray) readings = g_ptr_array_new();
    g_ptr_array_add(readings, &reading);
    mux_cursors_move_to_next_sample(&cursors, readings, -1);
    CU_ASSERT_EQUAL(cursors.time_ns[1], SPIKE_NS - MS);
    mux_cursors_move_to_next_sample(&cursors, readings, 1);
    CU_ASSERT_EQUAL(cursors.time_ns[1], SPIKE_NS);
}

/* All three clicks are in the pixel of the spike. */
static void test_a_crossing_leads_to_the_click_before_it(void)
{
    g_autoptr(Feed) feed = feed_new();
    MuxShownReading reading = make_current(feed);
    g_autoptr(MuxSeries) series = reading.series;
    feed->next.time_ns = SPIKE_NS - 30 * MS;
    feed_add_click(feed, 0x18, 0x1f, 0x1f);
    feed_add_click(feed, 0x1f, 0x18, 0x18);
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A c0 N P");
    feed->next.time_ns = SPIKE_NS;
    feed_add_click(feed, 0x18, 0x1f, 0x1f);

    const MuxPlot plot = { .log = feed->log, .ns_per_px = 100 * MS };
    g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(int64_t));
    mux_chart_find_limit_crossings(&(MuxChart){ .reading = &reading }, &plot, 1000, crossings);
    CU_ASSERT_EQUAL_FATAL(crossings->len, 1);
    CU_ASSERT_EQUAL(g_array_index(crossings, int64_t, 0), SPIKE_NS);
    g_autoptr(MuxEvents) events = mux_events_new(feed->log);
    mux_events_update(events);
    g_autofree char *name = mux_events_describe(events, mux_events_find(events, SPIKE_NS));
    ASSERT_HAS(name, "TV video: Mute → Encoder");
}

const CU_TestInfo tests[] = {
    { "bytes stay on their measured edges", test_bytes_stay_on_their_measured_edges },
    { "follows until scrolled back", test_follows_until_scrolled_back },
    { "a file shows from its start", test_a_file_shows_from_its_start },
    { "sends only what is safe", test_sends_only_what_is_safe },
    { "copies the selection", test_copies_the_selection },
    { "the oldest leave visibly", test_the_oldest_leave_visibly },
    { "fills a tall window", test_fills_a_tall_window },
    { "shortens a huge note", test_shortens_a_huge_note },
    { "a group opens and is exported whole", test_a_group_opens_and_is_exported_whole },
    { "invents nothing", test_invents_nothing },
    { "a point on the timeline is its row", test_a_point_on_the_timeline_is_its_row },
    { "bits show only when zoomed in", test_bits_show_only_when_zoomed_in },
    { "a spike shows at any zoom", test_a_spike_shows_at_any_zoom },
    { "cursors measure a spike", test_cursors_measure_a_spike },
    { "a crossing leads to the click before it", test_a_crossing_leads_to_the_click_before_it },
    CU_TEST_INFO_NULL,
};
