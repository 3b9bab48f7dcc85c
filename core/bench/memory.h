/* The bench's calls that dump a chip and program a memory. The rules of bench.h apply to them too.
 * Both report their progress through the client's `progress` function. */
#pragma once

#include "bench/bench.h"
#include "bench/memory-data.h"

/* Reads the cells in `range`. A `count` of 0 means the chip's default range; see
 * mux_dump_resolve_cell_range. Plain registers are read one at a time, or 16 at a time if
 * `in_bursts` is set. Other chips are read as their descriptions allow. For a memory, the call
 * fails unless every cell was read. Free the result. */
MuxDump *mux_bench_dump_registers(MuxBench *bench, MuxDevice *device, MuxCellRange range,
                                  bool in_bursts, GError **error);

/* Writes `data` to the memory, starting at the cell `offset`. It saves the old contents in a backup
 * file, writes only the pages that differ, and reads them back. A dry run only reads, and counts
 * the pages that differ. If the memory is write-protected or too small, the error is
 * MUX_ERROR_MISMATCH. If cells may have changed before a failure, the error names the backup file.
 * Free the result. */
MuxProgramResult *mux_bench_program_memory(MuxBench *bench, MuxDevice *device, uint32_t offset,
                                           GBytes *data, bool is_dry_run, GError **error);
