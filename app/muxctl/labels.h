/* Prints the user's labels and notes. */
#pragma once

#include "json.h"

/* Returns a user's text as one line with no control characters. Free the result. */
char *mux_cli_join_text_into_one_line(const char *text);
/* Prints the labels. If `json` is not NULL, adds them to `json` as the object "labels" instead. */
void mux_labels_show(GString *json, GHashTable *labels);
