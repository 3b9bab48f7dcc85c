/* Every command, as --help lists them. COMMAND names a `const MuxCommand` defined in any file. */

HEADING("Chips, with no bus")

HEADING("Chips on the bus")

HEADING("Presets")
COMMAND(mux_command_preset_list)
COMMAND(mux_command_preset_save)
COMMAND(mux_command_preset_apply)
COMMAND(mux_command_preset_diff)
COMMAND(mux_command_preset_export)

HEADING("The adapter and raw transactions")
COMMAND(mux_command_adapters)
COMMAND(mux_command_doctor)
COMMAND(mux_command_scan)
COMMAND(mux_command_transfer)
COMMAND(mux_command_run)

HEADING("Logs and captures")
COMMAND(mux_command_log)
COMMAND(mux_command_listen)

HEADING("The simulated board")
