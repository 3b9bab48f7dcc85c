#include "chip/explain.h"

#include "chip/safety.h"

typedef struct {
    const MuxChip *chip;
    MuxState tried; /* as if every written byte had been taken */
    bool unknown[MUX_MAX_REGISTERS];
    bool written[MUX_MAX_REGISTERS], doubted[MUX_MAX_REGISTERS], read[MUX_MAX_REGISTERS];
    bool any_written, any_read, stray;
    uint32_t status_read;
    int pointer;
    char *prohibited;
} Account;

static void on_access(const MuxAccess *access, const MuxState *state, void *data)
{
    Account *account = data;
    const size_t i = access->index;
    if (access->kind == MUX_ACCESS_WRITE) {
        account->tried.bytes[i] = access->byte;
        account->tried.sources[i] = MUX_SOURCE_SENT;
        account->unknown[i] = false;
        account->written[i] = account->any_written = true;
        account->doubted[i] = !access->certain;
        if (!account->prohibited)
            account->prohibited =
                mux_safety_describe(account->chip, account->tried.bytes, account->unknown, i);
    } else if (access->kind == MUX_ACCESS_POINTER) {
        account->pointer = access->byte;
    } else if (access->kind == MUX_ACCESS_OTHER) {
        account->stray = true;
    } else if (access->certain && access->kind == MUX_ACCESS_READ) {
        account->read[i] = account->any_read = true;
    } else if (access->certain) {
        account->status_read |= 1U << i;
    }
}

typedef struct {
    GString *out;
    size_t start;
} Words;

static void say(Words *words, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void say(Words *words, const char *format, ...)
{
    if (words->out->len > words->start)
        g_string_append(words->out, "; ");
    va_list args;
    va_start(args, format);
    g_string_append_vprintf(words->out, format, args);
    va_end(args);
}

static void append_value(GString *out, const MuxField *field, const MuxState *state)
{
    const uint8_t *bytes = field->is_status ? state->status : state->bytes;
    const MuxValue *value = mux_field_decode(field, bytes);
    if (value)
        g_string_append(out, value->label);
    else
        g_string_append_printf(out, "%s code %u", field->is_status ? "unlisted" : "prohibited",
                               mux_field_get_code(field, bytes));
}

static bool is_known(const MuxState *state, const MuxField *field)
{
    return mux_state_get_source(state, field) != MUX_SOURCE_UNKNOWN;
}

static bool has_changed(const MuxField *field, const MuxState *before, const MuxState *after)
{
    const uint8_t *old = field->is_status ? before->status : before->bytes;
    const uint8_t *new = field->is_status ? after->status : after->bytes;
    const MuxValue *value = mux_field_decode(field, new);
    return value ? value != mux_field_decode(field, old)
                 : mux_field_get_code(field, new) != mux_field_get_code(field, old);
}

/* "Label: old → new", or "Label: new" where there is no old value or no change. */
static void say_field(Words *words, const MuxField *field, const MuxState *before,
                      const MuxState *after)
{
    say(words, "%s: ", field->label);
    if (is_known(before, field) && has_changed(field, before, after)) {
        append_value(words->out, field, before);
        g_string_append(words->out, " → ");
    }
    append_value(words->out, field, after);
}

static void say_writes(Words *words, const Account *account, const MuxState *before)
{
    const size_t length = words->out->len;
    /* Changes come first: fields that were merely unknown must not bury them. */
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < account->chip->n_fields; i++) {
            const MuxField *field = &account->chip->fields[i];
            const bool changed = has_changed(field, before, &account->tried);
            if (!mux_field_is_flagged(field, account->written) ||
                !is_known(&account->tried, field) ||
                (pass == 0 ? !changed : changed || is_known(before, field)))
                continue;
            say_field(words, field, before, &account->tried);
            if (mux_field_is_flagged(field, account->doubted))
                g_string_append(words->out, " (unconfirmed)");
        }
    }
    if (words->out->len == length)
        say(words, "No field changes");
}

static void say_reads(Words *words, const Account *account, const MuxState *before,
                      const MuxState *after)
{
    say(words, "Read: ");
    Words list = { words->out, words->out->len };
    /* A guess that the reading corrects was never a value of the chip's. */
    MuxState certain = *before;
    for (size_t i = 0; i < account->chip->n_registers; i++)
        if (certain.sources[i] < MUX_SOURCE_SENT)
            certain.sources[i] = MUX_SOURCE_UNKNOWN;
    for (size_t i = 0; i < account->chip->n_fields; i++) {
        const MuxField *field = &account->chip->fields[i];
        if (mux_field_is_flagged(field, account->read) && is_known(after, field))
            say_field(&list, field, &certain, after);
    }
}

static void say_status(Words *words, const Account *account, const MuxState *before,
                       const MuxState *after)
{
    const MuxChip *chip = account->chip;
    say(words, "Status: ");
    Words list = { words->out, words->out->len };
    uint8_t explained[MUX_MAX_STATUS] = { 0 };
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!is_known(after, field))
            continue;
        mux_field_put_code(field, explained, (uint16_t)((1U << field->width) - 1));
        if (!is_known(before, field) || has_changed(field, before, after))
            say_field(&list, field, before, after);
    }
    for (size_t i = 0; i < chip->n_status_bytes; i++) {
        if (!(account->status_read >> i & 1))
            continue;
        if (!(before->status_read >> i & 1)) {
            if (!explained[i])
                say(&list, "byte %zu: %02x", i, after->status[i]);
        } else if ((before->status[i] ^ after->status[i]) & ~explained[i]) {
            say(&list, "byte %zu: %02x → %02x", i, before->status[i], after->status[i]);
        }
    }
    if (words->out->len == list.start)
        g_string_append(words->out, "no change");
}

static void say_refusals(Words *words, const MuxTxn *txn, uint8_t address)
{
    const size_t length = words->out->len;
    for (size_t m = 0; m < txn->n_messages && words->out->len == length; m++) {
        const MuxMessage *message = &txn->messages[m];
        if (message->headless || message->address != address)
            continue;
        const uint8_t *refused = memchr(message->acks, MUX_ACK_NO, message->length);
        if (message->address_ack == MUX_ACK_NO)
            say(words, "No answer");
        else if (refused && !message->read)
            say(words, "Byte %td refused", refused - message->acks + 1);
    }
}

bool mux_explain(const MuxChip *chip, uint8_t address, const MuxState *before, const MuxTxn *txn,
                 GString *out)
{
    Account account = { .chip = chip, .tried = *before, .pointer = -1 };
    for (size_t i = 0; i < chip->n_registers; i++)
        account.unknown[i] = before->sources[i] == MUX_SOURCE_UNKNOWN;
    MuxState after = *before;
    mux_observe(chip, address, &after, txn, on_access, &account);
    g_autofree char *prohibited = account.prohibited;
    if (!out)
        return prohibited != NULL;

    Words words = { out, out->len };
    if (prohibited)
        say(&words, "PROHIBITED: %s", prohibited);
    say_refusals(&words, txn, address);
    if (account.any_written)
        say_writes(&words, &account, before);
    if (account.any_read)
        say_reads(&words, &account, before, &after);
    if (account.status_read)
        say_status(&words, &account, before, &after);
    if (account.stray && txn->outcome == MUX_OUTCOME_DONE)
        say(&words, "Bytes that the description does not cover");
    if (out->len == words.start && txn->outcome == MUX_OUTCOME_DONE) {
        if (account.pointer >= 0)
            say(&words, "Selects %s 0x%02x", chip->register_noun, (unsigned)account.pointer);
        else
            say(&words, "Answers");
    }
    return prohibited != NULL;
}
