/* Reads one register again and again, without sending its number each time. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* Some chips remember the last register number, so a repeated read can leave it out, which is
 * faster. `read` is a normal read of one register. This returns the shorter read, to be sent
 * directly after it. It returns NULL if the chip does not remember the number. It also returns NULL
 * if a restart of the chip, which loses the number, could go unnoticed. Free the result. */
MuxTxn *mux_reread_new_without_register_number(const MuxChip *chip, const MuxTxn *read);
/* Whether the answer of `reread` equals the power-on value of register 0. That suggests a restart,
 * which moves the chip's register pointer to 0. It is no proof, because a real reading can have the
 * same value. */
bool mux_reread_answer_suggests_chip_restart(const MuxChip *chip, const MuxTxn *reread);
