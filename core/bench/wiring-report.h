/* The results of a wiring check as text: for the terminal, and as a file for a bug report. */
#pragma once

#include "bench/transport.h"

/* Returns "passed", "warning", "failed" or "skipped". */
const char *mux_verdict_name(MuxVerdict verdict);

/* Returns a line for each MuxCheck, with any remedy under it. Free the result. */
char *mux_checks_format(const GPtrArray *checks);

/* Returns the checks of `adapter`, their figures, and the versions of the software. It leaves out
 * serial numbers and the home folder. Call it right after the check: it lists the adapters to learn
 * their serial numbers. Free the result. */
char *mux_checks_format_report(const GPtrArray *checks, const MuxTransport *transport,
                               const char *adapter);
