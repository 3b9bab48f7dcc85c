/* Builds log entries from a file that lists I²C events, such as addresses and bytes, and not raw
 * samples. The file is read twice. The first pass finds its buses, and whether its addresses have 7
 * or 8 bits. The second pass makes the entries of one bus. */
#pragma once

#include "formats/input/infile.h"

typedef struct MuxBusEvents MuxBusEvents;

typedef enum { MUX_ADDRESSES_7_BIT, MUX_ADDRESSES_7_OR_8_BIT } MuxAddressForm;

/* Reads a file of bus events. The format's callback goes through the file from its start, and
 * reports each event with the functions below. */
void mux_events_read(MuxInfile *input, MuxAddressForm form,
                     void (*walk)(MuxBusEvents *events, void *data), void *data);

MuxInfile *mux_events_get_input(const MuxBusEvents *events);
bool mux_events_is_first_pass(const MuxBusEvents *events);
/* Returns the next line, like mux_infile_next_line. Characters that come from copying and pasting
 * are removed. */
char *mux_events_next_line(MuxBusEvents *events);
/* Reports that the current line is damaged, and stops reading the file. The first pass, which only
 * lists the buses, ignores the damage and continues. Always returns false. */
bool mux_events_fail(MuxBusEvents *events, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Skips the current line, because it does not belong to the format. The user is told how many lines
 * were skipped. */
void mux_events_skip_line(MuxBusEvents *events);

/* Says that the next events are on the bus `name`. Returns false if the user is not reading that
 * bus; the caller must then skip those events. */
bool mux_events_select_bus(MuxBusEvents *events, const char *name);
/* Sets the time and the duration (0 if not known) of the next events. Before the first call, no
 * time is known. */
void mux_events_set_time(MuxBusEvents *events, int64_t time_ns, int64_t duration_ns);

typedef enum {
    MUX_START_FIRST,
    MUX_START_REPEATED,
    /* The file does not say which kind of START this is. It counts as a repeated START if the file
     * records STOPs, and there was no STOP before it. */
    MUX_START_EITHER,
} MuxStartKind;

void mux_events_add_start(MuxBusEvents *events, MuxStartKind kind);
/* Starts a message. `value` is the address as the file writes it. This also starts a new
 * transaction, unless a repeated START came just before. */
void mux_events_add_address(MuxBusEvents *events, uint8_t value, bool read, MuxAck ack);
/* Adds a data byte to the current message. If there is no current message, a gap is reported
 * instead. */
void mux_events_add_byte(MuxBusEvents *events, uint8_t byte, MuxAck ack);
/* Sets the acknowledge of the latest address or byte. */
void mux_events_set_ack_of_last_byte(MuxBusEvents *events, MuxAck ack);
void mux_events_add_stop(MuxBusEvents *events);
/* Ends the present transaction. Use it when the file does not show whether a STOP followed. */
void mux_events_end_txn_with_unknown_stop(MuxBusEvents *events);
/* Returns the current message, or NULL if there is none. */
const MuxMessage *mux_events_get_message(const MuxBusEvents *events);

/* Adds a complete transaction, which must have its own time and 7-bit addresses. If its outcome is
 * PENDING, the outcome is worked out from the acknowledges. `note` may be NULL. */
void mux_events_add_whole_txn(MuxBusEvents *events, const MuxTxn *txn, const char *note);
/* Adds a gap entry, which tells the user that some traffic is missing here. */
void mux_events_add_gap(MuxBusEvents *events, const char *note);
