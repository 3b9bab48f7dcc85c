/* What only a program that keeps running meets: hotplug, reopening and listening. On the rig. */
#include "suite.h"

#include "adapters.h"
#include "formats/scripts/script.h"

#include <glib/gstdio.h>
#include <libusb.h>

#define TIMEOUT_US (20 * G_TIME_SPAN_SECOND)
#define QUIET_US G_TIME_SPAN_SECOND
#define N_PULSES 200
#define PULSE_NS 1000000

/* SDA is pulled low for half of each pulse. The rig plays it once, to the first that listens. */
static void write_traffic(void)
{
    g_autoptr(GString) edges = g_string_new(NULL);
    for (int i = 1; i <= N_PULSES; i++)
        g_string_append_printf(edges, "%d 1 0\n%d 1 1\n", i * PULSE_NS,
                               i * PULSE_NS + PULSE_NS / 2);
    g_autofree char *path = suite_path("traffic");
    g_file_set_contents(path, edges->str, -1, NULL);
    g_setenv("RIG_TRAFFIC", path, TRUE);
}

static void use_rig(void)
{
    CU_ASSERT_STRING_EQUAL_FATAL(libusb_get_version()->describe, "rig");
    g_autofree char *folder = suite_path(".");
    g_setenv("RIG_OUT", folder, TRUE);
}

static void set_plugged(bool plugged)
{
    g_autofree char *path = suite_path("unplugged");
    if (plugged)
        g_unlink(path);
    else
        g_file_set_contents(path, "", 0, NULL);
}

static MuxOutcome send_line(MuxBus *bus, const char *line, GError **error)
{
    g_autoptr(MuxScript) script = mux_script_parse(line, "test", NULL, NULL);
    mux_bus_run(bus, script->batch, NULL, error);
    return ((const MuxTxn *)script->batch->pdata[0])->outcome;
}

static void test_an_adapter_that_comes_back_is_opened_again(void)
{
    use_rig();
    MuxBus *bus = mux_get_transport_functions()->open("ftdi", NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(bus);
    CU_ASSERT_EQUAL(send_line(bus, "w2@0x4a 0 1", NULL), MUX_OUTCOME_DONE);
    CU_ASSERT_PTR_NULL(mux_get_transport_functions()->open("ftdi", NULL, NULL));

    set_plugged(false);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_EQUAL(send_line(bus, "w2@0x4a 0 1", &error), MUX_OUTCOME_PENDING);
    CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_GONE));
    set_plugged(true);
    CU_ASSERT_EQUAL(send_line(bus, "w2@0x4a 0 1", NULL), MUX_OUTCOME_PENDING);
    mux_bus_free(bus);

    bus = mux_get_transport_functions()->open("ftdi:RIG00001", NULL, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(bus);
    CU_ASSERT_EQUAL(send_line(bus, "w2@0x4a 0 1", NULL), MUX_OUTCOME_DONE);
    mux_bus_free(bus);
}

typedef struct {
    GCancellable *cancellable;
    GAsyncQueue *changes;
} Watcher;

static void on_changed(void *data)
{
    g_async_queue_push(((Watcher *)data)->changes, data);
}

static gpointer watch(gpointer data)
{
    mux_get_transport_functions()->watch(on_changed, data, ((Watcher *)data)->cancellable);
    return NULL;
}

static void test_watching_sees_both_directions(void)
{
    use_rig();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncQueue) changes = g_async_queue_new();
    GThread *thread = g_thread_new("watch", watch, &(Watcher){ cancellable, changes });
    /* There is no telling when it has begun, so the plug goes in and out until it is heard. */
    bool plugged = true, heard = false;
    for (int i = 0; i < 100 && !heard; i++) {
        plugged = !plugged;
        set_plugged(plugged);
        heard = g_async_queue_timeout_pop(changes, TIMEOUT_US / 100) != NULL;
    }
    CU_ASSERT(heard);
    /* Earlier changes may still be reported. One of those must not count for a change below. */
    while (g_async_queue_timeout_pop(changes, QUIET_US))
        continue;
    for (int i = 0; i < 2; i++) {
        plugged = !plugged;
        set_plugged(plugged);
        CU_ASSERT_PTR_NOT_NULL(g_async_queue_timeout_pop(changes, TIMEOUT_US));
    }
    g_cancellable_cancel(cancellable);
    g_thread_join(thread);
    set_plugged(true);
}

typedef struct {
    GCancellable *cancellable;
    uint64_t count, low, lost;
    uint64_t stall_at, unplug_at, stop_at; /* in samples; 0 is never */
} Listener;

static void on_samples(const uint8_t *samples, size_t count, uint64_t lost, void *data)
{
    Listener *listener = data;
    for (size_t i = 0; i < count; i++)
        listener->low += !(samples[i] >> MUX_LISTEN_SDA_BIT & 1);
    listener->count += count;
    listener->lost += lost;
    if (listener->stall_at && listener->count >= listener->stall_at) {
        listener->stall_at = 0;
        g_usleep(3 * G_TIME_SPAN_SECOND / 2);
    }
    if (listener->unplug_at && listener->count >= listener->unplug_at)
        set_plugged(false);
    if (listener->stop_at && listener->count >= listener->stop_at)
        g_cancellable_cancel(listener->cancellable);
}

static bool listen_with(Listener *listener, GError **error)
{
    use_rig();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    listener->cancellable = cancellable;
    return mux_get_transport_functions()->listen("ftdi", on_samples, listener, cancellable, error);
}

static void test_listening_takes_four_samples_a_microsecond(void)
{
    write_traffic();
    Listener listener = { .stop_at = MUX_LISTEN_RATE / 4 };
    CU_ASSERT(listen_with(&listener, NULL));
    CU_ASSERT_EQUAL(listener.lost, 0);
    CU_ASSERT_EQUAL(listener.low, N_PULSES * (PULSE_NS / 2) / 250);
}

static void test_a_stalled_listener_is_told_of_the_gap(void)
{
    Listener listener = { .stall_at = 1, .stop_at = MUX_LISTEN_RATE * 6 / 5 };
    CU_ASSERT(listen_with(&listener, NULL));
    CU_ASSERT(listener.lost > MUX_LISTEN_RATE / 4);
}

static void test_unplugging_ends_listening(void)
{
    Listener listener = { .unplug_at = 1 };
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(listen_with(&listener, &error));
    CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_GONE));
    set_plugged(true);
}

const CU_TestInfo tests[] = {
    { "an adapter that comes back is opened again",
      test_an_adapter_that_comes_back_is_opened_again },
    { "watching sees both directions", test_watching_sees_both_directions },
    { "listening takes four samples a microsecond",
      test_listening_takes_four_samples_a_microsecond },
    { "a stalled listener is told of the gap", test_a_stalled_listener_is_told_of_the_gap },
    { "unplugging ends listening", test_unplugging_ends_listening },
    CU_TEST_INFO_NULL,
};
