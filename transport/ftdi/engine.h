/* An adapter's serial engine, set up for I²C. It joins the command encoder to the USB link. */
#pragma once

#include "ftdi/link.h"
#include "ftdi/mpsse.h"

/* How long a target may hold SCL low at one time. */
#define MUX_STRETCH_LIMIT_S 1

typedef struct {
    MuxLink *link;
    MuxMpsse mpsse;
    bool was_idle; /* both lines were high when it opened */
    bool failed;   /* a round trip failed, so the contents of the engine's queues are unknown */
} MuxEngine;

/* Returns an engine at standard speed, with both lines released. It takes ownership of `link`, even
 * on failure. */
MuxEngine *mux_engine_new(MuxLink *link, GError **error);
void mux_engine_free(MuxEngine *engine);

/* Runs the commands that were added since mux_mpsse_begin_command_list, and returns the replies.
 * They are valid until the next call. Returns NULL on failure; the link then has the replies that
 * arrived. */
const uint8_t *mux_engine_send_commands_and_get_replies(MuxEngine *engine, GError **error);

/* Reads the pins until SCL is high, for at most MUX_STRETCH_LIMIT_S. `pins` has the latest reading
 * on entry, and is updated. Returns false only if the adapter fails. Commands that were added but
 * not run are dropped. */
bool mux_engine_wait_for_scl(MuxEngine *engine, uint8_t *pins, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxEngine, mux_engine_free)
