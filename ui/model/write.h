/* One thing that the user asked to send, and how it is carried out on the bench. */
#pragma once

#include "bench/bench.h"
#include "formats/scripts/steps.h"
#include "model/history.h"

typedef enum {
    MUX_WRITE_CHANGES,
    MUX_WRITE_ROUTES, /* its `changes` are only what the window expects the bench to find */
    MUX_WRITE_STEP,
    MUX_WRITE_RESET,
    MUX_WRITE_RESEND,
    MUX_WRITE_ACTION,
    MUX_WRITE_RAW,
    MUX_WRITE_POWER_CYCLED,
    MUX_WRITE_PINS,
    MUX_WRITE_SEQUENCE,
} MuxWriteKind;

/* It owns all that it points to, except `dragged`. */
typedef struct {
    MuxWriteKind kind;
    char *title;        /* or the id of an action, or the name of a sequence */
    GPtrArray *changes; /* never NULL */
    const MuxField *dragged;
    bool may_replace, was_staged, is_click;

    GStrv pins; /* "NAME=VALUE" */

    MuxDirection direction;
    GPtrArray *expected; /* of MuxChange: what the devices hold, if the step is still valid */

    MuxScript *script;
    MuxSegment via;
    MuxScriptFlags flags;

    GStrv routes; /* "OUTPUT=INPUT" */
    bool may_disturb;
} MuxWrite;

/* Carries out the write. Call it on the bus thread. */
bool mux_write_run(MuxWrite *write, MuxBench *bench, GError **error);
void mux_write_clear(MuxWrite *write);
