/* The data types for dumping and programming a memory. The calls themselves are in memory.h. */
#pragma once

#include "chip/chip.h"

/* A range of cells. A cell is one byte of a memory, or one register. For a register, the cell's
 * number combines the page (in the high bits) and the register number (in the low bits). */
typedef struct {
    uint32_t first, count;
} MuxCellRange;

typedef enum {
    MUX_CELL_ABSENT, /* the description has no readable register with this number */
    MUX_CELL_READ,
    MUX_CELL_CLEARS,  /* the cell was not read, because reading would clear its flags */
    MUX_CELL_REFUSED, /* the chip did not acknowledge */
} MuxCellMark;

typedef struct {
    MuxCellMark mark;
    uint32_t value; /* the cell's value; 0 if it was not read */
} MuxDumpCell;

typedef struct {
    MuxCellRange range;
    uint8_t value_bits; /* the width of the widest cell, rounded up to whole bytes; 8 in a memory */
    MuxDumpCell *cells; /* one for each cell of the range */
} MuxDump;

/* Returns a dump in which every cell is absent. Free it. */
MuxDump *mux_dump_new(MuxCellRange range, uint8_t value_bits);
void mux_dump_free(MuxDump *dump);
/* Returns the values of all cells as bytes, each value with its high byte first. Unref the
 * result. */
GBytes *mux_dump_get_bytes(const MuxDump *dump);

/* Sets `cell` to the cell number of the register `index`. Returns false if that register never
 * appears in a dump. */
bool mux_dump_find_cell(const MuxChip *chip, size_t index, uint32_t *cell);
/* Checks `range` for a dump. It fails if the chip cannot be read, or does not have those cells. If
 * the range's `count` is 0, it is set to cover the whole chip, or the first 256 plain registers. */
bool mux_dump_resolve_cell_range(const MuxChip *chip, MuxCellRange *range, GError **error);

typedef struct {
    uint32_t n_pages;     /* the number of pages that the new data covers */
    uint32_t n_differing; /* how many of those pages held different bytes before */
    /* The path of the backup file, which has the old contents from the cell `backup_offset` on. It
     * is NULL if nothing had to be written. */
    char *backup;
    uint32_t backup_offset;
} MuxProgramResult;

void mux_program_result_free(MuxProgramResult *programming);

/* The maximum number of bytes to read from a file, since a pipe may have no end. */
#define MUX_PROGRAM_MAX_FILE ((size_t)16 << 20)
/* The name of the folder for backups of memories, inside the state folder. */
#define MUX_PROGRAM_BACKUPS "backups"
/* The error message starts with these words if programming is cancelled after it has begun. */
#define MUX_WORDS_PROGRAMMING_STOPPED "Programming was stopped"

/* Fails unless the chip is a memory, and `length` bytes fit into it from the cell `offset` on. */
bool mux_program_check_data_fits_memory(const MuxChip *chip, uint32_t offset, size_t length,
                                        GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxDump, mux_dump_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxProgramResult, mux_program_result_free)
