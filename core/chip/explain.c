#include "chip/explain.h"

#include "chip/memory-traffic.h"
#include "chip/observer.h"
#include "chip/route.h"
#include "chip/safety.h"
#include "chip/state-private.h"

#include <inttypes.h>

#include <string.h>

/* What a transaction did to one register. */
typedef struct {
    size_t index;
    bool read, certain;
} TouchedRegister;

typedef struct {
    const MuxChip *chip;
    /* the state that the chip would have if it had acknowledged every written byte */
    MuxState *tried;
    GArray *touches;
    /* how many items of `touches` have been checked for a prohibited state so far */
    size_t n_checked;
    char *prohibited;
    const MuxAction *action;
    bool wrote, committed, has_other_bytes, unconfirmed;
    int64_t pointer, page;
} TxnEffects;

static void on_register_stored(size_t index, uint32_t value, bool certain, void *data)
{
    TxnEffects *effects = data;
    mux_state_set_register(effects->tried, index, value, MUX_SOURCE_SENT);
    g_array_append_vals(effects->touches,
                        &(TouchedRegister){ .index = index, .read = false, .certain = certain }, 1);
}

static void on_trigger_fired(const MuxTrigger *trigger, void *data)
{
    TxnEffects *effects = data;
    effects->committed = effects->committed || trigger->commit;
    if (trigger->action)
        effects->action = trigger->action;
}

/* Called after each register access, to check whether the chip is now in a prohibited state.
 * Checking earlier would be wrong, because a commit changes several registers at the same
 * moment. */
static void on_register_access(const MuxAccess *access, const MuxState *state, void *data)
{
    TxnEffects *effects = data;
    for (; effects->n_checked < effects->touches->len; effects->n_checked++) {
        const TouchedRegister *touch =
            &g_array_index(effects->touches, TouchedRegister, effects->n_checked);
        if (!touch->read && !effects->prohibited &&
            !effects->chip->registers[touch->index].needs_commit)
            effects->prohibited = mux_safety_explain_prohibited_register(
                effects->tried, mux_chip_map_live_to_written_register(effects->chip, touch->index),
                true);
    }
    if (access->kind == MUX_ACCESS_WRITE && !access->certain)
        effects->unconfirmed = true;
    if (access->kind == MUX_ACCESS_WRITE)
        effects->wrote = true;
    else if (access->kind == MUX_ACCESS_POINTER)
        effects->pointer = access->value;
    else if (access->kind == MUX_ACCESS_PAGE)
        effects->page = access->value;
    else if (access->kind == MUX_ACCESS_OTHER)
        effects->has_other_bytes = true;
    else if (access->certain)
        g_array_append_vals(
            effects->touches,
            &(TouchedRegister){ .index = access->index, .read = true, .certain = true }, 1);
}

static void free_effects_members(TxnEffects *effects)
{
    mux_state_free(effects->tried);
    g_array_unref(effects->touches);
    g_free(effects->prohibited);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TxnEffects, free_effects_members)

/* Fills in `effects`, and updates `state` to the state after the transaction. */
static void collect_effects_of_txn(TxnEffects *effects, MuxState *state, uint8_t address,
                                   const MuxTxn *txn, bool as_sent)
{
    *effects = (TxnEffects){ .chip = state->chip,
                             .tried = mux_state_copy(state),
                             .touches = g_array_new(FALSE, FALSE, sizeof(TouchedRegister)),
                             .pointer = -1,
                             .page = -1 };
    mux_observer_run(&(MuxObserver){ .state = state,
                                     .as_sent = as_sent,
                                     .accessed = on_register_access,
                                     .stored = on_register_stored,
                                     .fired = on_trigger_fired,
                                     .data = effects },
                     address, txn);
}

typedef struct {
    GString *out;
    size_t start;
    GHashTable *labels;
} Explanation;

static void append_phrase(Explanation *words, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void append_phrase(Explanation *words, const char *format, ...)
{
    if (words->out->len > words->start)
        g_string_append(words->out, "; ");
    va_list args;
    va_start(args, format);
    g_string_append_vprintf(words->out, format, args);
    va_end(args);
}

static const char *get_label(GHashTable *labels, const char *id, const char *fallback)
{
    const char *label = labels ? g_hash_table_lookup(labels, id) : NULL;
    return label && *label ? label : fallback;
}

/* A status field's label may start with the name of an input or an output, as "Video 1 plug" does.
 * This describes that first part. */
typedef struct {
    size_t length;
    const char *users_name; /* or NULL */
} LabelPrefix;

static void update_longest_matching_label(LabelPrefix *best, const MuxField *status,
                                          const char *label, const char *users_name)
{
    const size_t length = strlen(label);
    const bool starts_label =
        g_str_has_prefix(status->label, label) && status->label[length] == ' ';
    if (starts_label && length > best->length)
        *best = (LabelPrefix){ .length = length, .users_name = users_name };
}

/* Returns the status field's label, with the user's names in it. For example, "Video 1 plug"
 * becomes "Blu-ray plug" if the user calls that input "Blu-ray". */
static const char *name_status_field(const MuxField *field, GHashTable *labels)
{
    const MuxChip *chip = field->chip;
    LabelPrefix subject = { 0 };
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *route = &chip->fields[i];
        if (route->block)
            update_longest_matching_label(&subject, field, route->label,
                                          get_label(labels, route->id, NULL));
    }
    for (size_t i = 0; i < chip->n_blocks; i++) {
        for (size_t k = 0; k < chip->blocks[i].n_inputs; k++) {
            const MuxInput *input = &chip->blocks[i].inputs[k];
            update_longest_matching_label(&subject, field, input->label,
                                          get_label(labels, input->id, NULL));
        }
    }
    if (!subject.users_name)
        return field->label;
    g_autofree char *name = g_strconcat(subject.users_name, field->label + subject.length, NULL);
    return g_intern_string(name);
}

const char *mux_get_field_label(const MuxField *field, GHashTable *labels)
{
    g_return_val_if_fail(field, NULL);
    if (field->is_status && labels && g_hash_table_size(labels))
        return name_status_field(field, labels);
    return get_label(field->block ? labels : NULL, field->id, field->label);
}

void mux_get_value_label(const MuxField *field, const MuxValue *value, GHashTable *labels,
                         GString *out)
{
    g_return_if_fail(field && value && out);
    const size_t start = out->len;
    if (field->is_set) {
        for (size_t i = 0; i < field->n_crosspoints; i++) {
            const MuxInput *input = field->crosspoints[i].input;
            if (value->code >> i & 1)
                g_string_append_printf(out, "%s%s", out->len > start ? ", " : "",
                                       get_label(labels, input->id, input->label));
        }
    }
    if (out->len == start)
        g_string_append(out, get_label(value->input ? labels : NULL, value->id, value->label));
}

static void append_value(Explanation *words, const MuxField *field, const MuxState *state)
{
    const MuxValue *value = mux_state_get_value_even_if_unknown(state, field);
    if (value)
        mux_get_value_label(field, value, words->labels, words->out);
    else
        g_string_append_printf(words->out, "%s code %u",
                               field->is_status ? "unlisted" : "prohibited",
                               mux_state_get_code(state, field));
}

static bool has_changed(const MuxField *field, const MuxState *before, const MuxState *after)
{
    const MuxValue *value = mux_state_get_value_even_if_unknown(after, field);
    return value ? value != mux_state_get_value_even_if_unknown(before, field)
                 : mux_state_get_code(after, field) != mux_state_get_code(before, field);
}

/* Describes an any-of-N route of which only some inputs are known, as in "A joined, B open".
 * Returns whether there is anything to describe. If `words` is NULL, nothing is appended. */
static bool append_crosspoints(Explanation *words, const MuxField *field, const MuxState *before,
                               const MuxState *after)
{
    bool any = false;
    if (!field->is_set)
        return any;
    for (size_t i = 0; i < field->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &field->crosspoints[i];
        const MuxAnswer made = mux_crosspoint_is_on(crosspoint, after);
        if (made == MUX_MAYBE || made == mux_crosspoint_is_on(crosspoint, before))
            continue;
        if (words)
            g_string_append_printf(
                words->out, "%s%s %s", any ? ", " : "",
                get_label(words->labels, crosspoint->input->id, crosspoint->input->label),
                made == MUX_YES ? "joined" : "open");
        any = true;
    }
    return any;
}

/* A field that a transaction has written or read. */
typedef struct {
    const MuxField *field;
    bool staged, certain;
} TouchedField;

static int compare_touched_fields(const void *a, const void *b)
{
    const TouchedField *x = a, *y = b;
    return x->field != y->field ? (x->field > y->field ? 1 : -1) : x->staged - y->staged;
}

/* An array of TouchedField, each field once and in the description's order. Unref it. */
static GArray *list_touched_fields(const TxnEffects *effects, bool read, bool status)
{
    const MuxChip *chip = effects->chip;
    GArray *list = g_array_new(FALSE, FALSE, sizeof(TouchedField));
    for (size_t i = 0; i < effects->touches->len; i++) {
        const TouchedRegister *touch = &g_array_index(effects->touches, TouchedRegister, i);
        const MuxRegister *reg =
            &chip->registers[status ? touch->index
                                    : mux_chip_map_live_to_written_register(chip, touch->index)];
        if (touch->read == read) {
            for (size_t k = 0; k < reg->n_fields; k++) {
                const TouchedField mention = {
                    .field = reg->fields[k],
                    .staged = chip->registers[touch->index].needs_commit && !status,
                    .certain = touch->certain
                };
                if (mention.field->is_status == status)
                    g_array_append_val(list, mention);
            }
        }
    }
    g_array_sort(list, compare_touched_fields);
    unsigned kept = 0;
    for (size_t i = 0; i < list->len; i++) {
        const TouchedField mention = g_array_index(list, TouchedField, i);
        TouchedField *last = kept ? &g_array_index(list, TouchedField, kept - 1) : NULL;
        if (last && last->field == mention.field)
            last->certain = last->certain && mention.certain;
        else
            g_array_index(list, TouchedField, kept++) = mention;
    }
    return g_array_set_size(list, kept);
}

/* Returns a copy of the state, in which the fields in `mentions` have their written but uncommitted
 * values. Free it. */
static MuxState *copy_with_uncommitted_values(const MuxState *state, const GArray *mentions)
{
    MuxState *shown = mux_state_copy(state);
    for (size_t i = 0; i < mentions->len; i++)
        if (g_array_index(mentions, TouchedField, i).staged)
            mux_state_commit_field(shown, g_array_index(mentions, TouchedField, i).field);
    return shown;
}

/* How a field's new value compares with its earlier value. */
typedef enum {
    CHANGED, /* the field changed, and its earlier value can be shown */
    /* the new value differs from an old value that was only assumed */
    NOT_GUESSED,
    NEWLY_KNOWN,
    AS_GUESSED,
    UNCHANGED,
    UNKNOWN,
} Comparison;

/* Classifies how the field's value differs between `before` and `after`. If the old value is less
 * certain than `trusted`, it counts as a guess. */
static Comparison compare_field(const MuxField *field, const MuxState *before,
                                const MuxState *after, MuxSource trusted)
{
    const MuxSource source = mux_state_get_source(before, field);
    if (mux_state_get_source(after, field) == MUX_SOURCE_UNKNOWN)
        return append_crosspoints(NULL, field, before, after) ? NEWLY_KNOWN : UNKNOWN;
    if (has_changed(field, before, after))
        return source >= trusted ? CHANGED : NOT_GUESSED;
    return source >= trusted ? UNCHANGED : source == MUX_SOURCE_UNKNOWN ? NEWLY_KNOWN : AS_GUESSED;
}

/* Appends a text for each field whose kind of change (a Comparison) is in the range from `first` to
 * `last`. */
static void append_field_values_to_text(Explanation *words, const GArray *mentions,
                                        const MuxState *before, const MuxState *after,
                                        MuxSource trusted, Comparison first, Comparison last)
{
    for (size_t i = 0; i < mentions->len; i++) {
        const TouchedField *mention = &g_array_index(mentions, TouchedField, i);
        const Comparison comparison = compare_field(mention->field, before, after, trusted);
        if (comparison < first || comparison > last)
            continue;
        append_phrase(words, "%s: ", mux_get_field_label(mention->field, words->labels));
        if (comparison == CHANGED) {
            append_value(words, mention->field, before);
            g_string_append(words->out, " → ");
        }
        if (comparison == UNKNOWN)
            g_string_append(words->out, "a part of it");
        else if (mux_state_get_source(after, mention->field) == MUX_SOURCE_UNKNOWN)
            append_crosspoints(words, mention->field, before, after);
        else
            append_value(words, mention->field, after);
        g_string_append(words->out, mention->staged ? " (staged)" : "");
        g_string_append(words->out, mention->certain ? "" : " (unconfirmed)");
    }
}

static void describe_writes(Explanation *words, const TxnEffects *effects, const MuxState *before)
{
    const char *doubt = effects->unconfirmed ? " (unconfirmed)" : "";
    if (effects->action) {
        append_phrase(words, "Action: %s%s", effects->action->label, doubt);
        if (effects->action->resets)
            return;
    }
    g_autoptr(GArray) mentions = list_touched_fields(effects, false, false);
    g_autoptr(MuxState) after = copy_with_uncommitted_values(effects->tried, mentions);
    if (effects->committed)
        append_phrase(words, "Commit%s", doubt);
    const size_t length = words->out->len;
    /* List the fields that really changed first. Otherwise they would be hard to find among the
     * many fields whose value has only just become known. */
    append_field_values_to_text(words, mentions, before, after, MUX_SOURCE_REMEMBERED, CHANGED,
                                NOT_GUESSED);
    append_field_values_to_text(words, mentions, before, after, MUX_SOURCE_REMEMBERED, NEWLY_KNOWN,
                                NEWLY_KNOWN);
    if (words->out->len == length)
        append_field_values_to_text(words, mentions, before, after, MUX_SOURCE_REMEMBERED,
                                    AS_GUESSED, AS_GUESSED);
    if (effects->action || effects->committed)
        return;
    if (words->out->len == length)
        append_field_values_to_text(words, mentions, before, after, MUX_SOURCE_REMEMBERED, UNKNOWN,
                                    UNKNOWN);
    if (words->out->len == length)
        append_phrase(words, "No field changes");
}

/* Describes the control fields that were read. If a value differs from what was only assumed, the
 * text does not call that a change, because the chip never had the assumed value. */
static MuxExplainFlags describe_reads(Explanation *words, const TxnEffects *effects,
                                      const MuxState *before, const MuxState *after)
{
    g_autoptr(GArray) mentions = list_touched_fields(effects, true, false);
    if (!mentions->len)
        return 0;
    g_autoptr(MuxState) old = copy_with_uncommitted_values(before, mentions);
    g_autoptr(MuxState) new = copy_with_uncommitted_values(after, mentions);
    MuxExplainFlags flags = 0;
    for (size_t i = 0; i < mentions->len; i++) {
        const Comparison comparison = compare_field(g_array_index(mentions, TouchedField, i).field,
                                                    old, new, MUX_SOURCE_SENT);
        if (comparison < UNCHANGED)
            flags |= comparison == CHANGED ? MUX_EXPLAIN_DIFFERED : MUX_EXPLAIN_LEARNT;
    }
    if (words->out) {
        append_phrase(words, "Read: ");
        Explanation list = { .out = words->out, .start = words->out->len, .labels = words->labels };
        append_field_values_to_text(&list, mentions, old, new, MUX_SOURCE_SENT, CHANGED, CHANGED);
        append_field_values_to_text(&list, mentions, old, new, MUX_SOURCE_SENT, NOT_GUESSED,
                                    UNCHANGED);
        if (words->out->len == list.start)
            g_string_append(words->out, "a part of a field");
    }
    return flags;
}

/* Describes the bits of status bytes that no field explains. */
static void describe_status_bytes(Explanation *words, const TouchedRegister *touch,
                                  const MuxState *before, const MuxState *after)
{
    const MuxChip *chip = before->chip;
    const MuxRegister *reg = &chip->registers[touch->index];
    uint32_t explained = 0;
    for (size_t i = 0; i < reg->n_fields; i++)
        explained |= mux_field_get_mask(reg->fields[i], touch->index);
    const MuxRegisterCell old = mux_state_get_cell(before, touch->index);
    const uint32_t value = mux_state_get_register(after, touch->index);
    for (size_t n = 0; n < chip->n_status_bytes; n++) {
        if (chip->status_registers[n] != touch->index)
            continue;
        if (!old.has_status && !explained)
            append_phrase(words, "byte %zu: %02x", n, value);
        else if (old.has_status && (old.value ^ value) & ~explained)
            append_phrase(words, "byte %zu: %02x → %02x", n, old.value, value);
    }
}

static bool is_alarm(const MuxField *field, const MuxState *state)
{
    const MuxValue *value = mux_state_get_value(state, field);
    return value && value->alarm && mux_state_status_is_valid(state, field);
}

/* Whether the field is a flag that was raised, and that this read has cleared. Such a flag always
 * shows a new event, even if the previous read gave the same value. */
static bool is_cleared_by_read(const MuxField *field, const MuxState *state)
{
    if (!field->latched || !field->placed ||
        !state->chip->registers[field->bits[0].index].clears_on_read)
        return false;
    const uint32_t power_on_code = field->normal ? field->normal->code : 0;
    return mux_state_get_source(state, field) == MUX_SOURCE_READ &&
           mux_state_get_code(state, field) != power_on_code;
}

/* Describes the flags that the read cleared, and removes them from `mentions`. */
static MuxExplainFlags describe_raised_flags(Explanation *words, GArray *mentions,
                                             const MuxState *after)
{
    MuxExplainFlags flags = 0;
    for (guint i = 0; i < mentions->len;) {
        const MuxField *field = g_array_index(mentions, TouchedField, i).field;
        flags |= is_alarm(field, after) ? MUX_EXPLAIN_ALARM : 0;
        if (!is_cleared_by_read(field, after)) {
            i++;
            continue;
        }
        flags |= MUX_EXPLAIN_CLEARED;
        g_array_remove_index(mentions, i);
        if (words->out) {
            append_phrase(words, "%s: ", mux_get_field_label(field, words->labels));
            append_value(words, field, after);
            g_string_append(words->out, " (cleared by this read)");
        }
    }
    return flags;
}

static void describe_unchanged_alarms(Explanation *words, const GArray *mentions,
                                      const MuxState *before, const MuxState *after)
{
    for (guint i = 0; i < mentions->len; i++) {
        const MuxField *field = g_array_index(mentions, TouchedField, i).field;
        if (is_alarm(field, after) &&
            compare_field(field, before, after, MUX_SOURCE_READ) == UNCHANGED) {
            append_phrase(words, "%s: still ", mux_get_field_label(field, words->labels));
            append_value(words, field, after);
        }
    }
}

/* Whether the status bits of the register were not known before, or have changed. */
static bool is_status_new(size_t index, uint32_t status_bits, const MuxState *before,
                          const MuxState *after)
{
    const MuxRegisterCell old = mux_state_get_cell(before, index);
    return !old.has_status || (old.value ^ mux_state_get_register(after, index)) & status_bits;
}

static MuxExplainFlags describe_status(Explanation *words, const TxnEffects *effects,
                                       const MuxState *before, const MuxState *after)
{
    bool any = false, learnt = false;
    for (size_t i = 0; i < effects->touches->len; i++) {
        const TouchedRegister *touch = &g_array_index(effects->touches, TouchedRegister, i);
        const uint32_t bits = touch->read ? effects->chip->registers[touch->index].status_bits : 0;
        if (!bits)
            continue;
        any = true;
        learnt |= is_status_new(touch->index, bits, before, after);
    }
    if (!any)
        return 0;
    g_autoptr(GArray) mentions = list_touched_fields(effects, true, true);
    if (words->out)
        append_phrase(words, "Status: ");
    Explanation list = { .out = words->out,
                         .start = words->out ? words->out->len : 0,
                         .labels = words->labels };
    const MuxExplainFlags flags = describe_raised_flags(&list, mentions, after);
    if (words->out) {
        append_field_values_to_text(&list, mentions, before, after, MUX_SOURCE_READ, CHANGED,
                                    NEWLY_KNOWN);
        describe_unchanged_alarms(&list, mentions, before, after);
        for (size_t i = 0; i < effects->touches->len; i++)
            if (g_array_index(effects->touches, TouchedRegister, i).read)
                describe_status_bytes(&list, &g_array_index(effects->touches, TouchedRegister, i),
                                      before, after);
        if (words->out->len == list.start)
            g_string_append(words->out, learnt ? "read" : "no change");
    }
    return flags | (learnt ? MUX_EXPLAIN_LEARNT : 0);
}

typedef struct {
    size_t message, offset;
    char *name; /* the name of the register that the searched byte belongs to */
} ByteSearch;

static void find_register_name_of_byte(const MuxAccess *access, const MuxState *state, void *data)
{
    ByteSearch *search = data;
    const bool holds_byte = access->message == search->message &&
                            search->offset >= access->offset &&
                            search->offset < access->offset + access->length;
    if (!search->name && access->kind == MUX_ACCESS_WRITE && holds_byte)
        search->name = mux_chip_format_register_name(state->chip, access->index);
}

char *mux_explain_name_byte(const MuxState *before, const MuxTxn *txn, size_t message,
                            size_t offset)
{
    g_return_val_if_fail(txn && message < txn->n_messages, NULL);
    ByteSearch search = { .message = message, .offset = offset };
    if (before) {
        g_autoptr(MuxState) state = mux_state_copy(before);
        mux_observe_assuming_all_acks(state, txn->messages[message].address, txn,
                                      find_register_name_of_byte, &search);
    }
    return search.name ? search.name : g_strdup_printf("byte %zu", offset + 1);
}

static void describe_nacks(Explanation *words, const MuxState *before, const MuxTxn *txn,
                           uint8_t address)
{
    const size_t length = words->out->len;
    for (size_t m = 0; m < txn->n_messages; m++) {
        if (words->out->len != length)
            break;
        const MuxMessage *message = &txn->messages[m];
        if (message->headless || message->address != address)
            continue;
        const uint8_t *refused = memchr(message->acks, MUX_ACK_NO, message->length);
        if (message->address_ack == MUX_ACK_NO) {
            append_phrase(words, "No answer");
        } else if (refused && !message->read) {
            g_autofree char *name =
                mux_explain_name_byte(before, txn, m, (size_t)(refused - message->acks));
            append_phrase(words, "%c%s refused", g_ascii_toupper(name[0]), name + 1);
        }
    }
}

static void describe_non_register_bytes(Explanation *words, const TxnEffects *effects,
                                        const MuxState *after)
{
    if (effects->page >= 0)
        append_phrase(words, "Page %" PRId64, effects->page);
    if (effects->has_other_bytes && effects->chip->has_pages && after->head.page < 0)
        append_phrase(words, "Bytes on a page that is not known");
    else if (effects->has_other_bytes)
        append_phrase(words, "Bytes that the description does not cover");
    if (words->out->len > words->start)
        return;
    if (effects->pointer >= 0)
        append_phrase(words, "Selects %s 0x%02" PRIx64, effects->chip->register_noun,
                      effects->pointer);
    else
        append_phrase(words, "Answers");
}

/* Describes the status and the settings that were read. The settings come first, unless the status
 * has an alarm or a cleared flag. */
static MuxExplainFlags describe_everything_read(Explanation *words, const TxnEffects *effects,
                                                const MuxState *before, const MuxState *after)
{
    GString *out = words->out;
    const size_t start = out ? out->len : 0;
    MuxExplainFlags flags = describe_status(words, effects, before, after);
    const bool is_status_first = flags & (MUX_EXPLAIN_ALARM | MUX_EXPLAIN_CLEARED);
    const size_t status_end = out ? out->len : 0;
    flags |= describe_reads(words, effects, before, after);
    const bool said_both = out && status_end > start && out->len > status_end;
    if (said_both && !is_status_first) {
        g_string_truncate(out, start);
        describe_reads(words, effects, before, after);
        describe_status(words, effects, before, after);
    }
    return flags;
}

static MuxExplainFlags explain_txn_to_register_chip(const MuxState *before, uint8_t address,
                                                    const MuxTxn *txn, GHashTable *labels,
                                                    GString *out)
{
    g_autoptr(MuxState) after = mux_state_copy(before);
    g_auto(TxnEffects) effects;
    collect_effects_of_txn(&effects, after, address, txn, false);

    Explanation words = { .out = out, .start = out ? out->len : 0, .labels = labels };
    if (out && effects.prohibited)
        append_phrase(&words, "PROHIBITED: %s", effects.prohibited);
    if (out)
        describe_nacks(&words, before, txn, address);
    if (out && effects.wrote)
        describe_writes(&words, &effects, before);
    const MuxExplainFlags flags = describe_everything_read(&words, &effects, before, after);
    if (out && txn->outcome == MUX_OUTCOME_DONE)
        describe_non_register_bytes(&words, &effects, after);
    return flags | (effects.prohibited ? MUX_EXPLAIN_PROHIBITED : 0) |
           (effects.wrote ? MUX_EXPLAIN_WROTE : 0);
}

MuxExplainFlags mux_explain_txn(const MuxState *before, uint8_t address, const MuxTxn *txn,
                                GHashTable *labels, GString *out)
{
    g_return_val_if_fail(before && txn, 0);
    if (txn->outcome == MUX_OUTCOME_DOUBTFUL)
        return 0;
    if (!before->chip->memory)
        return explain_txn_to_register_chip(before, address, txn, labels, out);
    return (mux_memory_explain_txn(before, address, txn, out) ? MUX_EXPLAIN_WROTE : 0) |
           (mux_memory_is_busy_nack(before, address, txn) ? MUX_EXPLAIN_WAITING : 0);
}

uint32_t mux_explain_get_wait_us_after_txn(const MuxState *before, uint8_t address,
                                           const MuxTxn *txn)
{
    g_return_val_if_fail(before && txn, 0);
    const MuxMemory *memory = before->chip->memory;
    if (memory)
        return mux_memory_explain_txn(before, address, txn, NULL) ? memory->write_us : 0;
    g_autoptr(MuxState) after = mux_state_copy(before);
    g_auto(TxnEffects) effects;
    collect_effects_of_txn(&effects, after, address, txn, true);
    return effects.action ? effects.action->wait_us : 0;
}

char *mux_explain_prohibited(const MuxState *before, uint8_t address, const MuxTxn *txn)
{
    g_return_val_if_fail(before && txn, NULL);
    g_autoptr(MuxState) after = mux_state_copy(before);
    g_auto(TxnEffects) effects;
    collect_effects_of_txn(&effects, after, address, txn, true);
    return g_steal_pointer(&effects.prohibited);
}
