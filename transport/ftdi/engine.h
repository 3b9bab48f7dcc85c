/* The serial engine (MPSSE) of an FTDI chip, set up for I²C. It sends the commands from mpsse.h
 * over the USB link from link.h. */
#pragma once

#include "ftdi/link.h"
#include "ftdi/mpsse.h"

/* The longest time for which a target may stretch the clock. */
#define MUX_STRETCH_LIMIT_S 1

typedef struct {
    MuxLink *link;
    MuxMpsse mpsse;
    bool was_idle; /* true if both lines were high when the engine was opened */
    /* true if a USB round trip failed; the contents of the chip's queues are then unknown */
    bool failed;
} MuxEngine;

/* Returns an engine at 100 kHz, with both lines released. It takes ownership of `link`, even on
 * failure. */
MuxEngine *mux_engine_new(MuxLink *link, GError **error);
void mux_engine_free(MuxEngine *engine);

/* Sends the commands that were added since mux_mpsse_begin_command_list, and returns the replies.
 * They are valid until the next call. On failure it returns NULL; any replies that did arrive are
 * then in the link. */
const uint8_t *mux_engine_send_commands_and_get_replies(MuxEngine *engine, GError **error);

/* Reads the pins until SCL is high, for at most MUX_STRETCH_LIMIT_S. Pass the latest reading in
 * `pins`; it is updated. Returns false only if the adapter fails. Any commands that were added but
 * not sent are dropped. */
bool mux_engine_wait_for_scl(MuxEngine *engine, uint8_t *pins, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxEngine, mux_engine_free)
