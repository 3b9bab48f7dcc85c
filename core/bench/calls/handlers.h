/* One handler function for each kind of request. A handler finds its request in `call`. Its `error`
 * is never NULL. */
#pragma once

#include "bench/calls/call.h"

/* In devices.c */
bool mux_handle_list_devices(MuxCall *call, GError **error);
bool mux_handle_add_device(MuxCall *call, GError **error);
bool mux_handle_remove_device(MuxCall *call, GError **error);
bool mux_handle_forget_devices_and_states(MuxCall *call, GError **error);
bool mux_handle_set_labels(MuxCall *call, GError **error);
bool mux_handle_mark_all_power_cycled(MuxCall *call, GError **error);
bool mux_handle_mark_devices_power_cycled(MuxCall *call, GError **error);

/* In resolve.c */
bool mux_handle_find_devices(MuxCall *call, GError **error);

/* In get.c */
bool mux_handle_read(MuxCall *call, GError **error);
bool mux_handle_get_fields(MuxCall *call, GError **error);
bool mux_handle_read_status(MuxCall *call, GError **error);
bool mux_handle_read_settings(MuxCall *call, GError **error);

/* In sample.c */
bool mux_handle_sample(MuxCall *call, GError **error);

/* In dump.c */
bool mux_handle_dump(MuxCall *call, GError **error);

/* In program.c */
bool mux_handle_program(MuxCall *call, GError **error);

/* In set.c */
bool mux_handle_apply(MuxCall *call, GError **error);
bool mux_handle_undo(MuxCall *call, GError **error);
bool mux_handle_reset(MuxCall *call, GError **error);
bool mux_handle_resend(MuxCall *call, GError **error);
bool mux_handle_run_action(MuxCall *call, GError **error);

/* In script.c */
bool mux_handle_run_script(MuxCall *call, GError **error);
bool mux_handle_log_marker(MuxCall *call, GError **error);

/* In scan.c */
bool mux_handle_scan(MuxCall *call, GError **error);

/* In listen.c */
bool mux_handle_listen(MuxCall *call, GError **error);
bool mux_handle_check_wiring(MuxCall *call, GError **error);

/* In board.c */
bool mux_handle_open_board(MuxCall *call, GError **error);
bool mux_handle_close_board(MuxCall *call, GError **error);
bool mux_handle_get_board(MuxCall *call, GError **error);
bool mux_handle_route(MuxCall *call, GError **error);

/* In pins.c */
bool mux_handle_read_pins(MuxCall *call, GError **error);
bool mux_handle_set_pins(MuxCall *call, GError **error);
bool mux_handle_release_pins(MuxCall *call, GError **error);

/* In sequence.c */
bool mux_handle_run_sequence(MuxCall *call, GError **error);
