#include "bench/compare/answers.h"

#include "chip/observe.h"
#include "log/readings.h"

static void hash_read_bits_except_measurements(const MuxAccess *access, const MuxState *state,
                                               void *data)
{
    uint64_t *hash = data;
    if (access->kind != MUX_ACCESS_READ && access->kind != MUX_ACCESS_OTHER)
        return;
    uint32_t value = access->value;
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[access->index];
    if (access->kind == MUX_ACCESS_READ) {
        for (size_t i = 0; i < reg->n_fields; i++) {
            if (mux_field_is_measured(reg->fields[i]))
                value &= ~mux_field_get_mask(reg->fields[i], access->index);
        }
    }
    *hash = mux_hash_mix(*hash, value);
}

/* Whether two reads differ only in measured values, such as a voltage. It may be that only one of
 * the recordings shows which register was read. That recording's chip state is then used to decode
 * both answers. */
bool mux_answers_differ_only_in_measurements(MuxRowReader readers[MUX_N_SIDES],
                                             const MuxComparedStep *const steps[MUX_N_SIDES])
{
    const MuxSide knowing = steps[MUX_SIDE_GOOD]->reads_measured ? MUX_SIDE_GOOD : MUX_SIDE_BAD;
    if (!steps[knowing]->reads_measured)
        return false;
    const uint8_t address = steps[knowing]->address;
    const MuxEntry known = mux_entry_get_view_for_address(
        mux_row_reader_peek(&readers[knowing], steps[knowing]->row), address);
    const MuxEntry *other =
        mux_row_reader_peek_without_state(&readers[!knowing], steps[!knowing]->row);
    g_autoptr(MuxState) start = mux_state_copy(known.before);
    /* Some file formats have no STOPs. There, the write of the register number and the read are two
     * separate rows. */
    if (other->txn->n_messages < known.txn->n_messages) {
        MuxTxn number = *known.txn;
        number.n_messages -= other->txn->n_messages;
        mux_observe(start, address, &number, NULL, NULL);
    }
    const MuxTxn *txns[] = { known.txn, other->txn };
    uint64_t hashes[G_N_ELEMENTS(txns)] = { 0 };
    for (size_t i = 0; i < G_N_ELEMENTS(txns); i++) {
        g_autoptr(MuxState) state = mux_state_copy(start);
        mux_observe(state, address, txns[i], hash_read_bits_except_measurements, &hashes[i]);
    }
    return hashes[0] == hashes[1];
}

typedef struct {
    const MuxState *before;
    uint64_t hash;
} ChangedValuesHash;

static void hash_read_values_that_changed(const MuxAccess *access, const MuxState *state,
                                          void *data)
{
    ChangedValuesHash *changed_values = data;
    if (access->kind == MUX_ACCESS_OTHER)
        changed_values->hash = mux_hash_mix(changed_values->hash, access->value);
    if (access->kind != MUX_ACCESS_READ)
        return;
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[access->index];
    const uint32_t settings = reg->kind == MUX_REGISTER_STATUS ? 0 : ~reg->status_bits;
    const uint32_t changed =
        mux_state_get_register(changed_values->before, access->index) ^ access->value;
    const bool confirms =
        mux_state_get_register_source(changed_values->before, access->index) >= MUX_SOURCE_SENT &&
        !(changed & settings);
    const uint32_t value = confirms ? access->value & ~settings : access->value;
    changed_values->hash = mux_hash_mix(mux_hash_mix(changed_values->hash, confirms), value);
}

bool mux_answers_differ_only_in_known_settings(MuxRowReader readers[MUX_N_SIDES],
                                               const MuxComparedStep *const steps[MUX_N_SIDES])
{
    uint64_t hashes[MUX_N_SIDES];
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const MuxComparedStep *step = steps[side];
        if (!step->has_chip || step->role != MUX_STEP_READ)
            return false;
        const MuxEntry entry = mux_entry_get_view_for_address(
            mux_row_reader_peek(&readers[side], step->row), step->address);
        ChangedValuesHash changed_values = { .before = entry.before };
        g_autoptr(MuxState) state = mux_state_copy(entry.before);
        mux_observe(state, step->address, entry.txn, hash_read_values_that_changed,
                    &changed_values);
        hashes[side] = changed_values.hash;
    }
    return hashes[MUX_SIDE_GOOD] == hashes[MUX_SIDE_BAD];
}
