/* The user's own words, as muxctl prints them. */
#pragma once

#include "json.h"

/* A user's text as one line with no control characters. Free the result. */
char *mux_cli_flatten(const char *text);
/* Prints the labels, or with `json` adds them to it as the object "labels". */
void mux_labels_show(GString *json, GHashTable *labels);
