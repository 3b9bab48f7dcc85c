/* A board with its chips' state, and routes on it, written as text. Anything misspelt ends the test
 * program. */
#pragma once

#include "board/search.h"

typedef struct {
    MuxBoard *board;
    GPtrArray *matched;
} Routing;

/* The board with this file's text. Its chips are assumed to be at power-on. Free the result. */
Routing *routing_new(const char *yaml);
void routing_free(Routing *routing);

MuxDevice *routing_get_device(const Routing *routing, const char *name);
/* Puts "FIELD=VALUE ..." in force, as sent. */
void routing_set(Routing *routing, const char *device, const char *settings);
/* Searches for "OUTPUT=INPUT ...". Free the result. */
MuxRoutePlan *routing_find(const Routing *routing, const char *routes, bool force, GError **error);
void routing_apply(Routing *routing, const MuxRoutePlan *plan);
/* Free the result. */
MuxOutputSignals *routing_trace(const Routing *routing, const char *output);
/* What the output carries, as mux_output_signals_format_inputs has it. The text lasts as long as
 * the program. */
const char *routing_get(const Routing *routing, const char *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Routing, routing_free)
