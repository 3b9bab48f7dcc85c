/* The command `muxctl log GOOD --compare BAD`, which compares two recordings. */
#pragma once

#include "../cli.h"

#include "bench/compare.h"

typedef struct {
    /* The options as the user typed them. Each may be NULL. */
    char *bad_path, *limit;
    GStrv counts;
    /* The parsed options. */
    MuxCompareFlags flags;
    uint32_t max_shown;
} MuxCompareOptions;

/* Checks the options that the user typed, and fills in the parsed ones. */
bool mux_check_compare_options(MuxCompareOptions *options, const char *good_path, GError **error);
/* Prints the comparison. It prints at most `limit` differences in the traffic; 0 means no limit. */
void mux_print_comparison(MuxComparison *comparison, const char *const paths[MUX_N_SIDES],
                          size_t limit, bool as_json);
