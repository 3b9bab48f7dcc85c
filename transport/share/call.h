/* One call of a client, as the function that carries it out sees it. */
#pragma once

#include "share/requests.h"

typedef struct {
    MuxBench *bench;
    const MuxTransport *transport;
    MuxUnpacker *unpacker;
    JsonObject *message;
    GString *reply; /* an open object, for the results */
} MuxClientCall;

/* These functions are in fields.c. Each takes the key "device", and replies with "values". */

/* Reads the control fields that "fields" names, or all. */
bool mux_serve_read_fields(const MuxClientCall *call, GError **error);
/* Reads the status fields that the message's "fields" names, or all of them if it names none. In
 * that second case, "keep_flags" skips the fields that a read would clear. */
bool mux_serve_read_status(const MuxClientCall *call, GError **error);
/* The message's "settings" is a list of FIELD=VALUE conditions. This reads those status fields, and
 * sets "holds" in the reply if all conditions are true. */
bool mux_serve_test_status_values(const MuxClientCall *call, GError **error);
/* Replies with the id and the "unit" of the status field that the request names in "field". Fails
 * if that field cannot be sampled. The reply has no "values". */
bool mux_serve_find_readable_status_field(const MuxClientCall *call, GError **error);
/* Lists the values that the "field" can have. */
bool mux_serve_list_field_values(const MuxClientCall *call, GError **error);

/* Applies "changes", whose settings are as the user typed them. */
bool mux_serve_set_fields(const MuxClientCall *call, GError **error);
/* Gives the client each of `notes`, a parser's remarks on what the user typed. */
void mux_client_call_report_notes(const MuxClientCall *call, const GPtrArray *notes);

/* These functions are in presets.c. The key "text" is a preset's file in the client's "folder", or
 * its name in the library. */

/* Loads the preset. */
bool mux_serve_load_preset(const MuxClientCall *call, GError **error);
/* Verifies the unit, with an optional preset. */
bool mux_serve_verify(const MuxClientCall *call, GError **error);
/* Gives "same", and the "fields" that differ from the preset or were not read. */
bool mux_serve_diff_preset(const MuxClientCall *call, GError **error);
/* Saves the settings of "devices", or of all devices if there are none, as a preset in the file
 * "path". */
bool mux_serve_save_preset(const MuxClientCall *call, GError **error);
/* Whether `path` is there but is no plain file: a folder, a pipe or a terminal. */
bool mux_path_is_special_file(const char *path);

/* In board-text.c. */

/* Reads the chips that carry the board's signals. The reply's "routes" says what each output
 * carries, by the output's name. */
bool mux_serve_read_routes(const MuxClientCall *call, GError **error);
/* Reads the pins, and gives "pins" by name. */
bool mux_serve_read_pins(const MuxClientCall *call, GError **error);

/* In simulate.c. Does "action" to the simulated board, or to the chip on it that "text" names. */
bool mux_serve_simulator_action(const MuxClientCall *call, GError **error);
