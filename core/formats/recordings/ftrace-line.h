/* One I²C or SMBus event of the Linux kernel's trace. */
#pragma once

#include "base/error.h"

#define MUX_FTRACE_MAX_DATA 4096

typedef enum {
    MUX_FTRACE_WRITE,
    MUX_FTRACE_READ,
    MUX_FTRACE_REPLY,
    MUX_FTRACE_RESULT,
} MuxFtraceKind;

typedef struct {
    MuxFtraceKind kind;
    bool is_smbus;
    /* true if the line has all fields for its kind of event; otherwise only the bus is valid */
    bool is_sound;
    char bus[16];
    bool has_time;
    int64_t time_ns;
    /* the numbers from a text such as "#1 a=04a f=0001 l=2" */
    uint64_t index, address, flags, length;
    uint64_t count; /* the number from "n=2" in a result event */
    int64_t result;
    uint64_t command;     /* SMBus only */
    const char *protocol; /* the SMBus protocol, such as "BYTE_DATA"; it points into the line */
    bool has_data;        /* true if the line has the data bytes */
    /* the number of data bytes in the line; the kernel prints at most 64, so it may be less than
     * `length` */
    size_t n_data;
    uint8_t data[MUX_FTRACE_MAX_DATA];
} MuxFtraceEvent;

/* Parses one line of a kernel trace into `event`. Returns false if the line is no I²C or SMBus
 * event. It changes `line`. */
bool mux_ftrace_parse_line(char *line, MuxFtraceEvent *event);
