/* A file of decoded traffic may have several buses, and may use 7-bit or 8-bit addresses. These
 * functions choose the bus and the address width. */
#pragma once

#include "formats/input/infile.h"

/* The addresses that occur on one bus, exactly as the file writes them. */
typedef struct {
    char *name;
    bool seen[2][256]; /* [0] has the addresses of writes, and [1] those of reads */
} MuxBusSurvey;

/* Whether the user's `text` names the bus `name`. It may be the whole name or its end, such as "1"
 * for "i2c-1". */
bool mux_bus_name_matches(const char *name, const char *text);
/* Stores the names of the file's buses in the input's info, so that the user can choose one.
 * `taken` is the bus that will be shown; if the file has several, a notice names it. `taken` is
 * NULL if the bus that the user asked for does not exist, and the function then fails. */
bool mux_buses_list_for_user_and_check_choice(MuxInfile *input, GPtrArray *names,
                                              const char *taken);

/* Returns the bus to read from `buses` (a list of MuxBusSurvey, at least one), or NULL on
 * failure. */
const MuxBusSurvey *mux_buses_choose(MuxInfile *input, const GPtrArray *buses);
/* Returns the width of the addresses, 7 or 8. If the width cannot be found, it fails and returns
 * 0. */
unsigned mux_buses_choose_address_width(MuxInfile *input, const MuxBusSurvey *bus);
