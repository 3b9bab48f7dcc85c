/* Reads one register again and again, without sending its number each time. Pure. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* `read` is a planned read of one register. Returns a transaction that reads the same register with
 * no number, for use straight after it. Returns NULL if the chip does not keep the number, or if
 * muxbench could not detect a restart of the chip from the answers. Free the result. */
MuxTxn *mux_reread_new_without_register_number(const MuxChip *chip, const MuxTxn *read);
/* Whether the answer of `reread` looks like register 0 after a restart. A chip that restarts goes
 * back to register 0. A real reading can look the same. */
bool mux_reread_answer_suggests_chip_restart(const MuxChip *chip, const MuxTxn *reread);
