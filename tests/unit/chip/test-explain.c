/* Transactions in words. */
#include "chip/explain.h"
#include "fake/shorthand.h"
#include "suite.h"

static const char *words_for(const MuxChip *chip, const MuxState *before, const char *wire)
{
    g_autoptr(MuxTxn) txn = txn_of(wire);
    g_autoptr(GString) text = g_string_new("> ");
    const bool flagged =
        mux_explain_txn(before, chip->addresses[0], txn, NULL, text) & MUX_EXPLAIN_PROHIBITED;
    CU_ASSERT_EQUAL(flagged, g_str_has_prefix(text->str, "> PROHIBITED: "));
    CU_ASSERT_EQUAL(flagged, (bool)(mux_explain_txn(before, chip->addresses[0], txn, NULL, NULL) &
                                    MUX_EXPLAIN_PROHIBITED));
    return g_intern_string(text->str + strlen("> "));
}

static const char *words(const char *id, MuxSource source, const char *wire)
{
    const MuxChip *chip = chip_named(id);
    const MuxState *before = state_of(chip, source, "");
    return words_for(chip, before, wire);
}

static void a_write_names_what_it_changed(void)
{
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 06 A 18 A P"),
                "TV video: Mute → Encoder");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 06 A 0a A P"),
                "TV video: Mute → VCR; TV green/blue: Mute → VCR");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 06 A 15 A P"), "No field changes");
}

static void an_unknown_old_value_is_not_given(void)
{
    ASSERT_TEXT(words("max4397", MUX_SOURCE_UNKNOWN, "S 4a W A 01 A 03 A P"),
                "VCR audio: Encoder; TV audio: Mute; VCR volume: 0 dB");
}

static void a_power_on_guess_is_not_given_as_the_old_value(void)
{
    ASSERT_TEXT(words("max4397", MUX_SOURCE_POWER_ON, "S 4a W A 06 A 18 A P"), "TV video: Encoder");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_POWER_ON, "S 4a W A 01 A 0f A P"),
                "TV audio: Mute; VCR audio: Mute; VCR volume: 0 dB");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_REMEMBERED, "S 4a W A 06 A 18 A P"),
                "TV video: Mute → Encoder");
}

static void the_users_labels_are_used(void)
{
    g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
    char route[] = "tv_video", screen[] = "Screen", input[] = "enc", player[] = "Player";
    g_hash_table_insert(labels, route, screen);
    g_hash_table_insert(labels, input, player);
    g_autoptr(MuxTxn) txn = txn_of("S 4a W A 06 A 18 A P");
    g_autoptr(GString) text = g_string_new(NULL);
    const MuxState *before = state_of(chip_named("max4397"), MUX_SOURCE_READ, "");
    CU_ASSERT_EQUAL(mux_explain_txn(before, 0x4a, txn, labels, text), MUX_EXPLAIN_WROTE);
    ASSERT_TEXT(text->str, "Screen: Mute → Player");
}

static void a_status_has_the_users_names(void)
{
    g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
    char route[] = "out1", screen[] = "Screen";
    g_hash_table_insert(labels, route, screen);
    const MuxChip *chip = chip_named("mm1519");
    g_autofree char *wire = g_strdup_printf("S %02x R A 00 A 00 A 00 A 00 N P", chip->addresses[0]);
    g_autoptr(MuxTxn) txn = txn_of(wire);
    g_autoptr(GString) text = g_string_new(NULL);
    mux_explain_txn(state_of(chip, MUX_SOURCE_SENT, ""), chip->addresses[0], txn, labels, text);
    ASSERT_HAS(text->str, "Status: Screen lines: ");
    ASSERT_HAS(text->str, "; Out 2 lines: ");
}

static MuxExplainFlags flags_for(MuxSource source, const char *wire)
{
    g_autoptr(MuxTxn) txn = txn_of(wire);
    return mux_explain_txn(state_of(chip_named("max4397"), source, ""), 0x4a, txn, NULL, NULL);
}

static void a_read_says_first_what_differed(void)
{
    const char *read = "S 4a W A 01 A Sr 4a R A 03 N P";
    ASSERT_TEXT(words("max4397", MUX_SOURCE_SENT, read),
                "Read: VCR audio: Mute → Encoder; TV audio: Mute; VCR volume: 0 dB");
    CU_ASSERT_EQUAL(flags_for(MUX_SOURCE_SENT, read), MUX_EXPLAIN_DIFFERED);
    CU_ASSERT_EQUAL(flags_for(MUX_SOURCE_POWER_ON, read), MUX_EXPLAIN_LEARNT);
    CU_ASSERT_EQUAL(flags_for(MUX_SOURCE_SENT, "S 4a W A 01 A Sr 4a R A 0f N P"), 0);
}

static void a_failed_write_does_not_pass_for_a_change(void)
{
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W N 06 N 18 N P"), "No answer");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 06 N 18 N P"), "Byte 1 refused");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 06 A 18 N P"),
                "Register 0x06 refused; TV video: Mute → Encoder (unconfirmed)");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 06 A 18 A"),
                "TV video: Mute → Encoder (unconfirmed)");
}

static void what_is_prohibited_is_flagged(void)
{
    ASSERT_HAS(words("max4397", MUX_SOURCE_UNKNOWN, "S 4a W A 06 A 1c A P"),
               "PROHIBITED: code 4 of tv_video is prohibited");
    ASSERT_HAS(words("lv71081e", MUX_SOURCE_POWER_ON, "S 48 W A 02 A d2 A P"),
               "PROHIBITED: code 3 of sv16 is prohibited: the clamp and the bias");
    /* It ends as a clamp, but both were on between the two bytes. */
    ASSERT_HAS(words("lv71081e", MUX_SOURCE_SENT, "S 48 W A 02 A d2 A 62 A P"), "PROHIBITED");
    CU_ASSERT_PTR_NULL(
        strstr(words("lv71081e", MUX_SOURCE_UNKNOWN, "S 48 W A 02 A d2 A 62 A P"), "PROHIBITED"));
}

static void a_reading_corrects_a_guess_silently(void)
{
    const char *read = "S 4a W A 01 A Sr 4a R A 0c N P";
    ASSERT_TEXT(words("max4397", MUX_SOURCE_POWER_ON, read),
                "Read: TV audio: Encoder; VCR audio: Mute; VCR volume: 0 dB");
    ASSERT_HAS(words("max4397", MUX_SOURCE_SENT, read), "Read: TV audio: Mute → Encoder;");
}

static void a_status_tells_its_changes(void)
{
    const MuxChip *chip = chip_named("max4397");
    MuxState *before = state_of(chip, MUX_SOURCE_READ, "");
    ASSERT_HAS(words_for(chip, before, "S 4a W A 0e A Sr 4a R A c0 N P"), "Status: Supply: OK; ");
    mux_state_set_register(before, chip->status_registers[0], 0xc0, MUX_SOURCE_READ);
    ASSERT_TEXT(words_for(chip, before, "S 4a W A 0e A Sr 4a R A c0 N P"), "Status: no change");
    ASSERT_TEXT(words_for(chip, before, "S 4a W A 0e A Sr 4a R A 40 N P"),
                "Status: Thermal: OK → Shutdown");
    ASSERT_HAS(words_for(chip, before, "S 4a W A 0e A Sr 4a R A c2 N P"), "→ unlisted code 2");
}

static void unplaced_status_bits_stay_raw(void)
{
    const MuxChip *chip = chip_named("mm1630");
    MuxState *before = state_of(chip, MUX_SOURCE_SENT, "");
    ASSERT_TEXT(words_for(chip, before, "S 48 R A 12 A 34 N P"), "Status: byte 0: 12; byte 1: 34");
    for (size_t i = 0; i < 2; i++)
        mux_state_set_register(before, chip->status_registers[i], 0, MUX_SOURCE_READ);
    ASSERT_TEXT(words_for(chip, before, "S 48 R A 00 A 04 N P"), "Status: byte 1: 00 → 04");
}

static void the_rest_is_named_too(void)
{
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A P"), "Answers");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 0e A P"), "Selects register 0x0e");
    ASSERT_TEXT(words("max4397", MUX_SOURCE_READ, "S 4a W A 03 A 01 A P"),
                "Bytes that the description does not cover");
}

const CU_TestInfo tests[] = {
    { "a write names what it changed", a_write_names_what_it_changed },
    { "an unknown old value is not given", an_unknown_old_value_is_not_given },
    { "a failed write does not pass for a change", a_failed_write_does_not_pass_for_a_change },
    { "what is prohibited is flagged", what_is_prohibited_is_flagged },
    { "a reading corrects a guess silently", a_reading_corrects_a_guess_silently },
    { "a status tells its changes", a_status_tells_its_changes },
    { "unplaced status bits stay raw", unplaced_status_bits_stay_raw },
    { "the rest is named too", the_rest_is_named_too },
    { "a power-on guess is not the old value", a_power_on_guess_is_not_given_as_the_old_value },
    { "the user's labels are used", the_users_labels_are_used },
    { "a status has the user's names", a_status_has_the_users_names },
    { "a read says first what differed", a_read_says_first_what_differed },
    CU_TEST_INFO_NULL,
};
