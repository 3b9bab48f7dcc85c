#include "board/labels.h"

#include "base/words.h"

#include <string.h>

static void add_id_once(GPtrArray *ids, char *id)
{
    if (!g_ptr_array_find_with_equal_func(ids, id, g_str_equal, NULL))
        g_ptr_array_add(ids, id);
}

GPtrArray *mux_labels_list_ids(const MuxChip *chip)
{
    GPtrArray *ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t b = 0; b < chip->n_blocks; b++)
        for (size_t i = 0; i < chip->blocks[b].n_inputs; i++)
            add_id_once(ids, chip->blocks[b].inputs[i].id);
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block)
            add_id_once(ids, chip->fields[i].id);
    return ids;
}

bool mux_labels_set(GHashTable *labels, const MuxChip *chip, const char *id, const char *name,
                    GError **error)
{
    g_return_val_if_fail(labels && chip && id, false);
    g_autoptr(GPtrArray) ids = mux_labels_list_ids(chip);
    g_autofree char *typed = mux_id_normalize(id);
    for (size_t i = 0; i < ids->len; i++) {
        g_autofree char *candidate = mux_id_normalize(ids->pdata[i]);
        if (strcmp(typed, candidate) != 0)
            continue;
        if (name && *name)
            g_hash_table_insert(labels, g_strdup(ids->pdata[i]), g_utf8_make_valid(name, -1));
        else
            g_hash_table_remove(labels, ids->pdata[i]);
        return true;
    }
    g_autofree char *remedy = mux_suggest_similar_words(id, (const char *const *)ids->pdata);
    return mux_fail(error, MUX_ERROR_INPUT, "%s has no input or output '%s' to label\n%s", chip->id,
                    id, remedy);
}
