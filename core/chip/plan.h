/* Turns a known state and a patch into transactions. It decides their order, and adds waits, gates,
 * page selections and commits. It refuses prohibited states. Each batch selects its own page, and
 * does not rely on an earlier batch. These functions do no I/O. */
#pragma once

#include "chip/patch.h"
#include "i2c/txn.h"

typedef enum {
    /* Write even the values that the chip is known to hold. This covers the registers that the
     * patch touches, or all registers if the chip has `write_all`. */
    MUX_PLAN_EVERYTHING = 1 << 0,
    /* Write only the registers that the patch touches. Send no start-up settings, and skip
     * break-before-make if one write is enough. This flag is for selecting the channel of a bus
     * switch. */
    MUX_PLAN_TOUCHED_ONLY = 1 << 1,
} MuxPlanFlags;

/* Returns the writes that apply `patch` to a chip in the state `known`. The batch is empty if the
 * chip is known to have those settings already. A register whose value is only assumed is written
 * anyway. No write causes a prohibited state, even if an assumed value is wrong or the chip was
 * reset meanwhile. Returns NULL with MUX_ERROR_INPUT if the final state is prohibited, or if the
 * patch is for another chip. For a port expander, call mux_ports_add_missing_levels first;
 * otherwise the pin levels that the patch leaves out are guessed from `known`. Unref the result. */
GPtrArray *mux_plan_build(const MuxState *known, uint8_t address, const MuxPatch *patch,
                          MuxPlanFlags flags, GError **error);
/* Returns the writes of one of the chip's actions. Unref the result. */
GPtrArray *mux_plan_action(const MuxState *known, uint8_t address, const MuxAction *action);

/* Each function below appends reads to `batch`, with the page selects that they need. It appends
 * nothing if there is nothing to read. */

/* Appends the reads that must be made before mux_plan_build is called with the same arguments. The
 * registers that the plan depends on are read every time, because the chip may have been reset. If
 * the chip has `write_all`, all registers that were never read are read too. */
void mux_plan_reads_needed_for_patch(const MuxState *known, uint8_t address, const MuxPatch *patch,
                                     MuxPlanFlags flags, GPtrArray *batch);
/* Appends the reads that are needed before an action. The action's write must keep the other fields
 * in its register, so their values must be known. This reads such a register if its value is only
 * assumed and a read clears its flags, because normal reads skip those registers. */
void mux_plan_reads_needed_for_action(const MuxState *known, uint8_t address,
                                      const MuxAction *action, GPtrArray *batch);
/* Reads back the registers that `writes` changed. After a commit, it reads the live registers. The
 * reads must run directly after `writes`. `writes` and `batch` may be the same array. */
void mux_plan_read_back(const MuxChip *chip, uint8_t address, const GPtrArray *writes,
                        GPtrArray *batch);
/* Reads all control and live registers, except for a chip with plain registers. Registers that are
 * cleared by a read are skipped, unless `clearing` is set. */
void mux_plan_read_registers(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch);
/* Reads `count` registers, starting at the index `first`, as far as they are readable. Registers
 * that are cleared by a read are skipped, unless `clearing` is set. */
void mux_plan_read_range(const MuxChip *chip, uint8_t address, size_t first, size_t count,
                         bool clearing, GPtrArray *batch);
/* Reads the status registers. Registers that are cleared by a read are skipped, unless `clearing`
 * is set. */
void mux_plan_read_status(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch);
/* Reads exactly the readable registers whose flag is set. `flags` has one flag for each index. */
void mux_plan_read_marked_registers(const MuxChip *chip, uint8_t address, bool *flags,
                                    GPtrArray *batch);
