/* What Saleae's three exports share: a table whose row of names may be missing, and numbers in the
 * radix that Saleae's window showed. */
#pragma once

#include "formats/input/events.h"
#include "formats/input/rows.h"

#define MUX_SALEAE_COLUMNS 8

typedef struct MuxSaleae MuxSaleae;

typedef struct {
    /* The possible names of each column, in the form that mux_row_find takes. The first column is
     * the time. If the file has no header row, `usual` gives the columns' positions. */
    const char *names[MUX_SALEAE_COLUMNS];
    size_t usual[MUX_SALEAE_COLUMNS];
    /* how many of the columns after the time must be present in the row of names */
    size_t n_needed;
    /* Whether the row surely belongs to this export, judging by a cell other than its time. If
     * there is no row of names, this may adjust the columns. */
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

/* Whether `line` is the layout's row of names, or one of its rows. */
bool mux_saleae_recognize(const MuxSaleaeLayout *layout, char *line);
/* Reads the file. `data` goes to the layout's `read_row`. */
void mux_saleae_read(MuxInfile *input, const MuxSaleaeLayout *layout, MuxAddressForm form,
                     void *data);

/* The cell of the layout's `column` in the present row; "" if there is none. */
const char *mux_saleae_get(const MuxSaleae *table, size_t column);
/* These two functions return false, and mark the line as damaged, if the text is not valid. */
bool mux_saleae_parse_byte(MuxSaleae *table, const char *text, uint8_t *byte);
/* Parses the row's time, and makes it the time of the next events. */
bool mux_saleae_set_time(MuxSaleae *table, int64_t duration_ns);
/* Marks the line as damaged, because `text` is not what is `expected`. Returns false. */
bool mux_saleae_fail(const MuxSaleae *table, const char *text, const char *expected);
/* "ACK", "NAK" or "Missing ACK/NAK". False if it is none of them. */
bool mux_saleae_parse_ack(const char *text, MuxAck *ack);
