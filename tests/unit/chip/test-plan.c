/* The exact writes of a plan. Expected bytes are worked out from the datasheets' tables. */
#include "chip-facts.h"
#include "chip/plan.h"
#include "fake/model.h"
#include "fake/shorthand.h"
#include "suite.h"

/* The batch, or the error. */
static const char *plan_with(const MuxState *known, const MuxPatch *patch, MuxPlanFlags flags)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch =
        mux_plan_build(known, mux_state_get_chip(known)->addresses[0], patch, flags, &error);
    CU_ASSERT(batch || g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT));
    return batch ? batch_text(batch) : g_intern_string(error->message);
}

static const char *plan_text(const MuxState *known, const MuxPatch *patch)
{
    return plan_with(known, patch, 0);
}

static const char *plan(const char *id, MuxSource source, const char *from, const char *to)
{
    const MuxChip *chip = chip_named(id);
    const MuxState *known = state_of(chip, source, from);
    const MuxPatch *wanted = patch_of(chip, to);
    return plan_text(known, wanted);
}

static void first_write_sends_everything(void)
{
    ASSERT_TEXT(plan("mm1630", MUX_SOURCE_POWER_ON, "", "out1=comp2 out1_gain=6db out3=v1 out4=s2"),
                "w4@0x48 0x37 0x00 0x26 0x00");
    ASSERT_TEXT(plan("mm1519", MUX_SOURCE_POWER_ON, "", "out1=video2 out3_power=save line1=720"),
                "w2@0x4a 0x60 0x40");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_POWER_ON, "", "tv_volume=-10db tv_mute=off"),
                "w2@0x4a 0x00 0x50, w2@0x4a 0x01 0x0f, w2@0x4a 0x06 0x1f, w2@0x4a 0x07 0x20, "
                "w2@0x4a 0x08 0x07, w2@0x4a 0x09 0x00, w2@0x4a 0x0d 0x00");
    ASSERT_TEXT(plan("lv71081e", MUX_SOURCE_POWER_ON, "", "sv1=enc_mix audio_mute=off"),
                "w9@0x48 0x01 0x01 0x52 0xe2 0x08 0x80 0x51 0xff 0x3f");
    ASSERT_TEXT(plan("lv7109e", MUX_SOURCE_POWER_ON, "", "sa2=dac function=high"),
                "w6@0x48 0x04 0xa8 0x90 0x58 0xbf 0x3f");
    ASSERT_TEXT(plan("mm1630", MUX_SOURCE_REMEMBERED, "out1=v2", "out1=v2"),
                "w4@0x48 0x02 0x00 0x00 0x00");
}

static void later_writes_send_what_changed(void)
{
    ASSERT_TEXT(plan("mm1630", MUX_SOURCE_SENT, "out1=v2", "out1=v2"), "");
    ASSERT_TEXT(plan("mm1630", MUX_SOURCE_SENT, "out1=v2", "out2=v3"),
                "w4@0x48 0x02 0x03 0x00 0x00");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, "", "vcr_video=tv"), "w2@0x4a 0x08 0x03");
    ASSERT_TEXT(plan("lv71081e", MUX_SOURCE_SENT, "", "sv2=tuner audio_mute=off sa1=vcr"),
                "w2@0x48 0x01 0x08, w3@0x48 0x04 0x08 0x83");
}

static void everything_can_be_sent_again(void)
{
    const MuxChip *chip = chip_named("lv71081e");
    const MuxState *known = state_of(chip, MUX_SOURCE_SENT, "sv1=enc_y");
    ASSERT_TEXT(plan_with(known, patch_of(chip, ""), MUX_PLAN_EVERYTHING),
                "w9@0x48 0x01 0x02 0x52 0xe2 0x88 0x80 0x51 0xff 0x3f");
}

static void unlisted_bits_are_written_as_at_power_on(void)
{
    const MuxChip *chip = chip_named("max4397");
    MuxState *known = state_of(chip, MUX_SOURCE_READ, "");
    mux_state_set_register(known, 1, 0x3f, MUX_SOURCE_READ);
    ASSERT_TEXT(plan_text(known, patch_of(chip, "")), "");
    const MuxPatch *wanted = patch_of(chip, "vcr_audio=enc");
    ASSERT_TEXT(plan_text(known, wanted), "w2@0x4a 0x01 0x03");
}

static void sources_change_before_their_enables(void)
{
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, "", "en_tv_cvbs=on tv_video=enc"),
                "w2@0x4a 0x06 0x18 | w2@0x4a 0x0d 0x04");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, "", "tv_mute=off tv_audio=enc"),
                "w2@0x4a 0x01 0x0c | w2@0x4a 0x00 0x46");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, "", "tv_video=enc vcr_video=enc"),
                "w2@0x4a 0x06 0x18, w2@0x4a 0x08 0x00");
}

static void audio_changes_without_a_click(void)
{
    const char *playing = "tv_mute=off tv_audio=enc";
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, playing, "tv_audio=vcr"),
                "w2@0x4a 0x00 0x47 | (25000 us) w2@0x4a 0x01 0x0d | w2@0x4a 0x00 0x46");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, playing, "tv_audio=vcr tv_volume=-10db"),
                "w2@0x4a 0x00 0x51 | (25000 us) w2@0x4a 0x01 0x0d | w2@0x4a 0x00 0x50");
    /* An export cannot know what is playing. */
    const char *blind = plan("max4397", MUX_SOURCE_UNKNOWN, "", playing);
    CU_ASSERT(g_str_has_prefix(blind, "w2@0x4a 0x00 0x47 | (25000 us) w2@0x4a 0x01 0x0c, "));
    CU_ASSERT(g_str_has_suffix(blind, " | w2@0x4a 0x00 0x46"));
}

static void other_audio_changes_are_plain(void)
{
    const char *playing = "tv_mute=off tv_audio=enc";
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, "tv_mute=off zcd=off", "tv_audio=vcr"),
                "w2@0x4a 0x01 0x0d");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, "", "tv_audio=vcr"), "w2@0x4a 0x01 0x0d");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, playing, "vcr_audio=tv"), "w2@0x4a 0x01 0x08");
    ASSERT_TEXT(plan("max4397", MUX_SOURCE_READ, playing, "tv_audio=vcr tv_mute=on"),
                "w2@0x4a 0x00 0x47, w2@0x4a 0x01 0x0d");
}

static void one_sv16_bit_clears_before_the_other_is_set(void)
{
    ASSERT_TEXT(plan("lv71081e", MUX_SOURCE_SENT, "", "sv16=clamp"),
                "w2@0x48 0x03 0x62 | w2@0x48 0x02 0xd2");
    ASSERT_TEXT(plan("lv71081e", MUX_SOURCE_SENT, "sv16=clamp", "sv16=bias"),
                "w3@0x48 0x02 0x52 0xe2");
    ASSERT_TEXT(plan("lv71081e", MUX_SOURCE_SENT, "", "sv16=through"), "w2@0x48 0x03 0x62");
    ASSERT_TEXT(plan("lv7109e", MUX_SOURCE_POWER_ON, "", "sv16=clamp"),
                "w2@0x48 0x03 0x62 | w9@0x48 0x01 0x00 0xd2 0x62 0x88 0x80 0x58 0xbf 0x3f");
}

static void sv16_is_safe_whatever_the_chip_holds(void)
{
    for (MuxSource source = MUX_SOURCE_UNKNOWN; source < MUX_SOURCE_SENT; source++)
        ASSERT_TEXT(plan("lv71081e", source, "sv16=clamp", ""),
                    "w2@0x48 0x03 0x62 | w9@0x48 0x01 0x00 0xd2 0x62 0x88 0x80 0x51 0xff 0x3f");
    /* After a reset that nobody saw, the bias is on again. */
    ASSERT_TEXT(plan("lv71081e", MUX_SOURCE_SENT, "sv16=clamp", "sv7=y"),
                "w2@0x48 0x03 0x62 | w2@0x48 0x02 0x92");
}

static void optional_groups_wait_to_be_set(void)
{
    const MuxChip *chip = chip_named("lv7109e");
    MuxState *known = state_of(chip, MUX_SOURCE_REMEMBERED, "sv1=enc_y");
    ASSERT_TEXT(plan_text(known, patch_of(chip, "")),
                "w9@0x48 0x01 0x02 0x52 0xe2 0x88 0x80 0x58 0xbf 0x3f");
    g_autoptr(MuxPatch) reset = mux_patch_new_power_on(chip);
    ASSERT_TEXT(plan_with(known, reset, MUX_PLAN_EVERYTHING),
                "w6@0x48 0x04 0x88 0x80 0x58 0xbf 0x3f");
    ASSERT_TEXT(plan("lv7109e", MUX_SOURCE_POWER_ON, "", "lpf=27mhz"),
                "w9@0x48 0x01 0x00 0x52 0xe3 0x88 0x80 0x58 0xbf 0x3f");
}

/* Returns whether the code is prohibited. */
static bool try_code(const Model *model, const ModelField *field, unsigned code)
{
    const MuxChip *chip = chip_named(model->id);
    MuxState *known = state_of(chip, MUX_SOURCE_POWER_ON, "");
    for (size_t i = 0; i < model->n_registers; i++)
        mux_state_set_register(known, i, model_byte(model_put(field, model->power_on, code), i),
                               MUX_SOURCE_REMEMBERED);
    const MuxPatch *wanted = patch_of(chip, "");
    g_autofree char *reason = g_strdup_printf("code %u of %s is prohibited: ", code, field->id);
    ASSERT_HAS(plan_text(known, wanted), field->values[code] ? "@0x4" : reason);
    return !field->values[code];
}

static void every_prohibited_code_is_refused(void)
{
    unsigned refused = 0;
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        Model model;
        model_init(&model, facts->id);
        for (size_t i = 0; i < model.n_fields; i++)
            for (unsigned code = 0; code < model_count_codes(&model.fields[i]); code++)
                refused += try_code(&model, &model.fields[i], code);
    }
    /* The MAX4397's, the LV71081E's and the LV7109E's. */
    CU_ASSERT_EQUAL(refused, 2 + 144 + 26);
}

static void a_prohibited_code_found_on_a_chip_is_not_sent_back(void)
{
    const MuxChip *chip = chip_named("max4397");
    MuxState *known = state_of(chip, MUX_SOURCE_READ, "");
    mux_state_set_register(known, 2, 0x1c, MUX_SOURCE_READ);
    MuxPatch *wanted = patch_of(chip, "tv_gb=enc");
    ASSERT_HAS(plan_text(known, wanted), "code 4 of tv_video is prohibited");
    wanted = patch_of(chip, "tv_gb=enc tv_video=enc");
    ASSERT_TEXT(plan_text(known, wanted), "w2@0x4a 0x06 0x00");
    wanted = patch_of(chip, "en_rf=on");
    ASSERT_TEXT(plan_text(known, wanted), "w2@0x4a 0x0d 0x01");
}

static const MuxChip *two_drivers(const char *write, const char *second, const char *more)
{
    g_autofree char *text =
        g_strdup_printf("format: 1\nid: drivers\naddress: 0x20\nspeed: 100 kHz\nwrite: %s\n"
                        "registers: {0: {power_on: 0}, 1: {power_on: 0%s}}\n"
                        "fields: {a: {register: 0, bits: 0}, b: {register: 1, bits: 0},\n"
                        "         mute: {register: 0, bits: 1}}\n"
                        "prohibited: [{when: [a=on, b=on], why: they would fight}]\n%s",
                        write, second, more);
    return chip_described(text);
}

static const char *change(const MuxChip *chip, const char *from, const char *to)
{
    return plan(chip->path, MUX_SOURCE_SENT, from, to);
}

static void a_prohibited_combination_is_refused_and_never_passed(void)
{
    const MuxChip *chip = two_drivers("register", "", "");
    ASSERT_HAS(change(chip, "a=on", "b=on"), "a=on with b=on is prohibited: they would fight\n");
    ASSERT_TEXT(change(chip, "a=on", "a=off b=on"), "w2@0x20 0x00 0x00 | w2@0x20 0x01 0x01");
    ASSERT_TEXT(change(chip, "b=on", "a=on b=off"), "w2@0x20 0x01 0x00 | w2@0x20 0x00 0x01");
    chip = two_drivers("block", "", "");
    ASSERT_TEXT(change(chip, "b=on", "a=on b=off"), "w2@0x20 0x00 0x00 | w2@0x20 0x01 0x00");
}

static void a_way_may_take_several_steps(void)
{
    const MuxChip *chip =
        chip_described("format: 1\nid: three\naddress: 0x20\nspeed: 100 kHz\nwrite: register\n"
                       "registers: {0: {power_on: 0}, 1: {power_on: 0}, 2: {power_on: 0}}\n"
                       "fields: {a: {register: 0, bits: 0}, b: {register: 1, bits: 0},\n"
                       "         c: {register: 2, bits: 0}}\n"
                       "prohibited: [{when: [a=on, b=on]}, {when: [a=on, c=on]}]\n");
    ASSERT_TEXT(plan(chip->path, MUX_SOURCE_POWER_ON, "", "a=on"),
                "w2@0x20 0x01 0x00 | w2@0x20 0x02 0x00 | w2@0x20 0x00 0x01");
}

static void the_reason_is_the_goals_and_not_a_steps(void)
{
    const MuxChip *chip = two_drivers(
        "block", "", "quiet_changes: [{field: b, when: [mute=off], through: mute=on}]\n");
    ASSERT_HAS(change(chip, "b=on", "a=on"), "they would fight");
    ASSERT_HAS(change(chip, "a=on", "b=on"), "they would fight");
}

static void a_spared_register_is_not_taken_on_trust(void)
{
    const MuxChip *chip = two_drivers("register", ", optional: true", "");
    MuxState *known = state_of(chip, MUX_SOURCE_UNKNOWN, "");
    const MuxPatch *wanted = patch_of(chip, "a=on mute=off");
    ASSERT_TEXT(plan_text(known, wanted), "w2@0x20 0x00 0x01");
    mux_state_set_register(known, 1, 0, MUX_SOURCE_REMEMBERED);
    ASSERT_HAS(plan_text(known, wanted), "without risking a prohibited state");
}

static const char *reads(const char *id)
{
    const MuxChip *chip = chip_named(id);
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_range(chip, chip->addresses[0], 0, 2, false, batch);
    mux_plan_read_status(chip, chip->addresses[0], false, batch);
    return batch_text(batch);
}

static void a_patch_for_another_description_is_refused(void)
{
    ASSERT_HAS(plan_text(state_of(chip_named("max4397"), MUX_SOURCE_READ, ""),
                         patch_of(chip_named("mm1519"), "out1=video1")),
               "was reloaded");
}

static void only_what_can_be_read_is_read(void)
{
    ASSERT_TEXT(reads("max4397"), "w1@0x4a 0x00 r1, w1@0x4a 0x01 r1, w1@0x4a 0x0e r1");
    ASSERT_TEXT(reads("mm1630"), "r5@0x48");
    ASSERT_TEXT(reads("mm1519"), "r4@0x4a");
    ASSERT_TEXT(reads("lv71081e"), "");
    ASSERT_TEXT(reads("lv7109e"), "");
}

const CU_TestInfo tests[] = {
    { "the first write sends everything", first_write_sends_everything },
    { "later writes send what changed", later_writes_send_what_changed },
    { "everything can be sent again", everything_can_be_sent_again },
    { "unlisted bits are written as at power-on", unlisted_bits_are_written_as_at_power_on },
    { "sources change before their enables", sources_change_before_their_enables },
    { "audio changes without a click", audio_changes_without_a_click },
    { "other audio changes are plain", other_audio_changes_are_plain },
    { "one sv16 bit clears before the other is set", one_sv16_bit_clears_before_the_other_is_set },
    { "sv16 is safe whatever the chip holds", sv16_is_safe_whatever_the_chip_holds },
    { "optional groups wait to be set", optional_groups_wait_to_be_set },
    { "every prohibited code is refused", every_prohibited_code_is_refused },
    { "one found on a chip is not sent back", a_prohibited_code_found_on_a_chip_is_not_sent_back },
    { "a prohibited combination", a_prohibited_combination_is_refused_and_never_passed },
    { "a way may take several steps", a_way_may_take_several_steps },
    { "the reason is the goal's, not a step's", the_reason_is_the_goals_and_not_a_steps },
    { "a spared register is not taken on trust", a_spared_register_is_not_taken_on_trust },
    { "only what can be read is read", only_what_can_be_read_is_read },
    { "a patch for another description is refused", a_patch_for_another_description_is_refused },
    CU_TEST_INFO_NULL,
};
