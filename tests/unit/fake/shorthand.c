#include "fake/shorthand.h"

#include "suite.h"

MuxCatalog *the_catalog(void)
{
    static MuxCatalog *catalog;
    if (!catalog)
        catalog = mux_catalog_load();
    return catalog;
}

const MuxChip *chip_named(const char *id)
{
    g_autoptr(GError) error = NULL;
    const MuxChip *chip = mux_catalog_find(the_catalog(), id, &error);
    g_assert_no_error(error);
    return chip;
}

const MuxChip *chip_described(const char *yaml)
{
    static unsigned count;
    g_autofree char *name = g_strdup_printf("chip-%u.yaml", count++);
    g_autofree char *path = suite_path(name);
    g_assert_true(g_file_set_contents_full(path, yaml, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
    return chip_named(path);
}

const MuxField *field_named(const MuxChip *chip, const char *id)
{
    const MuxField *field = mux_chip_find_field(chip, id, NULL);
    if (!field)
        field = mux_chip_find_status_field(chip, id, NULL);
    g_assert_nonnull(field);
    return field;
}

static void *keep(void *data)
{
    static GPtrArray *kept;
    if (!kept)
        kept = g_ptr_array_new();
    g_ptr_array_add(kept, data);
    return data;
}

MuxPatch *patch_of(const MuxChip *chip, const char *settings)
{
    MuxPatch *patch = keep(mux_patch_new(chip));
    g_auto(GStrv) words = g_strsplit(settings, " ", -1);
    for (char **word = words; *word && **word; word++) {
        g_autoptr(GError) error = NULL;
        mux_patch_parse(patch, *word, &error);
        g_assert_no_error(error);
    }
    return patch;
}

MuxState *state_of(const MuxChip *chip, MuxSource source, const char *settings)
{
    MuxState *state = keep(mux_state_new(chip, source));
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch_of(chip, settings), state);
    for (size_t i = 0; i < chip->n_registers; i++)
        if (mux_state_get_register(after, i) != mux_state_get_register(state, i))
            mux_state_set_register(state, i, mux_state_get_register(after, i), source);
    return state;
}

static MuxAck ack_of(const char *word)
{
    return *word == 'A' ? MUX_ACK_YES : *word == 'N' ? MUX_ACK_NO : MUX_ACK_UNKNOWN;
}

static uint8_t byte_of(const char *word)
{
    return (uint8_t)g_ascii_strtoull(word, NULL, 16);
}

MuxTxn *txn_of(const char *wire)
{
    MuxTxn *txn = mux_txn_new();
    g_auto(GStrv) words = g_strsplit(wire, " ", -1);
    char **word = words;
    while (*word && **word == 'S') {
        char **bytes = word + 4;
        size_t length = 0;
        while (bytes[2 * length] && g_ascii_isxdigit(*bytes[2 * length]))
            length++;
        MuxMessage *message = mux_txn_add(txn, byte_of(word[1]), *word[2] == 'R', NULL, length);
        message->address_ack = ack_of(word[3]);
        for (size_t k = 0; k < length; k++) {
            message->data[k] = byte_of(bytes[2 * k]);
            message->acks[k] = ack_of(bytes[2 * k + 1]);
        }
        word = bytes + 2 * length;
    }
    mux_txn_set_outcome_from_acks(txn);
    if (!*word)
        txn->outcome = MUX_OUTCOME_FAULT;
    else if (strchr(wire, '-'))
        txn->outcome = MUX_OUTCOME_NACK;
    return txn;
}

const char *state_text(const MuxState *state)
{
    const MuxChip *chip = mux_state_get_chip(state);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_registers; i++)
        if (chip->registers[i].kind == MUX_REGISTER_CONTROL)
            g_string_append_printf(text, "%s%02x%c", text->len ? " " : "",
                                   mux_state_get_register(state, i),
                                   "?~~=!"[mux_state_get_register_source(state, i)]);
    return g_intern_string(text->str);
}

const char *batch_text(const GPtrArray *batch)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        g_string_append(text, txn->gated ? " | " : i ? ", " : "");
        if (txn->wait_us)
            g_string_append_printf(text, "(%u us) ", txn->wait_us);
        mux_txn_print(txn, text);
    }
    return g_intern_string(text->str);
}
