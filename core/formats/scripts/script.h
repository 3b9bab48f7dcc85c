/* Reads scripts of raw transactions, in any of the formats that script.c lists. A shell script is
 * only parsed, and never run by a shell. Every error is MUX_ERROR_INPUT, and names its line. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"

/* Returns the text of a script file in any common encoding; "-" is standard input. Free it. */
char *mux_script_read_text(const char *path, GError **error);
/* Returns the name of the script format that the start of the file matches, or NULL. Check first
 * whether the file is a recording, because a recording may contain pasted commands. */
const char *mux_script_detect_format_of_file(const char *path);
/* Returns the titles of the scripts in `text`; they are all different. If there are fewer than two,
 * the user need not choose one. Free the result. */
GStrv mux_script_list_sections(const char *text);

/* Parses the script in `text`. `name` is the file's name, for messages. If the text has several
 * scripts, `section` chooses one, by its title or its number from 1. If `section` is then NULL, the
 * error lists the scripts. Free the result. */
MuxScript *mux_script_parse(const char *text, const char *name, const char *section,
                            GError **error);
/* Whether `text` is a list of register writes, which only mux_script_parse_for_device can read. */
bool mux_script_needs_device(const char *text);
/* Does the same as mux_script_parse, and also accepts a list of register writes. Such a list gets
 * its address, framing and pages from `device`, and is refused if `device` is NULL. Other formats
 * ignore `device`. Free the result. */
MuxScript *mux_script_parse_for_device(const MuxDevice *device, const char *text, const char *name,
                                       const char *section, GError **error);
/* Returns the name by which messages refer to the file at `path`. Free it. */
char *mux_script_get_file_display_name(const char *path);
/* Reads a script file with mux_script_read_text, and parses it with mux_script_parse. */
MuxScript *mux_script_load(const char *path, const char *section, GError **error);

/* Parses one transaction from command-line words, and returns it as a script. The words are either
 * i2ctransfer's messages ("w1@0x4a", "0x0e", "r1"), or a whole i2ctransfer, i2cset or i2cget
 * command. `words` ends with NULL. One word may also contain the whole line. Free the result. */
MuxScript *mux_script_parse_words(const char *const *words, GError **error);
