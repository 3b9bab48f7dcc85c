/* What reaches an output, what is in the way, and what clears it. */
#include "chip-facts.h"
#include "chip/route.h"
#include "fake/model.h"
#include "fake/shorthand.h"
#include "suite.h"

static MuxRoute trace(const char *id, const char *settings, const char *field)
{
    const MuxChip *chip = chip_named(id);
    const MuxState *state = state_of(chip, MUX_SOURCE_SENT, settings);
    MuxRoute route;
    mux_route_trace(field_named(chip, field), state, &route);
    return route;
}

static const char *fixes(const char *id, const char *settings, const char *field)
{
    const MuxRoute route = trace(id, settings, field);
    g_autofree char *text = mux_route_describe_fixes(&route);
    return g_intern_string(text);
}

static const char *chain_text(const MuxRoute *route)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < route->length; i++)
        g_string_append_printf(text, "%s%s=%s", i ? " " : "", route->chain[i].field->id,
                               route->chain[i].value ? route->chain[i].value->id : "?");
    return g_intern_string(text->str);
}

static const char *chain(const char *settings, const char *field)
{
    const MuxRoute route = trace("lv71081e", settings, field);
    return chain_text(&route);
}

static void each_cause_has_its_fix(void)
{
    const MuxRoute route = trace("max4397", "tv_video=enc tv_rc_ground=on", "tv_video");
    g_autofree char *causes = mux_route_describe_why_blocked(&route);
    ASSERT_TEXT(causes,
                "composite output is off; red/chroma output is off; red/chroma pin is grounded");
    ASSERT_TEXT(fixes("max4397", "tv_video=enc tv_rc_ground=on", "tv_video"),
                "en_tv_cvbs=on en_tv_rc=on tv_rc_ground=off");
    ASSERT_TEXT(fixes("max4397", "tv_gb=enc en_tv_g=on", "tv_gb"), "en_tv_b=on");
    ASSERT_TEXT(fixes("max4397", "tv_audio=enc", "tv_audio"), "tv_mute=off");
    ASSERT_TEXT(fixes("max4397", "vcr_audio=enc", "vcr_audio"), "");
    ASSERT_TEXT(fixes("mm1630", "out2=v1 out2_power=save", "out2"), "out2_power=active");
    ASSERT_TEXT(fixes("mm1630", "out1=v1 out2_power=save", "out1"), "");
    ASSERT_TEXT(fixes("mm1519", "out3_power=save", "out3"), "out3_power=active");
    ASSERT_TEXT(fixes("lv7109e", "", "sa1"), "audio_mute=off");
    ASSERT_TEXT(fixes("lv71081e", "evr_l=-12db", "sa4"), "evr_r=0db");
}

static void an_output_behind_a_switch_has_its_own_enable(void)
{
    ASSERT_TEXT(fixes("max4397", "tv_video=enc", "tv_cvbs_source"), "en_tv_cvbs=on");
    ASSERT_TEXT(fixes("max4397", "tv_video=enc en_tv_cvbs=on", "tv_cvbs_source"), "");
    ASSERT_TEXT(fixes("max4397", "tv_video=enc en_tv_cvbs=on", "rf_source"), "en_rf=on");
    /* The TV's own pins are off, which the RF output does not pass through. */
    ASSERT_TEXT(fixes("max4397", "tv_video=enc en_rf=on", "rf_source"), "");
}

static void a_muted_route_is_not_blocked(void)
{
    ASSERT_TEXT(fixes("max4397", "", "tv_video"), "");
    ASSERT_TEXT(fixes("mm1630", "out1_power=save", "out1"), "");
}

static void an_override_counts_unless_it_agrees(void)
{
    ASSERT_TEXT(fixes("lv71081e", "rgb=enc", "rgb"), "rgb_external=off");
    ASSERT_TEXT(fixes("lv71081e", "rgb=mute", "rgb"), "rgb_external=off");
    ASSERT_TEXT(fixes("lv71081e", "rgb=av2", "rgb"), "");
}

/* Returns whether the route was blocked. */
static bool clear_route(const MuxChip *chip, const MuxField *field, const MuxState *before)
{
    MuxRoute route, cleared;
    mux_route_trace(field, before, &route);
    g_autofree char *text = mux_route_describe_fixes(&route);
    const MuxPatch *wanted = patch_of(chip, text);
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(wanted, before);
    mux_route_trace(field, after, &cleared);
    CU_ASSERT_EQUAL(cleared.n_blockers, 0);
    ASSERT_TEXT(chain_text(&cleared), chain_text(&route));
    return route.n_blockers > 0;
}

static void the_fixes_always_clear_a_route_and_keep_it(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        const MuxChip *chip = chip_named(facts->id);
        Model model;
        model_init(&model, facts->id);
        unsigned blocked = 0;
        for (int trial = 0; trial < 50; trial++) {
            MuxState *state = state_of(chip, MUX_SOURCE_SENT, "");
            const uint64_t bytes = model_pick_state(&model, rand);
            for (size_t i = 0; i < model.n_registers; i++)
                mux_state_set_register(state, i, model_byte(bytes, i), MUX_SOURCE_SENT);
            for (size_t i = 0; i < chip->n_fields; i++)
                blocked += chip->fields[i].block && clear_route(chip, &chip->fields[i], state);
        }
        CU_ASSERT(blocked > 10);
    }
}

static void chains_lead_to_the_real_input(void)
{
    ASSERT_TEXT(chain("sa4=av3", "sa4"), "sa4=av3");
    ASSERT_TEXT(chain("sa3=dac", "sa4"), "sa4=sa3 sa3=dac");
    ASSERT_TEXT(chain("sa3=tuner sv18=tuner2", "sa4"), "sa4=sa3 sa3=tuner sv18=tuner2");
    ASSERT_TEXT(chain("sv7=y", "sv7"), "sv7=y sv5_6=mute");
    ASSERT_TEXT(chain("sv7=cv sv4=yc_mix sv5_6=vcr", "sv7"), "sv7=cv sv4=yc_mix sv5_6=vcr");
}

static void nothing_is_claimed_of_what_is_unknown(void)
{
    const MuxChip *chip = chip_named("lv71081e");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "sv7=cv");
    MuxRoute route;
    mux_route_trace(field_named(chip, "sv7"), state, &route);
    ASSERT_TEXT(chain_text(&route), "sv7=cv sv4=sv3 sv3=?");

    mux_state_set_register(state, 3, 0x88, MUX_SOURCE_UNKNOWN); /* audio_mute */
    mux_route_trace(field_named(chip, "sa1"), state, &route);
    CU_ASSERT_EQUAL(route.n_blockers, 0);
    mux_state_set_register(state, 4, 0x80, MUX_SOURCE_UNKNOWN);
    mux_route_trace(field_named(chip, "sa4"), state, &route);
    ASSERT_TEXT(chain_text(&route), "sa4=?");
    CU_ASSERT_EQUAL(route.n_blockers, 0);
}

const CU_TestInfo tests[] = {
    { "each cause has its fix", each_cause_has_its_fix },
    { "a muted route is not blocked", a_muted_route_is_not_blocked },
    { "an override counts unless it agrees", an_override_counts_unless_it_agrees },
    { "the fixes always clear a route and keep it", the_fixes_always_clear_a_route_and_keep_it },
    { "chains lead to the real input", chains_lead_to_the_real_input },
    { "nothing is claimed of what is unknown", nothing_is_claimed_of_what_is_unknown },
    { "an output behind a switch has its own enable",
      an_output_behind_a_switch_has_its_own_enable },
    CU_TEST_INFO_NULL,
};
