/* Writes a log to a file. The file's extension selects the format: .csv, .pcapng, .vcd, .i2c (a
 * script for `muxctl run`) or .txt (wire notation). Only one thread at a time may use a writer. */
#pragma once

#include "log/entry.h"

typedef struct MuxLogWriter MuxLogWriter;

typedef enum {
    /* Each entry is written to the file at once, so nothing is lost if the program is killed. An
     * unknown extension means CSV. */
    MUX_LOG_RECORD,
    /* The file is created only when the writer is closed without an error. Until then, any old file
     * is unchanged. An unknown extension gives MUX_ERROR_INPUT. */
    MUX_LOG_EXPORT,
} MuxLogMode;

/* Opens a log file for writing. It fails with MUX_ERROR_EXISTS if the file exists and `replace` is
 * false, and with MUX_ERROR_WRITE if the file cannot be created. */
MuxLogWriter *mux_log_writer_open(const char *path, MuxLogMode mode, bool replace, GError **error);
/* Tells the writer which devices (a list of MuxDevice) the log has. Call it before the first entry.
 * An export as a script needs to know the bus switches, because it may have to add writes that
 * select a channel. */
void mux_log_writer_add_devices(MuxLogWriter *writer, const GPtrArray *devices);
/* Declares a pin that the log will have. Call it before the first entry, because a VCD file must
 * list all its signals at the start. */
void mux_log_writer_add_pin(MuxLogWriter *writer, const char *name);
/* Whether this format needs the pins to be declared with mux_log_writer_add_pin. */
bool mux_log_writer_needs_pin_list_first(const MuxLogWriter *writer);
/* Whether this format needs the devices to be declared with mux_log_writer_add_devices. */
bool mux_log_writer_needs_device_list_first(const MuxLogWriter *writer);
/* Writes one entry. It fails with MUX_ERROR_WRITE if the file cannot be written; closing the writer
 * then fails too. */
bool mux_log_writer_add(MuxLogWriter *writer, const MuxEntry *entry, GError **error);
/* Finishes the file, and waits until it is on the disk. The caller must still free the writer. */
bool mux_log_writer_close(MuxLogWriter *writer, GError **error);
/* If the format could not store some information from the entries so far, returns a sentence that
 * says what was lost. Otherwise it returns NULL. Free the result. */
char *mux_log_writer_describe_what_format_omits(const MuxLogWriter *writer);
/* Frees the writer. If it was not closed, a recording keeps what was written, and an export is
 * discarded. */
void mux_log_writer_free(MuxLogWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLogWriter, mux_log_writer_free)
