/* Descriptions as people write them: other spellings, mistakes and damage. */
#include "chip-text.h"
#include "chip/load/load.h"
#include "chip/plan.h"
#include "chip/route.h"
#include "suite.h"

#define MUTATIONS 1500

/* The first `from` in the sample becomes `to`. */
typedef struct {
    const char *from, *to;
    const char *cause; /* for a fault: part of its message, which blames the edited line... */
    const char *blame; /* ...or else the line that holds this */
} Edit;

static char *read_sample(const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/samples/%s.yaml", g_getenv("MUXBENCH_TESTS"), name);
    char *text = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static MuxChip *load(const char *text, GError **error)
{
    g_autoptr(MuxYaml) tree = mux_yaml_parse(text, "chip.yaml", error);
    g_autoptr(GArray) mistakes = mux_mistakes_new();
    MuxChip *chip = tree ? mux_chip_load(tree, NULL, mistakes) : NULL;
    if (mistakes->len)
        g_propagate_error(error, g_error_copy(g_array_index(mistakes, MuxMistake, 0).error));
    return chip;
}

/* The chip in full, or the fault. */
static char *outcome(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxChip) chip = load(text, &error);
    return chip ? chip_to_text(chip) : g_strdup(error->message);
}

static char *apply(const char *sample, const Edit *edit)
{
    GString *text = g_string_new(sample);
    ASSERT_HAS(sample, edit->from);
    g_string_replace(text, edit->from, edit->to, 1);
    return g_string_free(text, FALSE);
}

static unsigned line_of(const char *text, const char *part)
{
    const char *end = strstr(text, part);
    unsigned line = 1;
    for (const char *at = text; end && at < end; at++)
        line += *at == '\n';
    return line;
}

static void other_spellings_mean_the_same(void)
{
    static const Edit edits[] = {
        { "id: xy100", "ID: XY100" },
        { "[0x10, 0x7c]", "[20h, 21h, 0xF8]" },
        { "400 kHz", "400k" },
        { "400 kHz", "400000" },
        { "write: burst", "Write: BURST" },
        { "write: burst", "write: ｂｕｒｓｔ" },
        { "readable: true", "readable: Yes" },
        { "0x01: 0x06", "01h: 0b00000110" },
        { "0x83", "83h" },
        { "{cam: 0, dvd: 1, mute: 2-3}", "[CAM, DVD, Mute, mute]" },
        { "mute: 2-3", "mute: [0b10, 0x3]" },
        { "mute: 2-3", "mute: 2..3" },
        { "pins: [1, 2]", "pins: '1, 2'" },
        { "  main:\n    label", "  MAIN:\n    label" },
        { "route: video", "route: Video" },
        { "values: source", "values: SOURCE" },
        { "bits: 1:0", "bits: [1:0]" },
        { "bits: 1:0", "bits: 1–0" },
        { "bits: 1:0", "bits: 1..0" },
        { "standby=on", "STANDBY = true" },
        { "volume=-6db", "volume=−6 dB" },
        { "fix: volume=0db", "fix: volume=+0dB" },
        { "[off, on]", "[false, true]" },
        { "[off, on]", "[No, Yes]" },
        { "[off, on]", "{yes: 1, no: 0}" },
        { ", values: [off, on]", "" },
        { "from: -6, step: 1.5", "from: -6 dB, step: '+1,5dB'" },
        { "[4x3, 16x9, zoom]", "['4:3', 16:9, Zoom]" },
        { "power_on: on", "power_on: yes" },
        { "2.5 ms", "2500us" },
        { "alarm: hot", "alarm: [HOT]" },
        { "main!=mute", "main != Mute" },
        { "help: To the screen.", "help: >\n      To the\n      screen." },
    };
    g_autofree char *sample = read_sample("format-1/chips/xy100");
    g_autofree char *expected = outcome(sample);
    ASSERT_HAS(expected, "chip xy100");
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autofree char *text = apply(sample, &edits[i]);
        g_autofree char *actual = outcome(text);
        ASSERT_TEXT(actual, expected);
    }
}

static void check_faults(const char *name, const Edit *edits, size_t n)
{
    g_autofree char *sample = read_sample(name);
    for (const Edit *edit = edits; edit < edits + n; edit++) {
        g_autofree char *text = apply(sample, edit);
        g_autofree char *message = outcome(text);
        g_autofree char *place =
            g_strdup_printf("chip.yaml:%u: ",
                            edit->blame ? line_of(text, edit->blame) : line_of(sample, edit->from));
        ASSERT_HAS(message, place);
        ASSERT_HAS(message, edit->cause);
        const char *remedy = strchr(message, '\n');
        CU_ASSERT(remedy && remedy[1]);
    }
}

static void faults_name_file_line_and_remedy(void)
{
    static const Edit edits[] = {
        { "format: 1", "format: 3\ncolour: red", "newer" },
        { "id: xy100", "id: ../xy", "cannot be an id" },
        { "maker:", "kind:", "needs format 2" },
        { "maker:", "makr:", "Did you mean maker" },
        { "[0x10, 0x7c]", "48", "ambiguous" },
        { "[0x10, 0x7c]", "[]", "addresses is empty" },
        { "400 kHz", "400", "1 kHz" },
        { "write: burst", "write: brust", "Did you mean burst" },
        { "readable: true", "readable: maybe", "cannot be \"maybe\"" },
        { "0x01: 0x06", "0x01: 47", "ambiguous" },
        { "0x01: 0x06", "0x01: 0x106", "too large" },
        { "0x01: 0x06", "00h: 0x06", "already described on line" },
        { "0x01: 0x06", "0x01: 0x0f", "the code 15, which is prohibited", "  volume:" },
        { "0x83", "0x88", "rule would prohibit the chip's own power-on state", "[main=cam" },
        { "mute: 2-3", "mute: 2-4", "code 4 is too wide for main" },
        { "mute: 2-3", "mute: 1-3", "two values, dvd and mute" },
        { "mute: 2-3", "mute: 011", "binary or decimal" },
        { "mute: 2-3", "2: mute", "value first" },
        { "pins: [1, 2]", "pins: 1, 2", "put quotes around" },
        { "kind: yc", "kind: svideo", "Choose from" },
        { "from: main,", "from: record,", "feeds its own input,", "  record:" },
        { "route: video", "route: vidoe", "Did you mean video" },
        { "values: source", "values: sorce", "Did you mean source" },
        { "bits: 1:0", "bits: 0:1", "starts with its lowest bit" },
        { "bits: 1:0", "bits: 8:7", "not a bit" },
        { "bits: 3:2", "bits: 2:1", "record overlaps main at bit 1 of register 0x00", "  record:" },
        { "register: 0x01\n", "register: 0x02\n", "there is no register 0x02" },
        { "  record:", "  Main:", "given twice" },
        { "    hot:", "    led:", "the id led is used twice" },
        { "prohibited, main]", "prohibited, vcr]", "not an input of the block",
          "route: video\n    register: 0x00\n    bits: 3:2" },
        { "[off, on]", "[off, on, auto]", "too wide" },
        { "[off, on]", "[]", "has no values" },
        { "[off, on]", "[off, on], power_on: off", "does not match the register's power-on value" },
        { "[off, on]", "[off, on], blocked_by: led=on", "only a route" },
        { "standby=on,", "standbye=on,", "Did you mean standby" },
        { ", fix: volume=0db", "", "how to clear the blocker" },
        { "step: 1.5", "step: 0", "is 0, or too small" },
        { "step: 1.5", "step: big", "not a number" },
        { "{register: 0x01, bits: 7}", "{register: 0x11, bits: 0}", "lists bit 0 twice" },
        { "record=main]", "main=dvd]", "names the field main twice" },
        { "2.5 ms", "25", "not a valid waiting time" },
        { "through: standby=on", "through: main=mute", "name the same field" },
        { "register: 0x20", "register: 0x0f", "both for settings and for the status" },
        { "      byte: 1", "      byte: 2", "no status byte 2" },
        { "alarm: hot", "alarm: [ok, hot]", "every value of hot" },
        { "follows: main", "follows: led", "must name a one-of-N route" },
        { "{width: 2}", "{width: 2, byte: 0}", "has both a width and a position" },
    };
    check_faults("format-1/chips/xy100", edits, G_N_ELEMENTS(edits));
}

static void a_block_is_never_guessed_at(void)
{
    static const Edit edits[] = {
        { "register: 1,", "register: 2,", "byte 1 of the block is missing", "fields:" },
        { "fields:", "registers: {0: 0x00, 1: {optional: true}}\nfields:",
          "no register can be optional" },
        { "status:", "status:\n  register: 4", "mistake the status's register number for data",
          "register: 4" },
        { "write: block", "write: block\nreadable: true", "would return its settings", "status:" },
        { ", bits: 3:0", "", "level has no \"bits\"" },
    };
    check_faults("format-1/chips/xy200", edits, G_N_ELEMENTS(edits));
}

static void no_write_becomes_a_command_by_mistake(void)
{
    static const Edit edits[] = {
        { "startup:", "actions: {go: {write: {register: 0x40, bits: 5}}}\nstartup:",
          "the other bits as a command" },
        { "startup:", "commits: [{fields: out1, write: {register: 0x40, bits: 5}}]\nstartup:",
          "the other bits as a command" },
        { "startup:", "commits: [{fields: out1, write: {bits: 4}}]\nstartup:",
          "has the commit bit set" },
    };
    check_faults("format-2/chips/xy400", edits, G_N_ELEMENTS(edits));
}

static void features_that_cannot_work_together_are_refused(void)
{
#define FIELDS \
    "fields: {a: {register: 0, bits: 1:0, values: [none, x, y]}, b: {register: 1, bits: 0}}\n"
#define RULE "prohibited: [{when: [a=x, b=on]}]\n"
    static const struct {
        const char *framing, *text, *cause; /* with no cause, it loads */
    } cases[] = {
        { "register", FIELDS "commits: [{registers: 0, write: {register: 1, value: 0x80}}]",
          "5: writing this whole value would overwrite" },
        { "register",
          FIELDS "commits: [{registers: 0, live: 8, write: {register: 9}}]\n"
                 "registers: {0: {width: 16}}",
          "5: a live register must have the same width" },
        { "register",
          "fields: {a: {width: 1, command: {register: 0, value: code}}, b: {register: 0, bits: 7}}",
          "4: register 0x00 is used for commands" },
        { "register", FIELDS "actions: {go: {write: {register: 1}, resets: true}}",
          "5: writing a field could send" },
        { "register", FIELDS "actions: {go: {write: {register: 1, value: 0x80}, resets: true}}" },
        { "block", FIELDS "actions: {go: {write: {register: 2, value: 0}}}",
          "5: writing a field could send" },
        { "register", FIELDS "actions: {go: {write: {register: 0, value: 3}}}",
          "5: the action go could cause a prohibited state: code 3 of a" },
        { "register", FIELDS RULE "actions: {go: {write: {register: 5}, sets: b=on}}",
          "6: the action go could cause a prohibited state: a=x with b=on" },
        { "register", FIELDS RULE "actions: {go: {write: {register: 5}, sets: b=off}}" },
        { "block", FIELDS "write_last: [a]", "5: a block write always sends its bytes in order" },
        { "block", FIELDS "write_last: [b]" },
        { "register",
          FIELDS "quiet_changes: [{field: a, through: b=on}]\nregisters: {1: {optional: true}}",
          "5: the field b is in an optional register" },
        { "burst",
          "fields: {a: {route: m, values: [none, x, y, z], break_first: true,\n"
          "  parts: [{register: 0, bits: 0}, {register: 1, bits: 0}]}}",
          "4: the route a has bits in several registers" },
        { "packed",
          "fields: {a: {register: 16.1, bits: 0}}\nnumber_bits: 4\nvalue_bits: 4\npage_register: 0",
          "too large" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf("format: 2\nid: x\naddress: 0x30\n%s\nwrite: %s\n",
                                                cases[i].text, cases[i].framing);
        g_autoptr(GError) error = NULL;
        g_autoptr(MuxChip) chip = load(text, &error);
        ASSERT_HAS(chip ? "it loads" : error->message,
                   cases[i].cause ? cases[i].cause : "it loads");
    }
}

/* Whatever loads must be fit to plan with and to trace. */
static void exercise(const MuxChip *chip)
{
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autoptr(MuxPatch) patch = mux_patch_new_power_on(chip);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) plan = mux_plan_build(state, chip->addresses[0], patch, 0, &error);
    ASSERT_TEXT(plan ? "planned" : error->message, "planned");
    for (size_t i = 0; i < chip->n_fields; i++) {
        MuxRoute route;
        if (chip->fields[i].block)
            mux_route_trace(&chip->fields[i], state, &route);
    }
    g_free(chip_to_text(chip));
}

static void damage_gives_a_chip_or_a_fault(void)
{
    static const char *const odd[] = { "",       "~",  "[]",   "{}", "[[]]", "[~]",
                                       "{a: ~}", "''", "-1",   "0",  "255",  "4294967296",
                                       "nan",    "é",  "main", "a=b" };
    g_autofree char *sample = read_sample("format-1/chips/xy100");
    g_auto(GStrv) words = g_regex_split_simple(
        "(?<=: |, |\\[)(\\{[^{}]*\\}|\\[[^][]*\\]|[^,\\]}\\n]+)", sample, 0, 0);
    const int n_values = (int)g_strv_length(words) / 2;
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    unsigned loaded = 0;
    for (int i = 0; i < MUTATIONS; i++) {
        const int victim = 2 * g_rand_int_range(rand, 0, n_values) + 1;
        const char *other = i % 2 ? odd[g_rand_int_range(rand, 0, G_N_ELEMENTS(odd))]
                                  : words[2 * g_rand_int_range(rand, 0, n_values) + 1];
        g_autoptr(GString) text = g_string_new(NULL);
        for (int j = 0; words[j]; j++)
            g_string_append(text, j == victim ? other : words[j]);
        g_autoptr(GError) error = NULL;
        g_autoptr(MuxChip) chip = load(text->str, &error);
        loaded += chip != NULL;
        if (chip)
            exercise(chip);
        else if (!g_regex_match_simple("^chip\\.yaml:\\d+: .+\n.", error->message, 0, 0))
            ASSERT_TEXT(error->message, "FILE:LINE: cause, then a remedy");
    }
    CU_ASSERT(loaded > MUTATIONS / 20 && loaded < MUTATIONS / 2);
}

static void values_are_found_as_people_type_them(void)
{
    static const struct {
        const char *typed, *id, *fault;
    } cases[] = {
        { " Volume = +1.5 dB", "1.5db" },
        { "shape=16:9", "16x9" },
        { "LED=true", "on" },
        { "led=0", "off" },
        { "trim=0b11", "3" },
        { "main=Caméra", "cam" },
        { "volume=SILENT", "mute" },
        { "main+=cam", NULL, "one value at a time" },
        { "volume=6", NULL, "has no value \"6\"" },
        { "record=1", NULL, "prohibited: it shorts two inputs" },
        { "mian=cam", NULL, "Did you mean main" },
        { "hot=ok", NULL, "can be read, not set" },
        { "main", NULL, "FIELD=VALUE" },
        { "", NULL, "FIELD=VALUE" },
    };
    g_autofree char *sample = read_sample("format-1/chips/xy100");
    g_autoptr(MuxChip) chip = load(sample, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        MuxSetting setting;
        const bool found = mux_chip_parse_setting(chip, cases[i].typed, &setting, &error);
        if (cases[i].id)
            ASSERT_TEXT(found ? setting.value->id : error->message, cases[i].id);
        else
            ASSERT_HAS(found ? NULL : error->message, cases[i].fault);
    }
}

const CU_TestInfo tests[] = {
    { "other spellings mean the same", other_spellings_mean_the_same },
    { "faults name file, line and remedy", faults_name_file_line_and_remedy },
    { "a block is never guessed at", a_block_is_never_guessed_at },
    { "no write becomes a command by mistake", no_write_becomes_a_command_by_mistake },
    { "features that cannot work together are refused",
      features_that_cannot_work_together_are_refused },
    { "damage gives a chip or a fault", damage_gives_a_chip_or_a_fault },
    { "values are found as people type them", values_are_found_as_people_type_them },
    CU_TEST_INFO_NULL,
};
