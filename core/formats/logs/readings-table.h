/* Collects all readings of a recording into a table. The columns are known only at the end of the
 * recording, so the table keeps every sample in memory, at 24 bytes each. The chip types must live
 * as long as the table. Only one thread at a time may use a table. */
#pragma once

#include "log/readings.h"

typedef struct MuxReadingsTable MuxReadingsTable;

/* Returns an empty table for the fields in `wanted`, which ends with NULL. Each item is
 * "DEVICE.FIELD", or "FIELD" for that field of every device. DEVICE is a name, a chip's id, a path
 * or "CHIP@PATH". If `wanted` is NULL or empty, the table takes every measured field. Free the
 * result. */
MuxReadingsTable *mux_readings_table_new(const char *const *wanted);
/* Frees the table. `table` may be NULL. */
void mux_readings_table_free(MuxReadingsTable *table);
/* Adds the readings in one log entry. Pass every entry, oldest first. Times are counted from the
 * first entry, unless the file is a capture with its own time 0. */
void mux_readings_table_add(MuxReadingsTable *table, const MuxEntry *entry);

/* Fails if the recording has no readings at all, or none for a field that the user named. `name` is
 * the recording's name, for the message. */
bool mux_readings_table_check_has_wanted_fields(const MuxReadingsTable *table, const char *name,
                                                GError **error);
/* Returns warnings (a list of text) about missing readings and assumptions. Each has a cause, and
 * perhaps a remedy on a second line. Unref the result. */
GPtrArray *mux_readings_table_list_warnings(const MuxReadingsTable *table);

/* A function that receives the output text, piece by piece. It returns false with an error to stop
 * the output. */
typedef bool (*MuxTextSink)(const char *text, size_t length, void *data, GError **error);
/* Writes the table as CSV, in the format of readings-csv.h. */
bool mux_readings_table_write_csv(const MuxReadingsTable *table, MuxTextSink sink, void *data,
                                  GError **error);
/* Adds the array "fields" to the open object. Each field has its samples, with their own times. */
void mux_readings_table_add_json(const MuxReadingsTable *table, GString *json);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxReadingsTable, mux_readings_table_free)
