/* The readings of a whole recording, gathered from its entries. Which fields a recording holds is
 * known only at its end, so the table keeps every sample: 24 bytes each. Chip types must outlive
 * it. One thread at a time may use a table. */
#pragma once

#include "log/readings.h"

typedef struct MuxReadingsTable MuxReadingsTable;

/* `wanted` ends with NULL. Each is "DEVICE.FIELD", or "FIELD" for that field of every device.
 * DEVICE is a name, a chip's id, a path or "CHIP@PATH". With none, or NULL, the table takes every
 * measured field. Free the result. */
MuxReadingsTable *mux_readings_table_new(const char *const *wanted);
/* `table` may be NULL. */
void mux_readings_table_free(MuxReadingsTable *table);
/* Adds an entry. Add every entry, oldest first. Times count from the first entry, unless the
 * capture has its own clock. */
void mux_readings_table_add(MuxReadingsTable *table, const MuxEntry *entry);

/* Fails if the recording has no reading at all, or none of a named field. `name` is the recording's
 * name, for the message. */
bool mux_readings_table_check_has_wanted_fields(const MuxReadingsTable *table, const char *name,
                                                GError **error);
/* Returns warnings (of text) about missing readings and assumptions. Each has a cause, and perhaps
 * a remedy on a second line. Unref the result. */
GPtrArray *mux_readings_table_list_warnings(const MuxReadingsTable *table);

/* Takes the next part of a text. Returns false with an error to end the writing. */
typedef bool (*MuxTextSink)(const char *text, size_t length, void *data, GError **error);
/* Writes the table as readings-csv.h describes. */
bool mux_readings_table_write_csv(const MuxReadingsTable *table, MuxTextSink sink, void *data,
                                  GError **error);
/* Adds the array "fields" to the open object. Each field has its samples, with their own times. */
void mux_readings_table_add_json(const MuxReadingsTable *table, GString *json);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxReadingsTable, mux_readings_table_free)
