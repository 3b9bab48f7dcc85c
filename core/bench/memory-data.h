/* The arguments and results of dumping and programming a memory. Pure. memory.h has the calls. */
#pragma once

#include "chip/chip.h"

/* A cell is a byte of a memory, or a register. For a register, the low bits of the cell number are
 * the register number, and the bits above them are the page. */
typedef struct {
    uint32_t first, count;
} MuxCellRange;

typedef enum {
    MUX_CELL_ABSENT, /* the description has no register there that can be read */
    MUX_CELL_READ,
    MUX_CELL_CLEARS,  /* the cell was not read, because reading would clear its flags */
    MUX_CELL_REFUSED, /* the chip did not acknowledge */
} MuxCellMark;

typedef struct {
    MuxCellMark mark;
    uint32_t value; /* 0 unless it was read */
} MuxDumpCell;

typedef struct {
    MuxCellRange range;
    uint8_t value_bits; /* the width of the widest cell, rounded up to whole bytes; 8 in a memory */
    MuxDumpCell *cells; /* one for each cell of the range */
} MuxDump;

/* Returns a dump in which every cell is absent. Free it. */
MuxDump *mux_dump_new(MuxCellRange range, uint8_t value_bits);
void mux_dump_free(MuxDump *dump);
/* Returns the values, each with its high byte first. Unref the result. */
GBytes *mux_dump_get_bytes(const MuxDump *dump);

/* Gives the cell number of the register `index`. Returns whether a dump shows that register. */
bool mux_dump_find_cell(const MuxChip *chip, size_t index, uint32_t *cell);
/* Checks `range` for a dump. It fails if the chip cannot be read, or does not have those cells. If
 * the range's `count` is 0, it is set to cover the whole chip, or the first 256 plain registers. */
bool mux_dump_resolve_cell_range(const MuxChip *chip, MuxCellRange *range, GError **error);

typedef struct {
    uint32_t n_pages;     /* the pages that the data touches */
    uint32_t n_differing; /* the touched pages that held other bytes */
    /* The file that has the old contents, from the cell `backup_offset` on. It is NULL if there
     * was no need to write. */
    char *backup;
    uint32_t backup_offset;
} MuxProgramming;

void mux_programming_free(MuxProgramming *programming);

/* The most bytes to read from a file, since a pipe may have no end. */
#define MUX_PROGRAM_MAX_FILE ((size_t)16 << 20)
/* The folder in the state folder that has the old contents of memories. */
#define MUX_PROGRAM_BACKUPS "backups"
/* The start of the error's message, when programming is cancelled after it has begun. */
#define MUX_WORDS_PROGRAMMING_STOPPED "Programming was stopped"

/* Fails unless the chip is a memory, and `length` bytes fit into it from the cell `offset` on. */
bool mux_program_check_fit(const MuxChip *chip, uint32_t offset, size_t length, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxDump, mux_dump_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxProgramming, mux_programming_free)
