/* An input file that is being read. It provides lines, progress reports, notices and cancelling for
 * the readers of all formats. */
#pragma once

#include "formats/input/options.h"

#define MUX_MAX_LINE (1 << 20)                   /* bytes */
#define MUX_LAST_NS INT64_C(4000000000000000000) /* the longest time span in any file */

typedef struct {
    char *name; /* for messages */
    int fd;     /* always seekable */
    uint64_t size;
    MuxReadOptions options;
    MuxFileInfo *info; /* never NULL */
    MuxEntryFunc func; /* the function that is called for each entry, with `data` */
    void *data;
    GError *error;   /* the first failure; no more text is read after it */
    uint64_t line;   /* the number of the current line, from 1 */
    bool line_ended; /* true if the current line ended with a line break */
    /* if true, a very long line is returned in several pieces, split between words */
    bool splits_lines;

    /* Private. */
    MuxFileInfo own_info;
    const char *encoding;
    uint64_t offset;
    char *buffer, *at, *end;
    bool after_cr;
    double pass_start, pass_share, reported;
} MuxInfile;

/* Opens the file at `path`; "-" means standard input. `options` may be NULL. Free the result. */
MuxInfile *mux_infile_open(const char *path, const MuxReadOptions *options, GError **error);
void mux_infile_free(MuxInfile *input);

/* Goes back to the first line. */
void mux_infile_rewind(MuxInfile *input);
/* Returns the next line without its end, or NULL after the last line or on failure. The caller may
 * change the line, which is valid until the next call. UTF-16 is converted to UTF-8. A byte-order
 * mark and NULs are left out. */
char *mux_infile_next_line(MuxInfile *input);
/* Returns the start of the file's text, for detecting the format. Free the result. */
char *mux_infile_read_start_of_text(MuxInfile *input);

/* Removes colour codes and no-break spaces, which appear when text is copied from a terminal or a
 * web page. It changes `line` in place, and returns it. `line` may be NULL. */
char *mux_clean_pasted_line(char *line);

/* Starts one pass through the file. `share` is the part of the remaining progress bar that this
 * pass fills, from 0 to 1. */
void mux_infile_begin_pass(MuxInfile *input, double share);
/* Reports how far the current pass through the file has come. Returns false if reading has failed
 * or was cancelled. */
bool mux_infile_report_progress(MuxInfile *input, double fraction);

/* Clears an error that was found in the first pass over the file. The second pass then delivers all
 * rows before the damage, and reports the error again when it gets there. Returns false if reading
 * was cancelled. */
bool mux_infile_clear_parse_error(MuxInfile *input);

/* Sets `input->error` to "NAME:LINE: ...", unless it is already set. A `line` of 0 is left out of
 * the message. Returns false. */
bool mux_infile_fail(MuxInfile *input, uint64_t line, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Sends the note "NAME:LINE: ..." to the user, unless reading has failed. */
void mux_infile_notify(const MuxInfile *input, uint64_t line, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Tells the user that `count` lines were skipped because they do not belong to the format. It does
 * nothing if `count` is 0. */
void mux_infile_report_skipped(const MuxInfile *input, uint64_t first_line, uint64_t count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxInfile, mux_infile_free)
