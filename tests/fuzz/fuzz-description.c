/* Chip descriptions. One that loads must be safe to plan with, to explain and to trace. */
#include "fuzz.h"

#include "base/text.h"
#include "chip/explain.h"
#include "chip/load/load.h"
#include "chip/plan.h"
#include "chip/route.h"

static void follow(const MuxChip *chip, MuxState *state, MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        txn->messages[i].address_ack = MUX_ACK_YES;
        memset(txn->messages[i].acks, MUX_ACK_YES, txn->messages[i].length);
    }
    mux_txn_settle(txn);
    g_autoptr(GString) words = g_string_new(NULL);
    mux_explain(chip, chip->addresses[0], state, txn, words);
    mux_observe(chip, chip->addresses[0], state, txn, NULL, NULL);
}

static void use(const MuxChip *chip)
{
    MuxState state;
    MuxWanted wanted;
    mux_state_init(&state, chip, MUX_SOURCE_UNKNOWN);
    mux_wanted_init_power_on(&wanted, chip);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch = mux_plan_build(chip, chip->addresses[0], &state, &wanted, &error);
    fuzz_check_result(batch != NULL, error);
    if (!batch)
        return;
    mux_plan_read_status(chip, chip->addresses[0], batch);
    mux_plan_read_registers(chip, chip->addresses[0], NULL, batch);
    for (size_t i = 0; i < batch->len; i++)
        follow(chip, &state, batch->pdata[i]);
    for (size_t i = 0; i < chip->n_fields; i++) {
        MuxRoute route;
        if (chip->fields[i].block)
            mux_route_trace(&chip->fields[i], &state, &route);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = mux_text_decode(data, size, "chip.yaml", &error);
    g_autoptr(MuxYaml) tree = text ? mux_yaml_parse(text, "chip.yaml", &error) : NULL;
    g_autoptr(MuxChip) chip = tree ? mux_chip_load(tree, NULL, &error) : NULL;
    fuzz_check_result(chip != NULL, error);
    if (chip)
        use(chip);
    return 0;
}
