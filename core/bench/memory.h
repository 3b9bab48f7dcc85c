/* The bench's calls that dump a chip and program a memory. The rules of bench.h apply to them too.
 * Both tell the client of their `progress`. */
#pragma once

#include "bench/bench.h"
#include "bench/memory-data.h"

/* Reads the cells of `range`, whose `count` may be 0 as for mux_dump_resolve_cell_range. Plain
 * registers are read one at a time, or with `in_bursts` 16 at a time; other chips are read as their
 * descriptions allow. Every cell of a memory is read, or the call fails. Free the result. */
MuxDump *mux_bench_dump_registers(MuxBench *bench, MuxDevice *device, MuxCellRange range,
                                  bool in_bursts, GError **error);

/* Makes the memory hold `data` from the cell `offset` on. It keeps the old contents in a file,
 * writes the pages that differ, and reads back. A dry run only reads, and counts those pages. Write
 * protection and a smaller part are MUX_ERROR_MISMATCH. If cells may have changed, the error names
 * the file. Free the result. */
MuxProgramming *mux_bench_program_memory(MuxBench *bench, MuxDevice *device, uint32_t offset,
                                         GBytes *data, bool is_dry_run, GError **error);
