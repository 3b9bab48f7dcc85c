/* One end of a socket that carries one JSON object on each line. The stream has its own thread.
 * That thread reads the socket, and sends any data that could not be sent at once. */
#pragma once

#include "share/json.h"

typedef struct MuxStream MuxStream;

/* The callbacks of a stream. They never run at the same time. They are called on the stream's
 * thread, or inside mux_stream_read_on_this_thread. */
typedef struct {
    size_t longest_line; /* the longest line that the stream reads, in bytes */
    /* the callback takes ownership of `message` */
    void (*received)(JsonObject *message, void *data);
    /* Called once, when the stream ends. `fault` says what was wrong with a received line. It is
     * NULL if the socket was simply closed. */
    void (*ended)(const GError *fault, void *data);
    void *data;
} MuxStreamReader;

/* Starts a stream on the socket `fd`, and takes ownership of it. `fd` must be non-blocking. Free
 * the result. */
MuxStream *mux_stream_new(int fd, const MuxStreamReader *reader);
/* Closes the JSON object that is open in `message`, and sends it. It never blocks; unsent data is
 * queued. If too much is queued because the other end does not read, the stream ends. Any thread
 * may call it. */
void mux_stream_send(MuxStream *stream, GString *message);
/* Waits for input, and reads it on the calling thread instead of the stream's thread. That saves a
 * thread switch for a caller that is waiting for a reply anyway. It also returns when the
 * descriptor `stop` becomes readable, or after `timeout_ms` (-1 means no limit). Only one thread
 * may call it. */
void mux_stream_read_on_this_thread(MuxStream *stream, int stop, int timeout_ms);
/* Waits for the stream's thread, and closes the socket. */
void mux_stream_free(MuxStream *stream);
