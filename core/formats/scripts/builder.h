/* What a script format provides, and what the formats share to fill a MuxScript. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"

#define MUX_SCRIPT_MAX_FILE (64 << 20)  /* bytes of text */
#define MUX_SCRIPT_MAX_BYTES (64 << 20) /* bytes on the wire */
#define MUX_SCRIPT_MAX_TRANSACTIONS 1000000
#define MUX_SCRIPT_MAX_MESSAGES 256 /* in one transaction */

typedef struct {
    MuxScript *script;
    const char *rest; /* the text that is not read yet. It is UTF-8, and its spaces are ASCII */
    uint32_t line;    /* the line number for the next error or transaction */
    uint32_t n_lines; /* the number of lines that were read so far */
    size_t n_bytes;
    GString *echo;           /* the text to print before the next transaction */
    const char *text;        /* all of the file */
    const MuxDevice *device; /* the target device, for a format that has no addresses */
} MuxScriptBuilder;

typedef struct {
    char *title;
    const char *start;
    uint32_t line;
} MuxScriptSection;

typedef struct {
    const char *name;
    /* A case-insensitive regular expression for the start of a line that only this format has. */
    const char *pattern;
    /* Reads to the end of the text or of the section. The caller adds the line to an error. */
    bool (*read)(MuxScriptBuilder *builder, GError **error);
    /* Appends a MuxScriptSection for each script in the text. NULL if a file holds only one. */
    void (*find_sections)(MuxScriptBuilder *builder, GArray *sections);
    bool needs_device; /* the format has no address and no framing of its own */
} MuxScriptFormat;

/* Takes the next line and returns it without the spaces around it, or NULL at the end. Free it. */
char *mux_builder_take_line(MuxScriptBuilder *builder);
/* Returns the words of `line` before "#", ";" or "//". Free the result. */
GStrv mux_builder_split(const char *line);
/* Adds a note if the line's comment looks like a second command. That happens when two lines were
 * joined in copying from a web page. */
void mux_builder_warn_of_command_in_comment(MuxScriptBuilder *builder, const char *line);

/* Adds an empty transaction on the current line, and returns it. The script owns it. */
MuxTxn *mux_builder_add_txn(MuxScriptBuilder *builder, MuxPrint print);
/* Adds a message of zeros to the last transaction. Returns NULL if a limit is passed. */
MuxMessage *mux_builder_add_message(MuxScriptBuilder *builder, uint8_t address, bool read,
                                    size_t length, GError **error);
/* Adds a pause before the next transaction. `text` is the duration, as in "50 ms". If it has no
 * unit, the number is multiplied by `unit_us` microseconds. */
bool mux_builder_add_wait(MuxScriptBuilder *builder, const char *text, double unit_us,
                          GError **error);
/* Adds a note on the current line, unless an earlier line has the same. */
void mux_builder_add_note(MuxScriptBuilder *builder, const char *note);
/* Adds a note if `text`, which was read as `address`, is bare digits that could be hexadecimal. */
void mux_builder_note_ambiguous_address(MuxScriptBuilder *builder, const char *text,
                                        uint8_t address);

/* Reads a hexadecimal byte, with or without 0x. */
bool mux_builder_parse_hex(const char *word, uint8_t *byte, GError **error);
/* Reads an 8-bit address as a hexadecimal byte, and gives the 7-bit address. Only a read may have
 * an odd address. */
bool mux_builder_parse_8_bit_address(MuxScriptBuilder *builder, const char *word, bool read,
                                     uint8_t *address, GError **error);
