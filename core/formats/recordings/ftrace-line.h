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
    bool is_sound; /* the event has all the fields of its kind; otherwise only its bus is valid */
    char bus[16];
    bool has_time;
    int64_t time_ns;
    uint64_t index, address, flags, length; /* "#1 a=04a f=0001 l=2" */
    uint64_t count;                         /* a result's "n=2" */
    int64_t result;
    uint64_t command;     /* SMBus only */
    const char *protocol; /* for SMBus: "BYTE_DATA" and so on; it points into the line */
    bool has_data;        /* the line prints its bytes */
    size_t n_data;        /* may be less than `length`: the kernel prints 64 bytes at most */
    uint8_t data[MUX_FTRACE_MAX_DATA];
} MuxFtraceEvent;

/* False if the line holds no such event. It changes `line`. */
bool mux_ftrace_parse_line(char *line, MuxFtraceEvent *event);
