/* The code that the readers of Saleae's three export formats share. Each export is a table whose
 * header row may be missing. Its numbers are in whichever radix the Saleae program was showing. */
#pragma once

#include "formats/input/events.h"
#include "formats/input/rows.h"

#define MUX_SALEAE_COLUMNS 8

typedef struct MuxSaleae MuxSaleae;

typedef struct {
    /* The possible names of each column, in the form that mux_row_find_column_by_name takes. The
     * first column is the time. If the file has no header row, `usual` gives the columns'
     * positions. */
    const char *names[MUX_SALEAE_COLUMNS];
    size_t usual[MUX_SALEAE_COLUMNS];
    /* how many of the columns after the time a header row must have */
    size_t n_needed;
    /* Whether the current row surely belongs to this export format. If the file has no header row,
     * this function may also correct the column positions. */
    bool (*is_row)(MuxSaleae *table);
    void (*read_row)(MuxSaleae *table, void *data);
} MuxSaleaeLayout;

struct MuxSaleae {
    const MuxSaleaeLayout *layout;
    MuxBusEvents *events;
    MuxRow row;
    size_t columns[MUX_SALEAE_COLUMNS];
    bool has_names, is_comment;
    int time_exponent;
    /* Whether bytes were seen as characters or as numbers so far. That decides whether "5" means
     * the number 5 or the character '5'. */
    bool has_letters, has_numbers;
    void *data;
};

/* Whether `line` is the header row or a data row of this export format. */
bool mux_saleae_line_matches_layout(const MuxSaleaeLayout *layout, char *line);
/* Reads the file, and calls `layout->read_row` with `data` for each row. */
void mux_saleae_read(MuxInfile *input, const MuxSaleaeLayout *layout, MuxAddressForm form,
                     void *data);

/* Returns the current row's cell for `column`, or "" if it has none. */
const char *mux_saleae_get_cell(const MuxSaleae *table, size_t column);
/* These two functions return false, and mark the line as damaged, if the text is not valid. */
bool mux_saleae_parse_byte(MuxSaleae *table, const char *text, uint8_t *byte);
/* Parses the row's time, and makes it the time of the next events. */
bool mux_saleae_set_time(MuxSaleae *table, int64_t duration_ns);
/* Reports the current line as damaged, because it has `text` where `expected` should be. Returns
 * false. */
bool mux_saleae_fail(const MuxSaleae *table, const char *text, const char *expected);
/* Parses "ACK", "NAK" or "Missing ACK/NAK". Returns false for any other text. */
bool mux_saleae_parse_ack(const char *text, MuxAck *ack);
