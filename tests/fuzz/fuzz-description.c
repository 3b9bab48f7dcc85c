/* Chip descriptions. One that loads must be safe to plan with, to explain and to trace. */
#include "fuzz.h"

#include "base/text.h"
#include "chip/explain.h"
#include "chip/load/load.h"
#include "chip/plan.h"
#include "chip/route.h"
#include "chip/simulate.h"

static void follow(const MuxChip *chip, MuxState *state, MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        txn->messages[i].address_ack = MUX_ACK_YES;
        memset(txn->messages[i].acks, MUX_ACK_YES, txn->messages[i].length);
    }
    mux_txn_set_outcome_from_acks(txn);
    g_autoptr(GString) words = g_string_new(NULL);
    mux_explain_txn(state, chip->addresses[0], txn, NULL, words);
    mux_observe(state, chip->addresses[0], txn, NULL, NULL);
}

static void run(MuxState *state, MuxState *simulated, const GPtrArray *batch)
{
    g_autoptr(GHashTable) inputs = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < batch->len; i++) {
        MuxTxn *txn = batch->pdata[i];
        for (size_t k = 0; k < txn->n_messages; k++)
            mux_simulate_message(simulated, inputs, &txn->messages[k]);
        follow(mux_state_get_chip(state), state, txn);
    }
}

static void apply(MuxState *state, MuxState *simulated, const MuxPatch *patch)
{
    const MuxChip *chip = mux_state_get_chip(state);
    const uint8_t address = chip->addresses[0];
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch = mux_plan_build(state, address, patch, 0, &error);
    fuzz_check_result(batch != NULL, error);
    if (!batch)
        return;
    mux_plan_read_back(chip, address, batch, batch);
    mux_plan_reads_needed_for_patch(state, address, patch, 0, batch);
    mux_plan_read_status(chip, address, true, batch);
    run(state, simulated, batch);
}

static void use(const MuxChip *chip)
{
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    g_autoptr(MuxState) simulated = mux_state_new(chip, MUX_SOURCE_SENT);
    g_autoptr(MuxPatch) patch = mux_patch_new_power_on(chip);
    apply(state, simulated, patch);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        MuxRoute route;
        if (field->block)
            mux_route_trace(field, state, &route);
        mux_patch_set(patch,
                      (MuxSetting){ field, mux_field_get_nth_value(field, field->n_values - 1) });
    }
    apply(state, simulated, patch);
    for (size_t i = 0; i < chip->n_actions; i++) {
        g_autoptr(GPtrArray) batch = mux_plan_action(state, chip->addresses[0], &chip->actions[i]);
        run(state, simulated, batch);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = mux_text_decode(data, size, "chip.yaml", &error);
    g_autoptr(MuxYaml) tree = text ? mux_yaml_parse(text, "chip.yaml", &error) : NULL;
    g_autoptr(GArray) mistakes = mux_mistakes_new();
    g_autoptr(MuxChip) chip = tree ? mux_chip_load(tree, NULL, mistakes) : NULL;
    for (size_t i = 0; i < mistakes->len; i++)
        fuzz_check_result(false, g_array_index(mistakes, MuxMistake, i).error);
    if (mistakes->len)
        return 0;
    fuzz_check_result(chip != NULL, error);
    if (chip)
        use(chip);
    return 0;
}
