#include "ftdi/engine.h"

#include "i2c/bus.h"

/* While a chip holds SCL low, the line is polled without pauses for the first FAST_POLL_US. After
 * that, it is polled every SLOW_POLL_US. */
#define FAST_POLL_US 5000
#define SLOW_POLL_US 1000

const uint8_t *mux_engine_send_commands_and_get_replies(MuxEngine *engine, GError **error)
{
    MuxLink *link = engine->link;
    if (engine->failed) {
        g_byte_array_set_size(link->replies, 0);
        link->sent = false;
        mux_link_fail_not_answering(link, error);
        return NULL;
    }
    mux_mpsse_end_command_list(&engine->mpsse);
    engine->failed =
        !mux_link_exchange(link, engine->mpsse.commands, engine->mpsse.n_replies, error);
    return engine->failed ? NULL : link->replies->data;
}

bool mux_engine_wait_for_scl(MuxEngine *engine, uint8_t *pins, GError **error)
{
    const int64_t began_us = g_get_monotonic_time(),
                  limit_us = MUX_STRETCH_LIMIT_S * G_TIME_SPAN_SECOND;
    for (int64_t waited_us = 0; !(*pins & MUX_PIN_SCL) && waited_us < limit_us;) {
        waited_us = g_get_monotonic_time() - began_us;
        if (waited_us > FAST_POLL_US)
            g_usleep(SLOW_POLL_US);
        mux_mpsse_begin_command_list(&engine->mpsse);
        mux_mpsse_add_read_of_d_pins(&engine->mpsse);
        const uint8_t *replies = mux_engine_send_commands_and_get_replies(engine, error);
        if (!replies)
            return false;
        *pins = replies[0];
    }
    return true;
}

static bool start_engine(MuxEngine *engine, GError **error)
{
    engine->failed = false;
    if (!mux_link_start_engine(engine->link, error))
        return false;
    mux_mpsse_begin_command_list(&engine->mpsse);
    mux_mpsse_add_setup(&engine->mpsse);
    mux_mpsse_add_read_of_d_pins(&engine->mpsse);
    const uint8_t *replies = mux_engine_send_commands_and_get_replies(engine, error);
    if (!replies)
        return false;
    if (!mux_mpsse_is_synchronized(replies))
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "The %s does not answer as an MPSSE engine should\n"
                        "Unplug it and plug it in again.",
                        engine->link->label);
    engine->was_idle = (replies[2] & MUX_PINS_ALL) == MUX_PINS_ALL;
    return true;
}

MuxEngine *mux_engine_new(MuxLink *link, GError **error)
{
    g_autoptr(MuxEngine) engine = g_new0(MuxEngine, 1);
    engine->link = link;
    mux_mpsse_init(&engine->mpsse, link->model->open_drain, MUX_SPEED_STANDARD);
    /* A second try is needed if an earlier program's bytes were still arriving during the first
     * flush. */
    const bool started = start_engine(engine, NULL);
    return started || start_engine(engine, error) ? g_steal_pointer(&engine) : NULL;
}

void mux_engine_free(MuxEngine *engine)
{
    if (!engine)
        return;
    /* After a failed USB transfer, the adapter may still be pulling a line low. Restarting its
     * MPSSE engine releases the lines. */
    if (engine->failed)
        mux_link_start_engine(engine->link, NULL);
    mux_link_free(engine->link);
    mux_mpsse_clear(&engine->mpsse);
    g_free(engine);
}
