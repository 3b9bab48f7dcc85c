/* Choosing files. `func` is called only if one is chosen, and only while `parent` lives. */
#pragma once

#include <adwaita.h>

typedef void (*MuxFileFunc)(const char *path, void *data);

/* Asks for a file of any type. Its content shows what it is. */
void mux_file_chooser_show_open(GtkWidget *parent, MuxFileFunc func, void *data);
/* Asks for a file to save. If the file exists, the user has agreed to replace it. */
void mux_file_chooser_show_save(GtkWidget *parent, const char *title, const char *name,
                                MuxFileFunc func, void *data);
