/* A log on its way to a file, whose extension picks the format: .csv, .pcapng, .vcd, .i2c (a script
 * for `muxctl run`) or .txt (wire notation). One thread at a time may use a writer. */
#pragma once

#include "log/entry.h"

typedef struct MuxLogWriter MuxLogWriter;

typedef enum {
    /* Each entry is in the file when mux_log_writer_add returns, so there is nothing to flush and
     * a kill loses nothing. An unknown extension means CSV. */
    MUX_LOG_RECORD,
    /* The file appears only when it is closed without error. Until then, an old file is unchanged.
     * An unknown extension is MUX_ERROR_INPUT. */
    MUX_LOG_EXPORT,
} MuxLogMode;

/* MUX_ERROR_EXISTS if the file is there, unless `replace`; MUX_ERROR_WRITE if it cannot be made. */
MuxLogWriter *mux_log_writer_open(const char *path, MuxLogMode mode, bool replace, GError **error);
/* Tells the writer which devices (of MuxDevice) the log has. Call it before the first entry. An
 * export as a script needs to know the bus switches, because it may have to add writes that select
 * a channel. */
void mux_log_writer_add_devices(MuxLogWriter *writer, const GPtrArray *devices);
/* Tells the writer of a pin, before the first entry. A VCD must name all its signals at the start.
 */
void mux_log_writer_add_pin(MuxLogWriter *writer, const char *name);
/* Whether the format has any use for mux_log_writer_add_pin. */
bool mux_log_writer_wants_pins(const MuxLogWriter *writer);
/* Whether the format has any use for mux_log_writer_add_devices. */
bool mux_log_writer_wants_devices(const MuxLogWriter *writer);
/* MUX_ERROR_WRITE as soon as the disk fails. After that, closing fails too. */
bool mux_log_writer_add(MuxLogWriter *writer, const MuxEntry *entry, GError **error);
/* Finishes the file, and waits until it is on the disk. The caller must still free the writer. */
bool mux_log_writer_close(MuxLogWriter *writer, GError **error);
/* Returns a sentence on what the format could not hold of the entries so far, or NULL. Free the
 * result. */
char *mux_log_writer_describe_what_format_omits(const MuxLogWriter *writer);
/* Frees the writer. If it was not closed, a recording keeps what was written, and an export is
 * discarded. */
void mux_log_writer_free(MuxLogWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLogWriter, mux_log_writer_free)
