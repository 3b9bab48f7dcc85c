/* Every command, as --help lists them. COMMAND names a `const MuxCommand` defined in any file. */

HEADING("Chips, with no bus")

HEADING("Chips on the bus")

HEADING("Presets")

HEADING("The adapter and raw transactions")

HEADING("Logs and captures")

HEADING("The simulated board")
