/* Reads one register again and again, without sending its number each time. Pure. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* Some chips remember the last register number, so a repeated read can leave it out, which is
 * faster. `read` is a normal read of one register. This returns the shorter read, to be sent
 * directly after it. It returns NULL if the chip does not remember the number. It also returns NULL
 * if a restart of the chip, which loses the number, could go unnoticed. Free the result. */
MuxTxn *mux_reread_new_without_register_number(const MuxChip *chip, const MuxTxn *read);
/* Whether the answer of `reread` looks like register 0 after a restart. A chip that restarts goes
 * back to register 0. A real reading can look the same. */
bool mux_reread_answer_suggests_chip_restart(const MuxChip *chip, const MuxTxn *reread);
