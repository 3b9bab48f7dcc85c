/* Routes through boards of real chips. The settings are those of the datasheets' tables. */
#include "base/files.h"
#include "fake/shorthand.h"
#include "routing.h"
#include "suite.h"

#define HEAD "format: 1\nboard: Test\n"

static Routing *open_rack(void)
{
    g_autofree char *path = mux_dir_get_path(MUX_DIR_SHIPPED, "boards/rack.yaml");
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return routing_new(text);
}

/* Makes the routes, and returns "DEVICE: SETTINGS; ...", with "; disturbs OUTPUT" for each. Or it
 * returns the error. */
static const char *make(Routing *routing, const char *routes, bool force)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxRoutePlan) plan = routing_find(routing, routes, force, &error);
    if (!plan) {
        CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT));
        return g_intern_string(error->message);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < plan->changes->len; i++) {
        const MuxChange *change = plan->changes->pdata[i];
        g_string_append_printf(text, "%s%s: ", i ? "; " : "", change->device->name);
        mux_patch_print(change->patch, text);
    }
    for (size_t i = 0; i < plan->disturbed->len; i++) {
        const MuxBoardOutput *output = plan->disturbed->pdata[i];
        g_string_append_printf(text, "; disturbs %s", output->name);
    }
    routing_apply(routing, plan);
    return g_intern_string(text->str);
}

static const char *route(Routing *routing, const char *routes)
{
    return make(routing, routes, false);
}

static MuxSource get_source(const Routing *routing, const char *output)
{
    g_autoptr(MuxOutputSignals) carried = routing_trace(routing, output);
    return carried->source;
}

static void forget(Routing *routing, const char *device)
{
    mux_state_lower_register_certainty(routing_get_device(routing, device)->state,
                                       MUX_SOURCE_UNKNOWN);
}

static void a_route_sets_each_chip_from_the_source_on(void)
{
    g_autoptr(Routing) rack = open_rack();
    ASSERT_TEXT(routing_get(rack, "monitor"), "none");
    static const char settings[] = "front: out1=video1; main: out1=comp1 out1_power=active";
    ASSERT_TEXT(route(rack, "monitor=bluray"), settings);
    ASSERT_TEXT(routing_get(rack, "monitor"), "bluray");
    ASSERT_TEXT(route(rack, "monitor=bluray"), settings);
    ASSERT_TEXT(route(rack, "tv=camera"),
                "main: out3=v1; scart: tv_video=enc en_tv_cvbs=on en_tv_rc=on tv_rc_ground=off");
    ASSERT_TEXT(routing_get(rack, "tv"), "camera");
}

static void a_path_with_the_same_input_is_shared(void)
{
    g_autoptr(Routing) rack = open_rack();
    routing_set(rack, "front", "out2=video1");
    routing_set(rack, "main", "out1=comp2");
    ASSERT_TEXT(route(rack, "recorder=bluray"),
                "front: out2=video1 out2_power=active; main: out2=comp2 out2_power=active");
}

static void a_busy_link_is_left_alone(void)
{
    g_autoptr(Routing) rack = open_rack();
    route(rack, "monitor=bluray");
    routing_set(rack, "front", "out2_power=save");
    routing_set(rack, "main", "out2=comp1 out2_power=save");
    ASSERT_TEXT(route(rack, "recorder=console"),
                "front: out2=video2 out2_power=active; main: out2=comp2 out2_power=active");
    ASSERT_TEXT(routing_get(rack, "monitor"), "bluray");
}

static void wiring_alone_rules_some_routes_out(void)
{
    g_autoptr(Routing) rack = open_rack();
    /* The MM1630's output 3 takes no component input. */
    ASSERT_TEXT(route(rack, "monitor=camera tv=bluray"),
                "there is no path from bluray to tv\nThe output tv can be reached from camera. "
                "If a link is missing, add it to the board file.");
    const MuxBoard *board = rack->board;
    const MuxBoardInput *bluray = mux_board_find_input(board, "bluray", NULL);
    CU_ASSERT(mux_board_can_connect(board, mux_board_find_output(board, "monitor", NULL), bluray));
    CU_ASSERT(!mux_board_can_connect(board, mux_board_find_output(board, "tv", NULL), bluray));
    ASSERT_HAS(route(rack, "tv=camera tv=none"), "tv is given two inputs, camera and none");
}

/* Two outputs behind one link. The MM1519 has no mute, and its output 1 no power save. */
static const char one_link[] = HEAD "devices:\n"
                                    "  first: {chip: mm1630, address: 0x49}\n"
                                    "  last: {chip: mm1519, address: 0x4b}\n"
                                    "inputs: {a: {to: first.comp1}, b: {to: first.comp2}}\n"
                                    "links: [{from: first.out1, to: last.video1}]\n"
                                    "outputs: {x: {from: last.out1}, y: {from: last.out2}}\n";

static void a_busy_output_is_disturbed_only_on_request(void)
{
    g_autoptr(Routing) board = routing_new(one_link);
    route(board, "x=a");
    ASSERT_TEXT(route(board, "y=b"), "y=b would disturb x (which carries a)\n"
                                     "Name that output in the same command, or add --force.");
    ASSERT_HAS(route(board, "y=b x=a"),
               "the routes y=b and x=a cannot all be made at the same time");
    ASSERT_HAS(make(board, "y=b", true), "; disturbs x");
    ASSERT_TEXT(routing_get(board, "x"), "b");
    route(board, "x=a y=a");
    ASSERT_TEXT(routing_get(board, "y"), "a");
}

static void none_takes_the_best_way_to_silence(void)
{
    g_autoptr(Routing) rack = open_rack();
    route(rack, "monitor=bluray tv=camera");
    ASSERT_TEXT(route(rack, "monitor=none tv=none"), "main: out1=mute; scart: tv_video=mute");
    ASSERT_TEXT(route(rack, "tv=none"), "scart: tv_video=mute");

    g_autoptr(Routing) board = routing_new(one_link);
    route(board, "x=a y=a");
    ASSERT_TEXT(route(board, "x=none"), "last: out1=tuner");
    route(board, "x=a");
    ASSERT_TEXT(route(board, "y=none"), "last: out2_power=save");
    ASSERT_TEXT(route(board, "x=none"), "first: out1=mute; last: out1=video1");
}

static void none_may_be_impossible(void)
{
    g_autoptr(Routing) board = routing_new(
        HEAD "devices: {c: {chip: mm1519, address: 0x4b}}\noutputs: {x: {from: c.out1}}\n"
             "inputs: {a: {to: [c.tuner, c.video1, c.video2, c.video3]}}\n");
    ASSERT_HAS(route(board, "x=none"), "there is no way to make the route x=none");
}

static void a_held_chip_is_not_used(void)
{
    g_autoptr(Routing) rack = open_rack();
    route(rack, "monitor=bluray");
    MuxDevice *front = routing_get_device(rack, "front");
    front->held_by = g_intern_string("power");
    front->is_unpowered = true;
    ASSERT_TEXT(routing_get(rack, "monitor"), "none");
    ASSERT_TEXT(route(rack, "recorder=console"),
                "the path for recorder=console goes through the chip front, but the pin power "
                "keeps that chip without "
                "power\nTurn that pin on first.");
    ASSERT_TEXT(route(rack, "recorder=camera"), "main: out2=v1 out2_power=active");
}

static void an_output_is_as_sure_as_its_least_sure_chip(void)
{
    g_autoptr(Routing) rack = open_rack();
    CU_ASSERT_EQUAL(get_source(rack, "monitor"), MUX_SOURCE_POWER_ON);
    route(rack, "monitor=bluray");
    CU_ASSERT_EQUAL(get_source(rack, "monitor"), MUX_SOURCE_SENT);
    mux_state_lower_register_certainty(routing_get_device(rack, "front")->state,
                                       MUX_SOURCE_REMEMBERED);
    CU_ASSERT_EQUAL(get_source(rack, "monitor"), MUX_SOURCE_REMEMBERED);
    forget(rack, "front");
    ASSERT_TEXT(routing_get(rack, "monitor"), "unknown");
    routing_set(rack, "main", "out1_power=save");
    ASSERT_TEXT(routing_get(rack, "monitor"), "none");
}

static void an_unknown_output_is_taken_to_carry_what_it_last_did(void)
{
    g_autoptr(Routing) board = routing_new(one_link);
    forget(board, "first");
    forget(board, "last");
    ASSERT_TEXT(route(board, "x=a"), "first: out1=comp1 out1_power=active; last: out1=video1");
    forget(board, "last");
    ASSERT_HAS(route(board, "y=b"), "y=b would disturb x (which may carry a)");
}

static void a_link_to_an_unknown_output_is_avoided(void)
{
    g_autoptr(Routing) rack = open_rack();
    routing_set(rack, "main", "out1=comp1 out2=comp1 out2_power=save");
    forget(rack, "front");
    ASSERT_HAS(route(rack, "recorder=console"), "front: out2=video2");
}

static void a_switch_inside_a_chip_needs_only_what_passes_on(void)
{
    g_autoptr(Routing) board =
        routing_new(HEAD "devices:\n"
                         "  s: {chip: max4397, address: 0x4a}\n"
                         "  w: {chip: wm8960, address: 0x1a}\n"
                         "inputs: {a: {to: s.video.vcr}, b: {to: w.linput1}}\n"
                         "outputs: {rf: {from: s.rf_source},\n"
                         "          boost: {from: w.left_boost}}\n");
    ASSERT_TEXT(route(board, "rf=a"), "s: tv_video=vcr rf_source=mixer en_rf=on");
    const char *settings = route(board, "boost=b");
    ASSERT_HAS(settings, "left_pga=linput1 left_boost=left_pga");
    ASSERT_HAS(settings, "left_pga_power=on");
    ASSERT_HAS(settings, "left_input_power=on");
}

static void a_mute_that_fails_is_no_cut(void)
{
    g_autoptr(Routing) board =
        routing_new(HEAD "devices: {c: {chip: tlv320aic3204, address: 0x18}}\n"
                         "inputs: {a: {to: c.outputs.in1l}}\noutputs: {x: {from: c.hpl}}\n");
    routing_set(board, "c", "hpl=in1l hpl_power=on hpl_mute=on hpl_gain=-6db");
    ASSERT_TEXT(routing_get(board, "x"), "a");
    routing_set(board, "c", "hpl_gain=0db");
    ASSERT_TEXT(routing_get(board, "x"), "none");
    const char *settings = route(board, "x=a");
    ASSERT_HAS(settings, "hpl_mute=off");
    CU_ASSERT_PTR_NULL(strstr(settings, "hpl_gain"));
}

static void an_any_of_route_ends_with_one_input(void)
{
    g_autoptr(Routing) board =
        routing_new(HEAD "devices: {c: {chip: adg728, address: 0x4c}}\n"
                         "inputs: {a: {to: c.s1}, b: {to: c.s2}}\noutputs: {x: {from: c.d}}\n");
    routing_set(board, "c", "d=s1,s2,s3");
    ASSERT_TEXT(routing_get(board, "x"), "a,b");
    ASSERT_TEXT(route(board, "x=b"), "c: d=s2");
    ASSERT_TEXT(route(board, "x=none"), "c: d=none");
}

static void a_prohibited_state_is_avoided_or_named(void)
{
    const MuxChip *chip =
        chip_described("format: 2\nid: pair\naddress: 0x20\nwrite: block\nfields:\n"
                       "  p: {route: all, register: 0, bits: 1:0, values: [mute, k1, k2, k3]}\n"
                       "  q: {route: all, register: 0, bits: 3:2, values: [mute, k1, k2, k3]}\n"
                       "prohibited:\n  - {when: [p=k1, q=k1], why: overload}\n"
                       "  - {when: [p=k3, q=k3], why: overload}\n");
    g_autofree char *text = g_strdup_printf(HEAD "devices: {c: {chip: \"%s\", address: 0x20}}\n"
                                                 "inputs: {a: {to: [c.k1, c.k2]}, b: {to: c.k3}}\n"
                                                 "outputs: {x: {from: c.p}, y: {from: c.q}}\n",
                                            chip->path);
    g_autoptr(Routing) board = routing_new(text);
    ASSERT_TEXT(route(board, "x=a"), "c: p=k1");
    ASSERT_TEXT(route(board, "y=a"), "c: q=k2");
    route(board, "x=b");
    ASSERT_HAS(make(board, "y=b", true), "on c, p=k3 with q=k3 is prohibited: overload");
}

static void a_chip_that_is_passed_twice_opens_last(void)
{
    g_autoptr(Routing) board =
        routing_new(HEAD "devices:\n  twice: {chip: mm1630, address: 0x49}\n"
                         "  between: {chip: mm1519, address: 0x4b}\n"
                         "inputs: {a: {to: twice.comp1}}\noutputs: {x: {from: twice.out3}}\n"
                         "links:\n  - {from: twice.out1, to: between.video1}\n"
                         "  - {from: between.out1, to: twice.cy4_pb4}\n");
    ASSERT_TEXT(route(board, "x=a"),
                "between: out1=video1; twice: out1=comp1 out3=cy4_pb4 out1_power=active");
}

/* Twelve 16x16 crosspoints in three stages, with four links between each two chips. */
static Routing *open_stages(void)
{
    g_autoptr(GString) text =
        g_string_new(HEAD "devices:\n  sw: {chip: pca9548a, address: 0x70}\n");
    for (int n = 0; n < 12; n++)
        g_string_append_printf(text, "  c%d: {chip: adn4604, address: %#x, via: \"sw:ch%d\"}\n", n,
                               0x48 + n % 4, n / 4);
    g_string_append(text, "inputs:\n");
    for (int n = 0; n < 64; n++)
        g_string_append_printf(text, "  i%d: {to: c%d.in%d}\n", n, n / 16, n % 16);
    g_string_append(text, "outputs:\n");
    for (int n = 0; n < 64; n++)
        g_string_append_printf(text, "  o%d: {from: c%d.out%d}\n", n, 8 + n / 16, n % 16);
    g_string_append(text, "links:\n");
    for (int chip = 0; chip < 8; chip++)
        for (int lane = 0; lane < 16; lane++)
            g_string_append_printf(text, "  - {from: c%d.out%d, to: c%d.in%d}\n", chip, lane,
                                   chip / 4 * 4 + 4 + lane / 4, chip % 4 * 4 + lane % 4);
    return routing_new(text->str);
}

/* Returns "oN=iM ..." for `count` outputs from `first` on, where M is N times `factor`. */
static const char *list_routes(int first, int count, int factor)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int n = first; n < first + count; n++)
        g_string_append_printf(text, "%so%d=i%d", text->len ? " " : "", n, n * factor % 64);
    return g_intern_string(text->str);
}

static void three_stages_carry_every_input_at_once(void)
{
    g_autoptr(Routing) board = open_stages();
    route(board, list_routes(0, 64, 27));
    for (int n = 0; n < 64; n++) {
        g_autofree char *output = g_strdup_printf("o%d", n);
        g_autofree char *input = g_strdup_printf("i%d", n * 27 % 64);
        ASSERT_TEXT(routing_get(board, output), input);
    }
}

static void too_few_links_are_seen_at_once(void)
{
    g_autoptr(Routing) board = open_stages();
    routing_get_device(board, "c4")->held_by = g_intern_string("reset");
    ASSERT_HAS(route(board, list_routes(0, 13, 5)),
               "goes through the chip c4, but the pin reset keeps that chip in reset");
}

/* Each of 16 outputs has four equal paths, and only a check of the whole plan shows the fault. */
static void a_search_that_gives_up_says_so(void)
{
    const MuxChip *chip =
        chip_described("format: 2\nid: wide\naddress: 0x20\nwrite: register\nfields:\n"
                       "  p$n: {repeat: 0-15, route: all, register: $(0x00 + n), bits: 1:0,\n"
                       "        values: [k0..k3]}\n"
                       "  q: {route: all, register: 0x10, bits: 0, values: [mute, k4]}\n"
                       "  hot: {register: 0x11, bits: 0}\n"
                       "prohibited:\n  - {when: [q=k4, hot=on], why: overload}\n");
    g_autoptr(GString) text = g_string_new(HEAD);
    g_string_append_printf(text, "devices: {c: {chip: \"%s\", address: 0x20}}\n", chip->path);
    g_string_append(text, "inputs: {i0: {to: [c.k0, c.k1, c.k2, c.k3, c.k4]}}\n"
                          "outputs:\n  o16: {from: c.q}\n");
    for (int n = 0; n < 16; n++)
        g_string_append_printf(text, "  o%d: {from: c.p%d}\n", n, n);
    g_autoptr(Routing) board = routing_new(text->str);
    routing_set(board, "c", "hot=on");
    const char *message = route(board, list_routes(0, 17, 0));
    ASSERT_HAS(message, "would take too long\nSome paths cannot be used, because c prohibits them: "
                        "q=k4 with hot=on");
    ASSERT_HAS(route(board, "o16=i0"), "every path for o16=i0 would need a prohibited state");
}

static void an_override_is_lifted_or_used(void)
{
    g_autoptr(Routing) board =
        routing_new(HEAD "devices: {c: {chip: lv7109e, address: 0x48}}\n"
                         "inputs: {a: {to: c.video.enc}, b: {to: c.video.av2}}\n"
                         "outputs: {x: {from: c.rgb}}\n");
    routing_set(board, "c", "rgb=enc rgb_external=on");
    ASSERT_TEXT(routing_get(board, "x"), "b");
    ASSERT_TEXT(route(board, "x=b"), "c: rgb_external=on");
    ASSERT_TEXT(route(board, "x=a"), "c: rgb=enc rgb_external=off");
    ASSERT_TEXT(route(board, "x=b"), "c: rgb=av2");
}

const CU_TestInfo tests[] = {
    { "a route sets each chip from the source on", a_route_sets_each_chip_from_the_source_on },
    { "a path with the same input is shared", a_path_with_the_same_input_is_shared },
    { "a busy link is left alone", a_busy_link_is_left_alone },
    { "wiring alone rules some routes out", wiring_alone_rules_some_routes_out },
    { "a busy output is disturbed only on request", a_busy_output_is_disturbed_only_on_request },
    { "none takes the best way to silence", none_takes_the_best_way_to_silence },
    { "none may be impossible", none_may_be_impossible },
    { "a held chip is not used", a_held_chip_is_not_used },
    { "an output is as sure as its least sure chip", an_output_is_as_sure_as_its_least_sure_chip },
    { "an unknown output is taken to carry what it last did",
      an_unknown_output_is_taken_to_carry_what_it_last_did },
    { "a link to an unknown output is avoided", a_link_to_an_unknown_output_is_avoided },
    { "a switch inside a chip needs only what passes on",
      a_switch_inside_a_chip_needs_only_what_passes_on },
    { "a mute that fails is no cut", a_mute_that_fails_is_no_cut },
    { "an any-of route ends with one input", an_any_of_route_ends_with_one_input },
    { "a prohibited state is avoided or named", a_prohibited_state_is_avoided_or_named },
    { "a chip that is passed twice opens last", a_chip_that_is_passed_twice_opens_last },
    { "three stages carry every input at once", three_stages_carry_every_input_at_once },
    { "too few links are seen at once", too_few_links_are_seen_at_once },
    { "a search that gives up says so", a_search_that_gives_up_says_so },
    { "an override is lifted or used", an_override_is_lifted_or_used },
    CU_TEST_INFO_NULL,
};
