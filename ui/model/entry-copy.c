#include "model/entry-copy.h"

typedef struct {
    MuxEntry entry;
    MuxTxn *txn;
    MuxState *before;
    char *note, *device, *title, *author;
} Copy;

MuxEntry *mux_entry_copy(const MuxEntry *entry)
{
    g_return_val_if_fail(entry, NULL);
    Copy *copy = g_new(Copy, 1);
    copy->entry = *entry;
    copy->entry.txn = copy->txn = entry->txn ? mux_txn_copy(entry->txn) : NULL;
    copy->entry.before = copy->before = entry->before ? mux_state_copy(entry->before) : NULL;
    copy->entry.note = copy->note = g_strdup(entry->note);
    copy->entry.device = copy->device = g_strdup(entry->device);
    copy->entry.title = copy->title = g_strdup(entry->title);
    copy->entry.author = copy->author = g_strdup(entry->author);
    if (entry->labels)
        g_hash_table_ref(entry->labels);
    if (entry->others)
        g_ptr_array_ref(entry->others);
    return &copy->entry;
}

void mux_entry_free(void *entry)
{
    g_autofree Copy *copy = entry;
    g_clear_pointer(&copy->txn, mux_txn_free);
    mux_state_free(copy->before);
    g_free(copy->note);
    g_free(copy->device);
    g_free(copy->title);
    g_free(copy->author);
    g_clear_pointer(&copy->entry.labels, g_hash_table_unref);
    g_clear_pointer(&copy->entry.others, g_ptr_array_unref);
}
