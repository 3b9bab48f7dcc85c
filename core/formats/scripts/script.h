/* Reads scripts of raw transactions, in any format of the table in script.c. A script is only
 * read: nothing in it is given to a shell. Every error is MUX_ERROR_INPUT, and names its line. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"

/* Returns the text of a script file in any common encoding; "-" is standard input. Free it. */
char *mux_script_read_text(const char *path, GError **error);
/* Returns the name of the script format that the file's start looks like, or NULL. A recording may
 * hold pasted commands, so try the readers of recordings first. */
const char *mux_script_detect_format_of_file(const char *path);
/* Returns the titles of the scripts in `text`, all different. With fewer than two, there is nothing
 * to choose. Free the result. */
GStrv mux_script_list_sections(const char *text);

/* Reads `text`. `name` is for messages. `section` is a title or its number, from 1; if it is NULL
 * and there are several, the error lists them. Free the result. */
MuxScript *mux_script_parse(const char *text, const char *name, const char *section,
                            GError **error);
/* Whether `text` is a list of register writes, which only mux_script_parse_for_device can read. */
bool mux_script_needs_device(const char *text);
/* As mux_script_parse. A list of register writes takes its address, framing and pages from
 * `device`, and is refused if that is NULL. Other formats ignore it. Free the result. */
MuxScript *mux_script_parse_for_device(const MuxDevice *device, const char *text, const char *name,
                                       const char *section, GError **error);
/* Returns the name that messages give the file at `path`. Free it. */
char *mux_script_get_file_display_name(const char *path);
/* Reads a script file with mux_script_read_text, and parses it with mux_script_parse. */
MuxScript *mux_script_load(const char *path, const char *section, GError **error);

/* A script of exactly one transaction, from i2ctransfer's messages ("w1@0x4a", "0x0e", "r1") or a
 * whole i2ctransfer, i2cset or i2cget command. `words` ends with NULL; a single word may be the
 * whole line. Free the result. */
MuxScript *mux_script_parse_words(const char *const *words, GError **error);
