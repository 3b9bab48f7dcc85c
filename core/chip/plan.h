/* From what is known and a patch to transactions. Pure. It owns order, waits, gates, pages, commits
 * and prohibitions. A batch never relies on the page that an earlier batch selected. */
#pragma once

#include "chip/patch.h"
#include "i2c/txn.h"

typedef enum {
    /* Write even what the chip is known to hold: the registers that the patch touches, or with the
     * chip's `write_all`, all of them. */
    MUX_PLAN_EVERYTHING = 1 << 0,
    /* Write only the registers that the patch touches, with no start-up, and no break before make
     * where one write with no wait serves: for selecting the channel of a bus switch. */
    MUX_PLAN_TOUCHED_ONLY = 1 << 1,
} MuxPlanFlags;

/* The writes, as a batch that is empty if the chip is known to be so already. A register that is
 * only assumed to be right is written. No byte on the way makes a prohibited state, whatever such
 * registers really hold, and even if the chip was reset since the others were sent. A prohibited
 * goal, or a patch for another chip, gives NULL and MUX_ERROR_INPUT. Levels of a port
 * that the patch leaves open are guessed from `known`: a caller that knows what the user gave calls
 * mux_ports_complete first. Unref the result. */
GPtrArray *mux_plan_build(const MuxState *known, uint8_t address, const MuxPatch *patch,
                          MuxPlanFlags flags, GError **error);
/* The writes of one of the chip's actions. Unref the result. */
GPtrArray *mux_plan_action(const MuxState *known, uint8_t address, const MuxAction *action);

/* Each of the rest appends reads to `batch`, with the page selects that they need, or nothing if
 * there is no such thing to read. */

/* What should be read before mux_plan_build is called with these arguments: the registers that it
 * depends on, afresh, since the chip may have been reset; and with the chip's `write_all`, any
 * other that has not been read. */
void mux_plan_read_before(const MuxState *known, uint8_t address, const MuxPatch *patch,
                          MuxPlanFlags flags, GPtrArray *batch);
/* The registers that clear when they are read, and whose fields the action would have to guess. */
void mux_plan_read_before_action(const MuxState *known, uint8_t address, const MuxAction *action,
                                 GPtrArray *batch);
/* What shows whether `writes` took: their registers, and after a commit the live ones. The reads
 * must run straight after `writes`, which may be `batch` itself. */
void mux_plan_read_back(const MuxChip *chip, uint8_t address, const GPtrArray *writes,
                        GPtrArray *batch);
/* The control and live registers; of plain registers, none. Those that clear when they are read are
 * left out unless `clearing`. */
void mux_plan_read_registers(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch);
/* The readable ones among `count` registers from the index `first` on, likewise. */
void mux_plan_read_range(const MuxChip *chip, uint8_t address, size_t first, size_t count,
                         bool clearing, GPtrArray *batch);
/* The status registers, likewise. */
void mux_plan_read_status(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch);
/* Exactly the readable registers whose flag is set; `flags` has one for each index. */
void mux_plan_read_flagged(const MuxChip *chip, uint8_t address, bool *flags, GPtrArray *batch);
