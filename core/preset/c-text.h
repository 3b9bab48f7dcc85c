/* Helpers for the exports that write C code. They put any text safely into a comment, and make the
 * start and the end of a header file. */
#pragma once

#include <glib.h>

/* Appends `template`. Each $ becomes `prefix`, and each @ becomes `prefix` in capitals. */
void mux_c_append_template(GString *out, const char *template, const char *prefix);
/* Appends `line` as a C comment. It must have only printable characters. */
void mux_c_append_comment(GString *out, const char *line);
/* Returns the text of a header file. It starts with a comment that has the lines of `preface` and
 * `last_line`. Then comes `body`, inside an include guard. Free the result. */
char *mux_c_make_header(GStrv preface, const char *last_line, const char *prefix, const char *body);
