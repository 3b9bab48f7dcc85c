/* The functions of a MuxState that only core/chip may use. Here, the "live" value is the value in
 * force. For a register that needs a commit, that is the value of its live register. For any other
 * register, it is the register's own value. */
#pragma once

#include "chip/cells.h"
#include "chip/state.h"
#include "chip/values.h"

typedef struct {
    /* the register number that was last sent, at which the next read starts; or -1 */
    int32_t pointer;
    int16_t page; /* or -1 */
    /* How the registers that were never changed are known. Those registers are not stored, and have
     * their power-on values. */
    uint8_t source;
    bool uses_optional;
    bool is_writing; /* true if a memory has accepted a write, and has not answered since */
    /* the time at which that write ended, as the low 32 bits of milliseconds; or 0 */
    uint32_t write_ms;
} MuxStateHead;

struct MuxState {
    const MuxChip *chip;
    MuxStateHead head;
    MuxCells cells;
    /* false if all control and live registers are known to have the same source, `source`. This
     * flag only saves time: the simulator sets the source of all registers after each message, and
     * can then skip that loop. */
    bool may_mix_sources;
};

MuxRegisterCell mux_state_get_cell(const MuxState *state, size_t index);
void mux_state_put_cell(MuxState *state, MuxRegisterCell cell);
/* Whether the register has changed since mux_state_new. */
bool mux_state_register_was_changed(const MuxState *state, size_t index);
/* Whether all of the register's control fields are known. */
bool mux_state_has_known_fields(const MuxState *state, size_t index);
/* Changes how a register's value is known, and keeps the value. */
void mux_state_set_source(MuxState *state, size_t index, MuxSource source);
/* Sets the source of every control and live register to `source`. */
void mux_state_set_all_sources(MuxState *state, MuxSource source);

/* Returns an array with one bool for each register of the chip, all false. Free the result. */
static inline bool *mux_register_flags_new(const MuxChip *chip)
{
    return g_new0(bool, chip->n_registers + 1);
}

static inline size_t mux_get_live_register_index(const MuxChip *chip, size_t index)
{
    return chip->registers[index].needs_commit ? chip->registers[index].counterpart : index;
}

static inline MuxRegisterCell mux_state_get_live(const MuxState *state, size_t index)
{
    return mux_state_get_cell(state, mux_get_live_register_index(state->chip, index));
}

static inline void mux_state_set_live(MuxState *state, size_t index, uint32_t value,
                                      MuxSource source)
{
    mux_state_set_register(state, mux_get_live_register_index(state->chip, index), value, source);
}

/* These three functions return the last known values in force, even if the state marks them as
 * unknown. */
const MuxValue *mux_state_get_value_even_if_unknown(const MuxState *state, const MuxField *field);
bool mux_state_has_setting(const MuxState *state, MuxSetting setting);
void mux_state_put_setting(MuxState *state, MuxSetting setting);

/* Copies the field's uncommitted registers to their live registers, with their sources. */
void mux_state_commit_field(MuxState *state, const MuxField *field);
