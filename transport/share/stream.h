/* One end of a socket that carries one JSON object on each line. The stream's own thread reads the
 * socket, and sends the data that the other end was too slow to take. */
#pragma once

#include "share/json.h"

typedef struct MuxStream MuxStream;

/* The functions are called one at a time: on the stream's thread, or in
 * mux_stream_read_on_this_thread. */
typedef struct {
    size_t longest_line; /* the longest line that the stream reads, in bytes */
    /* the callback takes ownership of `message` */
    void (*received)(JsonObject *message, void *data);
    /* Called once, when the stream ends. `fault` says what was wrong with a received line. It is
     * NULL if the socket was simply closed. */
    void (*ended)(const GError *fault, void *data);
    void *data;
} MuxStreamReader;

/* Takes ownership of `fd`, which must be non-blocking. Free the result. */
MuxStream *mux_stream_new(int fd, const MuxStreamReader *reader);
/* Closes the JSON object that is open in `message`, and sends it. It never waits: if the other end
 * falls far behind, the stream ends. Any thread may call it. */
void mux_stream_send(MuxStream *stream, GString *message);
/* Waits for input and reads it on the calling thread, in place of the stream's thread. That saves
 * one thread switch when the caller only waits for a reply. It also returns when the descriptor
 * `stop` can be read, or after `timeout_ms` unless that is -1. Only one thread may call it. */
void mux_stream_read_on_this_thread(MuxStream *stream, int stop, int timeout_ms);
/* Waits for the stream's thread, and closes the socket. */
void mux_stream_free(MuxStream *stream);
