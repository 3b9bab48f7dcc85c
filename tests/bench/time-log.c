/* Measures the Bus view and its strip with a full log, and prints lines of
 * "name<TAB>unit<TAB>samples...". */
#include "log-feed.h"

#include "log/log-table.h"
#include "log/log-timeline.h"
#include "log/log-view.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

#define FRAMES 200
#define IDLE_MS 3000

typedef struct {
    Feed *feed;
    GtkWidget *window;
    GtkWidget *list, *timeline;
    MuxLogModel *model;
    GtkAdjustment *down;
    bool painted;
} Rig;

static double read_ms(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static void add_row(Feed *feed)
{
    const unsigned row = (unsigned)mux_log_get_end(feed->log);
    char write[32];
    g_snprintf(write, sizeof write, "S 4a W A 00 A %02x %c P", row & 0x3e, row % 999 ? 'A' : 'N');
    if (row % 4 == 3)
        feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A c0 N P");
    else
        feed_add(feed, MUX_ENTRY_COMMAND, write);
}

static void time_filling(Feed *feed)
{
    const double heap = heap_bytes(), began = read_ms(CLOCK_THREAD_CPUTIME_ID);
    for (int i = 0; i < MUX_LOG_MAX_ROWS; i++)
        add_row(feed);
    printf("Making and appending a row\tµs\t%f\n",
           (read_ms(CLOCK_THREAD_CPUTIME_ID) - began) * 1e3 / MUX_LOG_MAX_ROWS);
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    mux_log_model_set_filter(model, &(MuxLogFilter){ .polls = MUX_POLLS_ALL }, false);
    feed_settle();
    printf("Memory for a row, with the view's index\tbytes\t%f\n",
           (heap_bytes() - heap) / MUX_LOG_MAX_ROWS);
}

static void time_filters(MuxLog *log)
{
    static const struct {
        const char *name;
        MuxLogFilter filter;
    } cases[] = {
        { "errors", { .errors_only = true } },
        { "device and direction", { true, { .address = 0x4a }, MUX_DIRECTION_WRITES } },
        { "text", { .text = "volume -20" } },
        { "text that every row has", { .text = "max4397" } },
        { "bytes", { .text = "\"0x00 0x14\"" } },
    };
    g_autoptr(MuxLogModel) model = mux_log_model_new(log);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const double began = read_ms(CLOCK_THREAD_CPUTIME_ID);
        mux_log_model_set_filter(model, &cases[i].filter, false);
        printf("Filter by %s\tms\t%f\n", cases[i].name, read_ms(CLOCK_THREAD_CPUTIME_ID) - began);
    }
}

static GtkWidget *find(GtkWidget *widget, GType type)
{
    GtkWidget *found = g_type_is_a(G_OBJECT_TYPE(widget), type) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, type);
    return found;
}

static void set_flag(bool *flag)
{
    *flag = true;
}

static gboolean on_timeout(gpointer flag)
{
    set_flag(flag);
    return G_SOURCE_REMOVE;
}

static void wait_ms(guint milliseconds)
{
    bool over = false;
    g_timeout_add(milliseconds, on_timeout, &over);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static void append_one(Rig *rig)
{
    feed_add(rig->feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
}

static void append_many(Rig *rig)
{
    for (int i = 0; i < 250; i++)
        add_row(rig->feed);
}

static void scroll(Rig *rig)
{
    gtk_adjustment_set_value(rig->down, gtk_adjustment_get_value(rig->down) - 30);
}

static void jump(Rig *rig)
{
    gtk_adjustment_set_value(rig->down,
                             g_random_double_range(0, gtk_adjustment_get_upper(rig->down)));
}

static void search(Rig *rig)
{
    mux_log_model_set_filter(rig->model, &(MuxLogFilter){ .text = "volume" }, true);
}

/* From the whole log down to a few bits and back, over and over. */
static void zoom(Rig *rig)
{
    static int step;
    gtk_widget_activate_action(rig->timeline, "timeline.zoom", "d", step++ / 25 % 2 ? 0.5 : 2.0);
}

static void pan(Rig *rig)
{
    gtk_widget_activate_action(rig->timeline, "timeline.pan", "d", 0.002);
}

/* Each step starts with the frame clock at rest, as a click does. */
static void time_frames(Rig *rig, const char *name, void (*step)(Rig *rig))
{
    printf("%s\tms", name);
    for (int i = 0; i < FRAMES; i++) {
        wait_ms(20);
        const double began = read_ms(CLOCK_MONOTONIC);
        step(rig);
        for (rig->painted = false; !rig->painted;)
            g_main_context_iteration(NULL, TRUE);
        printf("\t%f", read_ms(CLOCK_MONOTONIC) - began);
    }
    printf("\n");
}

static void open_window(Rig *rig, GtkWidget *content, int height)
{
    rig->window = g_object_new(ADW_TYPE_WINDOW, "content", content, "default-width", 1366,
                               "default-height", height, NULL);
    gtk_window_present(GTK_WINDOW(rig->window));
    rig->list = find(content, MUX_TYPE_LOG_LIST);
    rig->timeline = find(content, MUX_TYPE_LOG_TIMELINE);
    rig->down = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(rig->list));
    gtk_widget_grab_focus(rig->list);
    g_signal_connect_swapped(gtk_widget_get_frame_clock(rig->window), "after-paint",
                             G_CALLBACK(set_flag), &rig->painted);
    wait_ms(1000);
}

static void time_strip(Feed *feed)
{
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    Rig rig = { .feed = feed, .model = model };
    open_window(&rig, GTK_WIDGET(mux_log_table_new(model, true)), 70);
    time_frames(&rig, "Strip: a new row", append_one);
    time_frames(&rig, "Strip: a step of the wheel", scroll);
    time_frames(&rig, "Strip: a jump", jump);
    mux_log_list_jump_to_newest(MUX_LOG_LIST(rig.list));
    time_frames(&rig, "Strip: the first rows of a new search", search);
    gtk_window_destroy(GTK_WINDOW(rig.window));
}

static void time_view(Feed *feed)
{
    Rig rig = { .feed = feed };
    open_window(&rig, mux_log_view_new(feed->log, feed->catalog), 680);
    time_frames(&rig, "Bus: a new row", append_one);
    time_frames(&rig, "Bus: 250 new rows", append_many);
    time_frames(&rig, "Bus: a step of the wheel", scroll);
    time_frames(&rig, "Bus: a jump of the scrollbar", jump);
    time_frames(&rig, "Bus: zooming the timeline", zoom);
    gtk_widget_activate_action(rig.timeline, "timeline.zoom", "d", 2.0);
    time_frames(&rig, "Bus: panning with half the rows in view", pan);

    wait_ms(4000); /* the scrollbar fades */
    const double began = read_ms(CLOCK_PROCESS_CPUTIME_ID);
    wait_ms(IDLE_MS);
    printf("Processor time in an idle second\tms\t%f\n",
           (read_ms(CLOCK_PROCESS_CPUTIME_ID) - began) * 1000 / IDLE_MS);
    gtk_window_destroy(GTK_WINDOW(rig.window));
}

/* A capture of a busy board. */
static void time_many_lanes(void)
{
    g_autoptr(Feed) feed = feed_new();
    for (unsigned i = 0; i < MUX_LOG_MAX_ROWS; i++) {
        char wire[32];
        g_snprintf(wire, sizeof wire, "S %02x W A 00 A %02x A P", g_random_int_range(0x20, 0x2c),
                   i & 0xff);
        feed_add(feed, MUX_ENTRY_HEARD, wire);
    }
    Rig rig = { .feed = feed };
    open_window(&rig, mux_log_view_new(feed->log, feed->catalog), 680);
    time_frames(&rig, "Bus: zooming with 12 lanes", zoom);
    gtk_window_destroy(GTK_WINDOW(rig.window));
}

/* A noisy current with one sample for each row, and a spike over its limit in every 50,000. */
static void time_plot(Feed *feed)
{
    const MuxChip *chip = mux_catalog_find(feed->catalog, "ina226", NULL);
    const MuxLimit limit = { .min = -INFINITY, .max = 0.6 };
    g_autoptr(MuxSeries) series = mux_series_new(MUX_LOG_MAX_ROWS);
    char title[] = "Current";
    MuxShownReading reading = { .title = title, .limit = &limit, .series = series };
    reading.field = mux_chip_find_status_field(chip, "current", NULL);
    const uint64_t end = mux_log_get_end(feed->log);
    for (uint64_t row = end - MUX_LOG_MAX_ROWS; row < end; row++)
        mux_series_append(series, mux_log_get_info(feed->log, row).start_ns,
                          row % 50000 ? g_random_double_range(0.38, 0.46) : 1.9);
    g_autoptr(GPtrArray) readings = g_ptr_array_new();
    g_ptr_array_add(readings, &reading);

    Rig rig = { .feed = feed };
    open_window(&rig, mux_log_view_new(feed->log, feed->catalog), 680);
    mux_log_timeline_set_readings(MUX_LOG_TIMELINE(rig.timeline), readings);
    gtk_widget_activate_action(rig.timeline, "timeline.zoom", "d", 2.0);
    wait_ms(1000);
    time_frames(&rig, "Bus: panning a plot of a million samples, with half in view", pan);
    time_frames(&rig, "Bus: zooming that plot", zoom);
    gtk_window_destroy(GTK_WINDOW(rig.window));
}

int main(void)
{
    g_random_set_seed(1);
    g_autoptr(Feed) feed = feed_new();
    time_filling(feed);
    time_filters(feed->log);

    adw_init();
    g_autoptr(GtkCssProvider) css = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(css, "/org/muxbench/Muxbench/log/log.css");
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(css),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    time_plot(feed);
    time_strip(feed);
    time_view(feed);
    time_many_lanes();
    return 0;
}
