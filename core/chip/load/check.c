/* Checks a description: it lists all mistakes in the file, and runs the file's examples. */
#include "chip/catalog.h"
#include "chip/load/load.h"
#include "chip/observe.h"
#include "chip/plan.h"
#include "chip/rules.h"

static GPtrArray *plan_settings(const MuxState *state, const MuxSetting *settings, size_t count,
                                GError **error)
{
    const MuxChip *chip = mux_state_get_chip(state);
    g_autoptr(MuxPatch) patch = mux_patch_new(chip);
    for (size_t i = 0; i < count; i++)
        mux_patch_set(patch, settings[i]);
    return mux_plan_build(state, chip->addresses[0], patch, 0, error);
}

static GPtrArray *plan_example(const MuxChip *chip, const MuxExample *example, GError **error)
{
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    if (example->n_before) {
        g_autoptr(GPtrArray) before =
            plan_settings(state, example->before, example->n_before, error);
        if (!before)
            return NULL;
        for (size_t i = 0; i < before->len; i++)
            mux_observe_assuming_all_acks(state, chip->addresses[0], before->pdata[i], NULL, NULL);
    }
    return example->action ? mux_plan_action(state, chip->addresses[0], example->action)
                           : plan_settings(state, example->settings, example->n_settings, error);
}

static bool run_example(const MuxChip *chip, const MuxExample *example, GError **error)
{
    g_autoptr(GPtrArray) batch = plan_example(chip, example, error);
    if (!batch)
        return false;
    g_autoptr(GString) wanted = g_string_new(NULL);
    g_autoptr(GString) given = g_string_new(NULL);
    for (size_t i = 0; i < example->n_writes; i++)
        g_string_append_printf(wanted, "%s%s", i ? ", " : "", example->writes[i]);
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        for (size_t k = 0; k < txn->messages[0].length; k++)
            g_string_append_printf(given, "%s%02x",
                                   k   ? " "
                                   : i ? ", "
                                       : "",
                                   txn->messages[0].data[k]);
    }
    return g_string_equal(wanted, given) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "this example produces the bytes [%s], but it expects [%s]\n"
                    "Check the description, and the example, against the datasheet.",
                    given->str, wanted->str);
}

static int compare_lines(const void *a, const void *b)
{
    const MuxMistake *x = a, *y = b;
    return x->line < y->line ? -1 : x->line > y->line;
}

static void free_error(void *error)
{
    g_error_free(error);
}

GPtrArray *mux_description_check(const char *path, size_t *n_examples)
{
    g_return_val_if_fail(path && n_examples, NULL);
    GPtrArray *errors = g_ptr_array_new_with_free_func(free_error);
    g_autoptr(GArray) mistakes = mux_mistakes_new();
    GError *error = NULL;
    g_autoptr(MuxYaml) tree = mux_yaml_load(path, &error);
    g_autoptr(MuxChip) chip = tree ? mux_chip_load(tree, NULL, mistakes) : NULL;
    if (error)
        g_ptr_array_add(errors, g_steal_pointer(&error));
    g_array_sort(mistakes, compare_lines);
    for (size_t i = 0; i < mistakes->len; i++)
        g_ptr_array_add(errors, g_steal_pointer(&g_array_index(mistakes, MuxMistake, i).error));

    *n_examples = chip ? chip->rules->n_examples : 0;
    for (size_t i = 0; i < *n_examples; i++) {
        if (run_example(chip, &chip->rules->examples[i], &error))
            continue;
        g_prefix_error(&error, "%s:%u: ", chip->path, chip->rules->examples[i].line);
        g_ptr_array_add(errors, g_steal_pointer(&error));
    }
    return errors;
}
