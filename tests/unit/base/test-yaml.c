#include "base/yaml-tree.h"
#include "suite.h"

static void check_refused(const char *text, const char *part)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxYaml) root = mux_yaml_parse(text, "f", &error);
    CU_ASSERT_PTR_NULL(root);
    ASSERT_ERROR(error, MUX_ERROR_INPUT, part);
}

static const char *get_text(const MuxYaml *map, const char *key)
{
    const MuxYaml *node = mux_yaml_get(map, key);
    return node ? node->text : NULL;
}

static void keeps_text_and_lines(void)
{
    g_autoptr(MuxYaml) root =
        mux_yaml_parse("---\nA: 0x4A\nb: on\nc: 16:9\nd:\ne: 'null'\nf:\n  - x\n---\n", "f", NULL);
    ASSERT_TEXT(get_text(root, "a"), "0x4A");
    ASSERT_TEXT(get_text(root, "b"), "on");
    ASSERT_TEXT(get_text(root, "c"), "16:9");
    CU_ASSERT_PTR_NULL(mux_yaml_get(root, "d"));
    ASSERT_TEXT(get_text(root, "e"), "null");
    const MuxYaml *list = mux_yaml_get(root, "f");
    CU_ASSERT(list && list->line == 7 && list->n_items == 1 && list->items[0]->line == 8);
}

static void reads_what_was_pasted_from_a_page(void)
{
    g_autoptr(MuxYaml) root =
        mux_yaml_parse("```yaml\nx:\u00a01\ny\u00a0:\n\u00a0\u00a0z: p:\u00a0q\n```\n", "f", NULL);
    ASSERT_TEXT(get_text(root, "x"), "1");
    const MuxYaml *inner = mux_yaml_get(mux_yaml_get(root, "y"), "z");
    CU_ASSERT_FATAL(inner && inner->line == 4);
    ASSERT_TEXT(inner->text, "p:\u00a0q");
}

static void follows_aliases_and_merges(void)
{
    g_autoptr(MuxYaml) root = mux_yaml_parse(
        "a: &a {x: 1, y: 2}\nb: &b {y: 3, z: 4}\nc: *a\nd: {<<: [*a, *b], X: 5}\n", "f", NULL);
    ASSERT_TEXT(get_text(mux_yaml_get(root, "c"), "y"), "2");
    const MuxYaml *merged = mux_yaml_get(root, "d");
    ASSERT_TEXT(get_text(merged, "x"), "5");
    ASSERT_TEXT(get_text(merged, "y"), "2");
    ASSERT_TEXT(get_text(merged, "z"), "4");
    CU_ASSERT(merged && merged->n_items == 3);
}

static void a_fault_has_its_line_and_remedy(void)
{
    static const char *const cases[][3] = {
        { "a: 1\nb: 2\nA: 3\n", "f:3: the key 'A' is given twice, first on line 1",
          "Delete one of the two" },
        { "a:\n\tb: 1\n", "f:2:", "use spaces" },
        { "a: 1\nb: x: y\n", "f:2:", "quotes" },
        { "a: 1\nb:2\nc: 3\n", "f:2:", "space after the colon" },
        { "a: 1\nb: \"x\nc: 3\n", "f:2:", "Close the quote" },
        { "a: 1\nb: [x, y\nc: 3\n", "f:2:", "Close the bracket" },
        { "a: \"C:\\dir\"\n", "f:1:", "single quotes" },
        { "a: 1\nb: \x01\n", "f:2:", "control character" },
        { "a: \"x\\0y\"\n", "f:1:", "Delete that character" },
        { "a: &x [*x]\n", "f:1:", "no matching anchor" },
        { "a: 1\n---\nb: 2\n", "f:2:", "a file of its own" },
        { "[a]: 1\n", "f:1:", "must be a word" },
        { "a: {<<: 1}\n", "f:1:", "keys with values" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        check_refused(cases[i][0], cases[i][1]);
        check_refused(cases[i][0], cases[i][2]);
    }
}

static void refuses_what_is_past_the_limits(void)
{
    g_autofree char *opening = g_strnfill(MUX_YAML_MAX_DEPTH, '[');
    g_autofree char *closing = g_strnfill(MUX_YAML_MAX_DEPTH, ']');
    g_autofree char *deepest = g_strconcat(opening, "x", closing, NULL);
    g_autoptr(MuxYaml) root = mux_yaml_parse(deepest, "f", NULL);
    CU_ASSERT_PTR_NOT_NULL(root);
    g_autofree char *deep = g_strnfill(MUX_YAML_MAX_SIZE, '[');
    check_refused(deep, "limit of 64 levels");
    g_autofree char *large = g_strnfill(MUX_YAML_MAX_SIZE + 1, 'x');
    check_refused(large, "limit of 4 MiB");
}

static void refuses_alias_bombs(void)
{
    g_autoptr(GString) wide = g_string_new("a0: &a0 x\n"), deep = g_string_new("a0: &a0 x\n");
    for (int i = 0; i < 100; i++) {
        g_string_append_printf(wide, "a%d: &a%d [*a%d, *a%d, *a%d]\n", i + 1, i + 1, i, i, i);
        g_string_append_printf(deep, "a%d: &a%d [*a%d]\n", i + 1, i + 1, i);
    }
    check_refused(wide->str, "aliases are expanded");
    check_refused(deep->str, "limit of 64 levels");

    g_autofree char *word = g_strnfill(1 << 20, 'x');
    g_autoptr(GString) heavy = g_string_new(NULL);
    g_string_printf(heavy, "- &a %s\n", word);
    for (int i = 0; i < 100; i++)
        g_string_append(heavy, "- *a\n");
    check_refused(heavy->str, "aliases are expanded");
}

static void checks_the_format(void)
{
    static const char *const cases[][2] = {
        { "format: 1", NULL },
        { "Format: '1.0'", NULL },
        { "format: 2\nnew: key", "f:1: format 2 is newer" },
        { "format: 1.1", "is newer" },
        { "format: 99999999999999999999", "is newer" },
        { "format: 0", "not a known version" },
        { "format: nan", "not a known version" },
        { "format: [1]", "not a known version" },
        { "name: x", "'format' is missing" },
        { "# nothing\n", "the file is empty" },
        { "- 1", "should be keys with values" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxYaml) root = mux_yaml_parse(cases[i][0], "f", NULL);
        g_autoptr(GError) error = NULL;
        CU_ASSERT_EQUAL(mux_yaml_check_format_version(root, 1, &error), cases[i][1] == NULL);
        if (cases[i][1])
            ASSERT_ERROR(error, MUX_ERROR_INPUT, cases[i][1]);
    }
}

static void any_text_reads_back_once_quoted(void)
{
    static const char *const pieces[] = {
        "a", " ", ":",    "#",   "-",    "\n",       "\r",     "\t",     "\"",     "'",   "\\",
        "[", "}", ",",    "&",   "*",    "!",        "|",      ">",      "%",      "?",   "~",
        "é", "😀", "null", "---", "\x7f", "\xc2\x85", "\u2028", "\ufeff", "\u00a0", "```",
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int i = 0; i < 5000; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int n = g_rand_int_range(random, 0, 5); n > 0; n--)
            g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        g_autofree char *quoted = mux_yaml_quote(text->str);
        g_autofree char *document = g_strdup_printf("a: %s\nb: 1\n", quoted);
        g_autoptr(MuxYaml) root = mux_yaml_parse(document, "f", NULL);
        ASSERT_TEXT(get_text(root, "a"), text->str);
        CU_ASSERT_PTR_NULL(strchr(quoted, '\n'));
    }
}

static void replaces_one_value_and_nothing_else(void)
{
    static const char *const cases[][2] = {
        { "# é\nv: 1\nname: old # why\nz: 2\n", "# é\nv: 1\nname: New # why\nz: 2\n" },
        { "v: 1\nName: 'o''ld'\n", "v: 1\nName: New\n" },
        { "v: 1\nname:\nz: 2\n", "v: 1\nname: New\nz: 2\n" },
        { "v: 1\nname: >\n  two\n  lines\n\nz: 2\n", "v: 1\nname: New\n\nz: 2\n" },
        { "  v: 1 # c\n  z: 2\n", "  v: 1 # c\n  name: New\n  z: 2\n" },
        { "v: 1", "v: 1\nname: New" },
        { "{\"v\": 1}", "{\"v\": 1, \"name\": \"New\"}" },
        { "v: 1\nname: &n old\nz: *n\n", NULL },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxYaml) root = mux_yaml_parse(cases[i][0], "f", NULL);
        g_autofree char *text =
            mux_yaml_replace_top_level_value(cases[i][0], root, "name", "New", "v", NULL);
        if (cases[i][1])
            ASSERT_TEXT(text, cases[i][1]);
        else
            CU_ASSERT_PTR_NULL(text);
    }
}

const CU_TestInfo tests[] = {
    { "keeps text and lines", keeps_text_and_lines },
    { "reads what was pasted from a page", reads_what_was_pasted_from_a_page },
    { "follows aliases and merges", follows_aliases_and_merges },
    { "a fault has its line and remedy", a_fault_has_its_line_and_remedy },
    { "refuses what is past the limits", refuses_what_is_past_the_limits },
    { "refuses alias bombs", refuses_alias_bombs },
    { "checks the format", checks_the_format },
    { "any text reads back once quoted", any_text_reads_back_once_quoted },
    { "replaces one value and nothing else", replaces_one_value_and_nothing_else },
    CU_TEST_INFO_NULL,
};
