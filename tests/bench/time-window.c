/* Usage: time-window start|clicks|loaded|slider CHIP. The real window, on whatever "ftdi" opens.
 * Prints a line for each sample: a name, a tab and a number. */
#include "adapters.h"
#include "common/choice.h"
#include "matrix/crosspoint.h"
#include "window.h"

#include <stdatomic.h>

#define CLICKS 200
#define SLIDES 2000

static MuxSession *session;
static GtkWidget *window;
static int64_t painted_us;
static bool painted_settled;

/* The adapter's own, wrapped so as to note when a write has come back acknowledged. */
static const MuxBusClass *real_class;
static MuxBusClass timed_class;
static _Atomic int64_t written_us;
static atomic_int writes;

static bool run_timed(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    const bool ok = real_class->run(bus, txns, count, error);
    if (txns[0]->n_messages == 1 && !txns[0]->messages[0].read) {
        written_us = g_get_monotonic_time();
        writes++;
    }
    return ok;
}

static MuxBus *open_timed(const char *adapter, MuxCatalog *catalog, GError **error)
{
    MuxBus *bus = mux_connector()->open(adapter, catalog, error);
    g_assert_no_error(*error);
    real_class = bus->class;
    timed_class = *real_class;
    timed_class.run = run_timed;
    bus->class = &timed_class;
    return bus;
}

static bool is_settled(void)
{
    const MuxView *view = mux_session_get_view(session);
    return view->editable && mux_wanted_is_empty(&view->pending);
}

static void on_painted(void)
{
    painted_us = g_get_monotonic_time();
    painted_settled = is_settled();
}

static void wait_for_paint(bool settled)
{
    while (!painted_us || (settled && !painted_settled))
        g_main_context_iteration(NULL, TRUE);
}

static void set_flag(void *flag)
{
    *(bool *)flag = true;
}

static void pause_for(guint ms)
{
    bool over = false;
    g_timeout_add_once(ms, set_flag, &over);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static GtkWidget *find(GtkWidget *widget, GType type, bool in_choice)
{
    if (G_OBJECT_TYPE(widget) == type &&
        (!in_choice || MUX_IS_CHOICE(gtk_widget_get_parent(widget))))
        return widget;
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, type, in_choice);
    return found;
}

static void report(const char *name, int64_t us)
{
    printf("%s\t%.3f\n", name, (double)us / 1000);
}

static void time_clicks(void)
{
    GtkWidget *first = find(window, MUX_TYPE_CROSSPOINT, false);
    GtkWidget *both[] = { first, gtk_widget_get_next_sibling(first) };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < CLICKS; i++) {
        pause_for((guint)g_rand_int_range(random, 40, 70));
        painted_us = 0;
        painted_settled = false;
        const int64_t start = g_get_monotonic_time();
        g_signal_emit_by_name(both[i % 2], "clicked");
        wait_for_paint(false);
        report("first", painted_us - start);
        wait_for_paint(true);
        report("wire", written_us - start);
        report("settled", painted_us - start);
    }
}

static void fill_log(void)
{
    const MuxDevice *device = &mux_session_get_view(session)->device;
    MuxLog *log = mux_session_get_log(session);
    g_autoptr(MuxTxn) txn = mux_txn_copy(mux_log_peek(log, 0)->txn);
    for (size_t i = 0; i < MUX_LOG_MAX_ROWS; i++)
        mux_log_append(log, &(MuxEntry){ MUX_ENTRY_COMMAND, txn->time_ns, txn, NULL, device->chip,
                                         device->address, &device->state });
    mux_session_set_polling(session, true, 50);
    pause_for(2000);
}

/* Four steps a millisecond: far faster than the bus can follow. */
static void time_slider(void)
{
    GtkRange *slider = GTK_RANGE(find(window, GTK_TYPE_SCALE, true));
    for (int i = 0; i < SLIDES; i++) {
        if (i % 4 == 0)
            pause_for(1);
        gtk_range_set_value(slider, i % 20);
    }
    const int64_t end = g_get_monotonic_time();
    while (!is_settled())
        g_main_context_iteration(NULL, TRUE);
    report("lag", written_us - end);
    printf("steps\t%d\nwrites\t%d\n", SLIDES, writes);
    g_assert_cmpint((int)gtk_range_get_value(slider), ==, (SLIDES - 1) % 20);
}

static void on_activate(GtkApplication *application)
{
    window = GTK_WIDGET(mux_window_new(application, session));
    gtk_window_present(GTK_WINDOW(window));
    g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", on_painted, NULL);
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 3);
    MuxCatalog *catalog = mux_catalog_load();
    MuxConnector connector = *mux_connector();
    connector.open = open_timed;
    g_autoptr(GArray) seats = g_array_new(FALSE, FALSE, sizeof(MuxSeat));
    g_array_append_vals(seats, &(MuxSeat){ mux_catalog_find(catalog, argv[2], NULL), -1 }, 1);
    gtk_init();
    session = mux_session_new(&connector, catalog);
    mux_session_start(session, MUX_ADAPTER_DEFAULT, seats, NULL);
    GApplication *application =
        G_APPLICATION(adw_application_new(MUX_APP_ID, G_APPLICATION_NON_UNIQUE));
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_application_register(application, NULL, NULL);
    g_application_activate(application);
    wait_for_paint(true);
    puts("painted\t0");
    fflush(stdout);

    if (!g_str_equal(argv[1], "start")) {
        mux_session_set_polling(session, false, 4);
        pause_for(1000);
        if (g_str_equal(argv[1], "loaded"))
            fill_log();
        (g_str_equal(argv[1], "slider") ? time_slider : time_clicks)();
    }
    fflush(stdout);
    _exit(0);
}
