#include "log/summary.h"

#include "log/format.h"

/* The greatest length of a summary's text. It is more than a screen can show. */
#define MAX_MEANING 600
/* The text that mux_explain_txn gives for a write that changes nothing. A summary leaves it out if
 * other writes change something. */
#define NO_CHANGE "No field changes"

typedef enum { RANK_WAITING, RANK_OTHER, RANK_SELECT, RANK_NEWS, RANK_ERROR } Rank;

static uint64_t row_at(const GArray *rows, guint index)
{
    return g_array_index(rows, uint64_t, index);
}

static MuxPath get_path(const MuxEntry *entry)
{
    const bool has_message = entry->txn && entry->txn->n_messages;
    return (MuxPath){ .via = entry->via,
                      .address = entry->chip || !has_message ? entry->address
                                                             : entry->txn->messages[0].address };
}

static bool ends_with_read(const MuxTxn *txn)
{
    return txn->n_messages && txn->messages[txn->n_messages - 1].read;
}

/* Returns the index of `path` in `paths`, or the length of `paths` if it is not there. */
static guint find_path(const GArray *paths, const MuxPath *path)
{
    guint i = 0;
    while (i < paths->len && !mux_path_equal(&g_array_index(paths, MuxPath, i), path))
        i++;
    return i;
}

static void add_path(GArray *paths, MuxPath path)
{
    if (find_path(paths, &path) == paths->len)
        g_array_append_val(paths, path);
}

/* Returns the paths (a list of MuxPath) of the bus switches that lead to the devices in `rows`. */
static GArray *list_bus_switches_used_by_rows(MuxLog *log, const GArray *rows)
{
    GArray *switches = g_array_new(FALSE, FALSE, sizeof(MuxPath));
    for (guint i = 0; i < rows->len; i++) {
        const MuxEntry *entry = mux_log_peek_without_state(log, row_at(rows, i));
        for (size_t level = 0; level < entry->via.depth; level++)
            add_path(switches, mux_segment_get_switch(&entry->via, level));
    }
    return switches;
}

static Rank rate_row_importance(MuxLog *log, uint64_t row, const GArray *switches)
{
    const MuxRowFlags flags = mux_log_get_info(log, row).flags;
    const MuxPath path = get_path(mux_log_peek_without_state(log, row));
    if (flags & MUX_ROW_ERROR)
        return RANK_ERROR;
    if (flags & MUX_ROW_PIN)
        return RANK_NEWS;
    if (mux_row_only_waited_for_busy_memory(flags))
        return RANK_WAITING;
    if (find_path(switches, &path) < switches->len)
        return RANK_SELECT;
    return flags & (MUX_ROW_WROTE | MUX_ROW_DIFFERED | MUX_ROW_ALARM) ? RANK_NEWS : RANK_OTHER;
}

/* What the rows of a group did. */
typedef struct {
    MuxRowFlags flags; /* the flags of all rows, combined */
    /* true if the rows wrote to a chip; writes that only select its channel do not count */
    bool wrote;
    bool drove_pin;
    bool differs; /* true if a read returned an unexpected value */
} GroupEffects;

/* Adds what one row did to `effects`, the summary of its group. `unread` lists the paths of the
 * chips that the group has written but not yet read back. */
static void add_row_to_group_effects(GroupEffects *effects, const MuxEntry *entry,
                                     MuxRowFlags flags, GArray *unread)
{
    const MuxPath path = get_path(entry);
    const guint index = find_path(unread, &path);
    const bool is_command = entry->kind == MUX_ENTRY_COMMAND;
    if (flags & MUX_ROW_WROTE) {
        /* Every change reads the chip before it writes. An unexpected value in that early read is
         * not a failure of the change, so the flag is cleared at the first write. */
        if (!effects->wrote)
            effects->differs = false;
        effects->wrote = true;
        add_path(unread, path);
    } else if (is_command && index < unread->len && ends_with_read(entry->txn)) {
        g_array_remove_index_fast(unread, index);
    }
    effects->differs |= is_command && flags & MUX_ROW_DIFFERED;
}

static const char *get_outcome_label(const GroupEffects *effects, bool is_all_read_back)
{
    if (effects->flags & MUX_ROW_ERROR)
        return effects->flags & MUX_ROW_PROHIBITED ? "Prohibited" : "Failed";
    if (effects->differs)
        return "Differs";
    if (effects->flags & MUX_ROW_ALARM)
        return "Alarm";
    if (!effects->wrote)
        return effects->drove_pin ? "Sent" : "";
    return is_all_read_back ? "Read back" : "Sent";
}

static const char *find_outcome_label_of_rows(MuxLog *log, const GArray *rows,
                                              const GArray *switches)
{
    g_autoptr(GArray) unread = g_array_new(FALSE, FALSE, sizeof(MuxPath));
    GroupEffects effects = { 0 };
    for (guint i = 0; i < rows->len; i++) {
        const MuxRowFlags flags = mux_log_get_info(log, row_at(rows, i)).flags;
        const MuxEntry *entry = mux_log_peek_without_state(log, row_at(rows, i));
        const MuxPath path = get_path(entry);
        effects.flags |= flags;
        effects.drove_pin |= flags & MUX_ROW_PIN && entry->pin.source == MUX_SOURCE_SENT;
        effects.differs |= entry->kind == MUX_ENTRY_POLL && flags & MUX_ROW_DIFFERED;
        const bool is_from_user = entry->kind == MUX_ENTRY_COMMAND || entry->kind == MUX_ENTRY_RAW;
        const bool is_to_switch = find_path(switches, &path) < switches->len;
        if (entry->txn && is_from_user && !is_to_switch)
            add_row_to_group_effects(&effects, entry, flags, unread);
    }
    return get_outcome_label(&effects, unread->len == 0);
}

static void describe_scan(MuxLog *log, const GArray *rows, GString *out)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(MuxPath));
    for (guint i = 0; i < rows->len; i++) {
        const MuxEntry *entry = mux_log_peek_without_state(log, row_at(rows, i));
        if (entry->kind == MUX_ENTRY_SCAN && entry->txn && entry->txn->outcome == MUX_OUTCOME_DONE)
            add_path(found, get_path(entry));
    }
    g_string_append(out, found->len ? "Scan: " : "Scan: nothing");
    for (guint i = 0; i < found->len; i++) {
        g_autofree char *text = mux_path_format(&g_array_index(found, MuxPath, i));
        g_string_append_printf(out, "%s%s", i ? ", " : "", text);
    }
    g_string_append(out, " answered");
}

static void describe_row(const MuxEntry *entry, GString *out)
{
    const bool is_note = entry->kind == MUX_ENTRY_GAP || entry->kind == MUX_ENTRY_MARKER;
    if (is_note)
        g_string_append(out, entry->kind == MUX_ENTRY_GAP ? "Gap" : "Marker");
    if (is_note && entry->note && *entry->note)
        g_string_append(out, ": ");
    const size_t start = out->len;
    const MuxExplainFlags did = mux_format_meaning_and_get_flags(entry, out);
    /* A change also reads the chip before and after its writes. If such a read found nothing new,
     * do not list its values: they would hide what the change did. */
    if (!did && entry->kind == MUX_ENTRY_COMMAND && entry->chip && !entry->chip->memory &&
        !entry->note && entry->txn && entry->txn->outcome == MUX_OUTCOME_DONE &&
        ends_with_read(entry->txn))
        g_string_append(g_string_truncate(out, start), "Read: nothing differs");
}

static Rank find_highest_importance(MuxLog *log, const GArray *rows, const GArray *switches)
{
    Rank top = RANK_WAITING;
    for (guint i = 0; i < rows->len; i++) {
        const Rank rank = rate_row_importance(log, row_at(rows, i), switches);
        if (rank != RANK_SELECT)
            top = MAX(top, rank);
    }
    return top;
}

static void add_paths_of_entry(GArray *paths, const MuxEntry *entry)
{
    for (size_t k = 0; k < MAX(1, mux_entry_count_chips(entry)); k++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, k);
        add_path(paths, get_path(&single));
    }
}

/* Returns the text for the column Device in the summary line of a group of rows: a device's name,
 * "3 devices" or "Pins". Only the group's most important rows count. `first_chip_row` is the first
 * of them that is about a chip. */
static char *name_devices_of_important_rows(MuxLog *log, const MuxLogSummary *summary,
                                            guint n_paths, uint64_t first_chip_row)
{
    if (n_paths > 1)
        return g_strdup_printf("%u devices", n_paths);
    if (!n_paths && summary->n_main > 1)
        return g_strdup("Pins");
    return mux_format_device(
        mux_log_peek_without_state(log, n_paths ? first_chip_row : summary->main_row));
}

/* Appends the meaning of the group's most important rows, and stores the names of their devices in
 * `summary`. */
static void describe_most_important_rows(MuxLog *log, const GArray *rows, const GArray *switches,
                                         MuxLogSummary *summary, GString *out)
{
    const Rank top = find_highest_importance(log, rows, switches);
    g_autoptr(GArray) paths = g_array_new(FALSE, FALSE, sizeof(MuxPath));
    g_autoptr(GString) words = g_string_new(NULL);
    bool rewrote = false;
    uint64_t first_chip_row = MUX_LOG_NO_ROW;
    for (guint i = 0; i < rows->len; i++) {
        const uint64_t row = row_at(rows, i);
        if (rate_row_importance(log, row, switches) != top)
            continue;
        if (!summary->n_main++)
            summary->main_row = row;
        const MuxEntry *entry = mux_log_peek_without_state(log, row);
        if (entry->kind != MUX_ENTRY_PIN) {
            first_chip_row = MIN(first_chip_row, row);
            add_paths_of_entry(paths, entry);
        }
        if (out->len > MAX_MEANING)
            continue;
        describe_row(mux_log_peek(log, row), g_string_truncate(words, 0));
        if (g_str_equal(words->str, NO_CHANGE))
            rewrote = true;
        else if (words->len && !g_str_has_suffix(out->str, words->str))
            g_string_append_printf(out, "%s%s", out->len ? "; " : "", words->str);
    }
    if (rewrote && !out->len)
        g_string_append(out, NO_CHANGE);
    summary->device = name_devices_of_important_rows(log, summary, paths->len, first_chip_row);
}

static bool has_scan_row(MuxLog *log, const GArray *rows)
{
    for (guint i = 0; i < rows->len; i++)
        if (mux_log_peek_without_state(log, row_at(rows, i))->kind == MUX_ENTRY_SCAN)
            return true;
    return false;
}

MuxLogSummary mux_log_summarize(MuxLog *log, const GArray *rows, bool with_title)
{
    g_return_val_if_fail(MUX_IS_LOG(log) && rows && rows->len, (MuxLogSummary){ 0 });
    const uint64_t first = row_at(rows, 0), last = row_at(rows, rows->len - 1);
    MuxLogSummary summary = { .main_row = first, .result = "Failed", .row_noun = "transaction" };
    GString *meaning = g_string_new(NULL);

    if (first != last && mux_log_get_info(log, last).flags & MUX_ROW_REPEATED) {
        const MuxEntry *entry = mux_log_peek(log, first);
        summary.n_main = 1;
        if (mux_log_get_info(log, first).flags & MUX_ROW_WAITING)
            summary.result = "";
        summary.device = mux_format_device(entry);
        describe_row(entry, meaning);
        g_string_append_printf(meaning, " (%u times", rows->len);
        if (mux_log_has_times(log))
            mux_format_time(mux_log_peek_without_state(log, last)->time_ns,
                            g_string_append(meaning, ", last at "));
        summary.meaning = g_string_free(g_string_append(meaning, ")"), FALSE);
        return summary;
    }

    g_autoptr(GArray) switches = list_bus_switches_used_by_rows(log, rows);
    summary.result = find_outcome_label_of_rows(log, rows, switches);
    for (guint i = 0; i < rows->len; i++) {
        if (mux_log_get_info(log, row_at(rows, i)).flags & MUX_ROW_PIN)
            summary.row_noun = "row";
    }
    const bool has_no_result = !*summary.result;
    if (first != last && has_no_result && has_scan_row(log, rows)) {
        summary.n_main = rows->len;
        summary.device = g_strdup("");
        describe_scan(log, rows, meaning);
    } else {
        describe_most_important_rows(log, rows, switches, &summary, meaning);
        const char *title = mux_log_peek_without_state(log, first)->title;
        if (with_title && title && !strstr(meaning->str, title))
            g_string_prepend(g_string_prepend(meaning, meaning->len ? " · " : ""), title);
    }
    summary.meaning = g_string_free(meaning, FALSE);
    return summary;
}

void mux_log_summary_clear(MuxLogSummary *summary)
{
    g_clear_pointer(&summary->device, g_free);
    g_clear_pointer(&summary->meaning, g_free);
}
