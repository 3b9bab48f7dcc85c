#include "log/filter.h"

struct MuxLogMatcher {
    MuxLogFilter filter;
    GPtrArray *phrases; /* case-folded */
};

MuxLogMatcher *mux_log_matcher_new(const MuxLogFilter *filter)
{
    g_return_val_if_fail(filter, NULL);
    MuxLogMatcher *matcher = g_new0(MuxLogMatcher, 1);
    matcher->filter = *filter;
    matcher->filter.text = NULL;
    matcher->phrases = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *folded = g_utf8_casefold(filter->text ? filter->text : "", -1);
    for (const char *at = folded; *at;) {
        const bool quoted = *at == '"';
        at += quoted;
        const size_t length = strcspn(at, quoted ? "\"" : " \t");
        if (length)
            g_ptr_array_add(matcher->phrases, g_strndup(at, length));
        at += length + (at[length] != '\0');
    }
    return matcher;
}

void mux_log_matcher_free(MuxLogMatcher *matcher)
{
    if (!matcher)
        return;
    g_ptr_array_unref(matcher->phrases);
    g_free(matcher);
}

static bool any_message_matches_filter(const MuxLogFilter *filter, const MuxEntry *entry)
{
    const MuxTxn *txn = entry->txn;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        const MuxEntry single = mux_entry_get_view_for_address(entry, message->address);
        const bool is_known = mux_entry_chip_answers_at(&single, message->address);
        const MuxPath path = { .via = single.via,
                               .address = is_known ? single.address : message->address };
        if (message->headless || (filter->by_path && !mux_path_equal(&filter->path, &path)))
            continue;
        const bool reads = message->read || (i + 1 < txn->n_messages && message[1].read &&
                                             message[1].address == message->address);
        if (filter->direction != (reads ? MUX_DIRECTION_WRITES : MUX_DIRECTION_READS))
            return true;
    }
    return false;
}

bool mux_log_matcher_accepts(const MuxLogMatcher *matcher, MuxLog *log, uint64_t row,
                             const MuxRowInfo *info)
{
    static const MuxRowFlags hidden[] = {
        [MUX_POLLS_CHANGES] = MUX_ROW_QUIET, [MUX_POLLS_ALL] = 0, [MUX_POLLS_NONE] = MUX_ROW_POLL
    };
    g_return_val_if_fail(matcher && info, false);
    const MuxLogFilter *filter = &matcher->filter;
    const bool is_urgent = info->flags & (MUX_ROW_ERROR | MUX_ROW_ALARM);
    if (filter->errors_only && !(info->flags & MUX_ROW_PROBLEM))
        return false;
    if (info->flags & hidden[filter->polls] && !is_urgent && !filter->errors_only)
        return false;
    for (guint i = 0; i < matcher->phrases->len; i++)
        if (!mux_row_text_contains_phrase(info->words, matcher->phrases->pdata[i]))
            return false;
    if (info->flags & MUX_ROW_NOTE)
        return true;
    return (!filter->by_path && filter->direction == MUX_DIRECTION_ANY) ||
           any_message_matches_filter(filter, mux_log_peek_without_state(log, row));
}
