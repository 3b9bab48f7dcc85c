#include "labels.h"

#include "preset/export.h"

#include <stdio.h>

char *mux_cli_join_text_into_one_line(const char *text)
{
    g_auto(GStrv) lines = mux_export_split_lines(text);
    return g_strjoinv(" ", lines);
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp(a, b);
}

void mux_labels_show(GString *json, GHashTable *labels)
{
    g_autoptr(GList) ids = g_list_sort(g_hash_table_get_keys(labels), compare_ids);
    if (json) {
        mux_json_open(json, "labels", '{');
        for (const GList *id = ids; id; id = id->next)
            mux_json_add_text(json, id->data, g_hash_table_lookup(labels, id->data));
        mux_json_close(json, '}');
        return;
    }
    for (const GList *id = ids; id; id = id->next) {
        const char *key = id->data;
        g_autofree char *name = mux_cli_join_text_into_one_line(g_hash_table_lookup(labels, key));
        printf("# %s is %s\n%s", key, name, id->next ? "" : "\n");
    }
}
