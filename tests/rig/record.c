/* Writes each transaction to wire.txt, and with its times and its targets to trace.txt. */
#include "rig.h"

#include <stdarg.h>
#include <stdlib.h>

static FILE *wire, *trace;
/* The transaction so far. Several programs append to trace.txt, so it takes only whole lines. */
static FILE *line;
static char *line_text;
static size_t line_length;
static ns_t started_at;

void record_init(void)
{
    wire = out_file("wire.txt", "w");
    trace = out_file("trace.txt", "a");
}

void record_start(ns_t t)
{
    started_at = t;
    if (trace)
        line = open_memstream(&line_text, &line_length);
    record("S");
}

void record(const char *format, ...)
{
    char text[16];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    if (wire)
        fputs(text, wire);
    if (line)
        fputs(text, line);
}

void record_stop(ns_t t)
{
    record(" P");
    if (wire)
        fputc('\n', wire);
    if (line) {
        fclose(line);
        line = NULL;
        fprintf(trace, "%lld\t%lld\t", (long long)monotonic_time(started_at),
                (long long)monotonic_time(t));
        targets_print_answered(trace);
        fprintf(trace, "\t%s\n", line_text);
        free(line_text);
        fflush(trace);
    }
    record_flush();
}

void record_flush(void)
{
    if (wire)
        fflush(wire);
}
