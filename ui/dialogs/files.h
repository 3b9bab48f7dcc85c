/* File choosers for opening and saving. `func` is called only if the user chooses a file, and only
 * if `parent` still exists. */
#pragma once

#include <adwaita.h>

typedef void (*MuxFileFunc)(const char *path, void *data);

/* Asks the user for a file to open. Any type is allowed, because muxbench detects the type from the
 * content. */
void mux_file_chooser_show_open(GtkWidget *parent, MuxFileFunc func, void *data);
/* Asks the user where to save a file. If that file exists, the chooser has already asked whether to
 * replace it. */
void mux_file_chooser_show_save(GtkWidget *parent, const char *title, const char *name,
                                MuxFileFunc func, void *data);
