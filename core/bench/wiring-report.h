/* The results of a wiring check as text: for the terminal, and as a file for a bug report. */
#pragma once

#include "bench/transport.h"

/* Returns "passed", "warning", "failed" or "skipped". */
const char *mux_verdict_name(MuxVerdict verdict);

/* Returns a line for each MuxCheck, with any remedy under it. Free the result. */
char *mux_checks_format(const GPtrArray *checks);

/* Returns the text of a bug report: the checks of `adapter`, their figures, and the software
 * versions. Serial numbers and the home folder are removed. Call it right after the checks, because
 * it must list the adapters to find their serial numbers. Free the result. */
char *mux_checks_format_report(const GPtrArray *checks, const MuxTransport *transport,
                               const char *adapter);
