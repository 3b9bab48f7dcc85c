/* The interface of a script format, and the functions with which each format's reader builds a
 * MuxScript. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"

#define MUX_SCRIPT_MAX_FILE (64 << 20) /* the largest script file, in bytes */
/* the maximum number of bytes that one script may send or read */
#define MUX_SCRIPT_MAX_BYTES (64 << 20)
#define MUX_SCRIPT_MAX_TRANSACTIONS 1000000
#define MUX_SCRIPT_MAX_MESSAGES 256 /* the maximum number of messages in one transaction */

typedef struct {
    MuxScript *script;
    const char *rest; /* the text that is not read yet; it is UTF-8, with only ASCII spaces */
    uint32_t line;    /* the line number for the next error or transaction */
    uint32_t n_lines; /* the number of lines that were read so far */
    size_t n_bytes;
    GString *echo;           /* the text to print before the next transaction */
    const char *text;        /* the whole text of the file */
    const MuxDevice *device; /* the target device, for a format that has no addresses */
} MuxScriptBuilder;

typedef struct {
    char *title;
    const char *start;
    uint32_t line;
} MuxScriptSection;

typedef struct {
    const char *name;
    /* A regular expression that recognises the format. It matches the start of a line that no other
     * format has, ignoring letter case. */
    const char *pattern;
    /* Reads the script, up to the end of the text or of the section. On failure, the caller adds
     * the line number to the error. */
    bool (*read)(MuxScriptBuilder *builder, GError **error);
    /* Appends a MuxScriptSection for each script in the text. This member is NULL if the format has
     * only one script in a file. */
    void (*find_sections)(MuxScriptBuilder *builder, GArray *sections);
    /* true if the format has only register writes, so the user must name the chip */
    bool needs_device;
} MuxScriptFormat;

/* Returns the next line without its outer spaces, or NULL at the end of the text. Free it. */
char *mux_builder_take_line(MuxScriptBuilder *builder);
/* Splits `line` into words. It ignores a comment that starts with "#", ";" or "//". Free the
 * result. */
GStrv mux_builder_split_line_into_words(const char *line);
/* Adds a note if the line's comment looks like a second command. That happens when two lines were
 * joined in copying from a web page. */
void mux_builder_warn_of_command_in_comment(MuxScriptBuilder *builder, const char *line);

/* Adds an empty transaction on the current line, and returns it. The script owns it. */
MuxTxn *mux_builder_add_txn(MuxScriptBuilder *builder, MuxPrint print);
/* Adds a message of `length` zero bytes to the last transaction, and returns it. Returns NULL if
 * the script would become too large. */
MuxMessage *mux_builder_add_message(MuxScriptBuilder *builder, uint8_t address, bool read,
                                    size_t length, GError **error);
/* Adds a pause before the next transaction. `text` is the duration, as in "50 ms". If it has no
 * unit, the number is multiplied by `unit_us` microseconds. */
bool mux_builder_add_wait(MuxScriptBuilder *builder, const char *text, double unit_us,
                          GError **error);
/* Adds a note for the user about the current line, unless the same note exists for an earlier
 * line. */
void mux_builder_add_note(MuxScriptBuilder *builder, const char *note);
/* Warns that the address `text` may have been meant as hexadecimal, if it has only decimal digits.
 * `address` is the value that was used. */
void mux_builder_note_ambiguous_address(MuxScriptBuilder *builder, const char *text,
                                        uint8_t address);

/* Reads a hexadecimal byte, with or without 0x. */
bool mux_builder_parse_hex(const char *word, uint8_t *byte, GError **error);
/* Parses an 8-bit address in hexadecimal, and sets `address` to its 7-bit form. An odd address is
 * allowed only for a read. */
bool mux_builder_parse_8_bit_address(MuxScriptBuilder *builder, const char *word, bool read,
                                     uint8_t *address, GError **error);
