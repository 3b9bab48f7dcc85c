/* One request from a connected client, and the handlers for such requests. */
#pragma once

#include "share/requests.h"

typedef struct {
    MuxBench *bench;
    const MuxTransport *transport;
    MuxUnpacker *unpacker;
    JsonObject *message;
    GString *reply; /* an open JSON object, to which the handler adds its results */
} MuxClientCall;

/* The handlers in fields.c. Each request has the key "device", and each reply has the key
 * "values". */

/* Reads the control fields that the request lists in "fields". With no list, it reads all of
 * them. */
bool mux_serve_read_fields(const MuxClientCall *call, GError **error);
/* Reads the status fields that the request lists in "fields". With no list it reads all of them,
 * but if "keep_flags" is set, it skips those that a read would clear. */
bool mux_serve_read_status(const MuxClientCall *call, GError **error);
/* The message's "settings" is a list of FIELD=VALUE conditions. This reads those status fields, and
 * sets "holds" in the reply if all conditions are true. */
bool mux_serve_test_status_values(const MuxClientCall *call, GError **error);
/* Replies with the id and the "unit" of the status field that the request names in "field". Fails
 * if that field cannot be sampled. The reply has no "values". */
bool mux_serve_find_readable_status_field(const MuxClientCall *call, GError **error);
/* Lists the possible values of the field that the request names in "field". */
bool mux_serve_list_field_values(const MuxClientCall *call, GError **error);

/* Applies the request's "changes". Their settings are texts, exactly as the user typed them. */
bool mux_serve_set_fields(const MuxClientCall *call, GError **error);
/* Sends each of `notes` to the client as a notice. The notes come from parsing, and say for example
 * that a value was rounded. */
void mux_client_call_report_notes(const MuxClientCall *call, const GPtrArray *notes);

/* The handlers in presets.c. The request's key "text" names a preset: either a file, relative to
 * the client's "folder", or a name in the library. */

/* Writes the preset's settings to the chips. */
bool mux_serve_load_preset(const MuxClientCall *call, GError **error);
/* Runs the checks of `verify`, with a preset if the request names one. */
bool mux_serve_verify(const MuxClientCall *call, GError **error);
/* Compares the chips with the preset. The reply has "same", and the "fields" that differ or could
 * not be read. */
bool mux_serve_diff_preset(const MuxClientCall *call, GError **error);
/* Saves the settings of "devices", or of all devices if there are none, as a preset in the file
 * "path". */
bool mux_serve_save_preset(const MuxClientCall *call, GError **error);
/* Whether `path` exists but is not a regular file. It may be a folder, a pipe or a terminal. */
bool mux_path_is_special_file(const char *path);

/* In board-text.c. */

/* Reads the chips that carry the board's signals. The reply's "routes" says what each output
 * carries, by the output's name. */
bool mux_serve_read_routes(const MuxClientCall *call, GError **error);
/* Reads the pins. The reply's "pins" has each pin's state, by name. */
bool mux_serve_read_pins(const MuxClientCall *call, GError **error);

/* The handler in simulate.c. It carries out the request's "action" on the simulated board, or on
 * the simulated chip that "text" names. */
bool mux_serve_simulator_action(const MuxClientCall *call, GError **error);
