#include "formats/signals/channels.h"

#include "formats/input/buses.h"

#define LISTED_CHANNELS 16
#define OFFERED_CHANNELS 1000
#define MAX_NAMED_PAIRS 256
#define LINE_NAME 3 /* letters in "SCL" and in "SDA" */

/* From the closest. */
typedef enum { MATCH_PATH, MATCH_END, MATCH_ANY_CASE, MATCH_PART, MATCH_ALL } Match;

static char *get_path(const MuxChannel *channel)
{
    return channel->scope ? g_strjoin(".", channel->scope, channel->name, NULL)
                          : g_strdup(channel->name);
}

static bool matches(const MuxChannel *channel, const char *name, Match match)
{
    if (match >= MATCH_PART)
        return match == MATCH_ALL || strcasestr(channel->name, name);
    g_autofree char *path = get_path(channel);
    const size_t length = strlen(path), wanted = strlen(name);
    const char *end = path + length - MIN(wanted, length);
    if (end > path && (match == MATCH_PATH || end[-1] != '.'))
        return false;
    return (match == MATCH_ANY_CASE ? g_ascii_strcasecmp(end, name) : strcmp(end, name)) == 0;
}

/* The channels that match `name` most closely within the range. */
static GPtrArray *find_channels(const MuxSignalTrace *trace, const char *name, Match from, Match to)
{
    GPtrArray *found = g_ptr_array_new();
    for (Match match = from; match <= to && !found->len; match++) {
        for (size_t i = 0; i < trace->channels->len; i++) {
            MuxChannel *channel = &g_array_index(trace->channels, MuxChannel, i);
            if (matches(channel, name, match))
                g_ptr_array_add(found, channel);
        }
    }
    return found;
}

/* The name to show. It has its scope if the file has several. */
static char *get_label(const MuxSignalTrace *trace, const MuxChannel *channel)
{
    const MuxChannel *all = &g_array_index(trace->channels, MuxChannel, 0);
    bool has_scopes = false;
    for (size_t i = 1; i < trace->channels->len && !has_scopes; i++)
        has_scopes = all[i].scope != all[0].scope;
    g_autofree char *label = has_scopes ? get_path(channel) : g_strdup(channel->name);
    return g_utf8_make_valid(label, -1);
}

static bool fail_listing(const MuxSignalTrace *trace, const char *cause)
{
    const GPtrArray *names = trace->input->info->channels;
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < MIN(names->len, LISTED_CHANNELS); i++)
        g_string_append_printf(list, "%s%.80s", i ? ", " : "", (const char *)names->pdata[i]);
    return mux_infile_fail(trace->input, 0,
                           "%s\nIts channels are %s%s. Name two with " MUX_HOW_TO_NAME_CHANNELS ".",
                           cause, list->str, names->len > LISTED_CHANNELS ? " and more" : "");
}

/* The channels that may be `line`: those that the user named, else those that match from `from` on.
 */
static GPtrArray *find_candidates(const MuxSignalTrace *trace, const char *line, const char *given,
                                  Match from)
{
    GPtrArray *found = given ? find_channels(trace, given, MATCH_PATH, MATCH_ANY_CASE)
                             : find_channels(trace, line, from, MATCH_ALL);
    if (!found->len) {
        g_autofree char *cause = g_strdup_printf("it has no channel \"%s\"", given ? given : line);
        fail_listing(trace, cause);
    }
    return found;
}

static bool is_plain(const MuxChannelPair *pair)
{
    return g_ascii_strcasecmp(pair->scl->name, "scl") == 0 &&
           g_ascii_strcasecmp(pair->sda->name, "sda") == 0;
}

/* "i2c1_scl" and "i2c1_sda", in one scope. */
static bool are_partners(const MuxChannel *clock, const MuxChannel *data)
{
    const char *scl = clock->scope == data->scope ? strcasestr(clock->name, "scl") : NULL;
    const size_t before = scl ? (size_t)(scl - clock->name) : 0;
    return scl && clock->source != data->source &&
           g_ascii_strncasecmp(clock->name, data->name, before) == 0 &&
           g_ascii_strncasecmp(data->name + before, "sda", LINE_NAME) == 0 &&
           g_ascii_strcasecmp(scl + LINE_NAME, data->name + before + LINE_NAME) == 0;
}

/* "scl_oe", "scl_toggle" and the like: they frame as I²C, but are a design's inner signals. */
static bool is_inner(const MuxChannelPair *pair)
{
    static const char *const words[] = {
        "i",        "o",       "n",       "t",      "r",     "q",      "in",     "out",
        "oe",       "oen",     "en",      "enable", "pad",   "padoen", "reg",    "next",
        "prev",     "last",    "sync",    "dly",    "delay", "drive",  "toggle", "filt",
        "filtered", "posedge", "negedge", "rise",   "fall",  NULL,
    };
    const char *line = strcasestr(pair->scl->name, "scl"), *rest = line ? line + LINE_NAME : "";
    rest += strspn(rest, "_0123456789");
    g_autofree char *word = g_ascii_strdown(rest, (gssize)strcspn(rest, "_0123456789"));
    return g_strv_contains(words, word);
}

static size_t get_depth(const MuxChannel *channel)
{
    size_t depth = 0;
    for (const char *at = channel->scope; at && *at; at++)
        depth += *at == '.';
    return depth;
}

/* The likeliest bus first. A copy inside one module may lack the other side's acknowledges. */
static int compare_pairs(const void *first, const void *second)
{
    const MuxChannelPair *a = first, *b = second;
    const int order[] = {
        is_plain(b) - is_plain(a),
        (b->score > 0) - (a->score > 0),
        is_inner(a) - is_inner(b),
        b->has_acks - a->has_acks,
        (int)get_depth(a->scl) - (int)get_depth(b->scl),
        (int)strlen(a->scl->name) - (int)strlen(b->scl->name),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (order[i])
            return order[i];
    return 0;
}

/* The pairs whose names go together, the likeliest first. */
static GArray *find_named_pairs(MuxSignalTrace *trace)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) clocks = find_candidates(trace, "SCL", options->scl, MATCH_PART);
    g_autoptr(GPtrArray) datas = find_candidates(trace, "SDA", options->sda, MATCH_PART);
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(MuxChannelPair));
    for (size_t i = 0; i < MIN(clocks->len, OFFERED_CHANNELS); i++)
        for (size_t k = 0; k < MIN(datas->len, OFFERED_CHANNELS); k++)
            if (are_partners(clocks->pdata[i], datas->pdata[k]) && pairs->len < MAX_NAMED_PAIRS)
                g_array_append_vals(pairs, &(MuxChannelPair){ clocks->pdata[i], datas->pdata[k] },
                                    1);
    g_array_sort(pairs, compare_pairs);
    if (pairs->len > 1 || (pairs->len && !is_plain(&g_array_index(pairs, MuxChannelPair, 0))))
        mux_survey_pairs(trace, pairs);
    g_array_sort(pairs, compare_pairs);
    return pairs;
}

/* A plain pair is named by its scope, and any other by its SCL. */
static char *get_bus_name(const MuxSignalTrace *trace, const MuxChannelPair *pair)
{
    return is_plain(pair) && pair->scl->scope ? g_utf8_make_valid(pair->scl->scope, -1)
                                              : get_label(trace, pair->scl);
}

static bool share_a_line(const MuxChannelPair *a, const MuxChannelPair *b)
{
    return a->scl->source == b->scl->source || a->sda->source == b->sda->source ||
           a->scl->source == b->sda->source || a->sda->source == b->scl->source;
}

/* Takes the first of `pairs`, or the bus that the user asked for. */
static bool choose_bus(MuxSignalTrace *trace, const GArray *pairs, MuxChannelPair *chosen)
{
    const char *wanted = trace->input->options.bus;
    const MuxChannelPair *all = &g_array_index(pairs, MuxChannelPair, 0);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *taken = NULL;
    for (size_t i = 0; i < MIN(pairs->len, MAX_NAMED_PAIRS); i++) {
        g_autofree char *name = get_bus_name(trace, &all[i]);
        if (wanted ? g_str_equal(name, wanted) || (!taken && mux_bus_name_matches(name, wanted))
                   : i == 0) {
            *chosen = all[i];
            g_free(taken);
            taken = g_strdup(name);
        }
        /* Other names for the same wires are no further buses. */
        bool is_another = i == 0 || (all[i].score > 0 && !is_inner(&all[i]));
        for (size_t k = 0; k < i && is_another; k++)
            is_another = !share_a_line(&all[k], &all[i]);
        if (is_another)
            g_ptr_array_add(names, g_steal_pointer(&name));
    }
    return mux_buses_offer(trace->input, names, taken);
}

/* A part of a name is only a hint: SCLK may well belong to another bus. */
static GArray *find_by_signal(MuxSignalTrace *trace, const GPtrArray *clocks,
                              const GPtrArray *datas, bool has_named_line)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) all_clocks = find_candidates(trace, "SCL", options->scl, MATCH_ALL);
    g_autoptr(GPtrArray) all_datas = find_candidates(trace, "SDA", options->sda, MATCH_ALL);
    GArray *pairs = mux_survey_channels(trace, clocks, datas, has_named_line);
    if (pairs->len || (clocks->len == all_clocks->len && datas->len == all_datas->len))
        return pairs;
    g_array_unref(pairs);
    return mux_survey_channels(trace, all_clocks, all_datas, has_named_line);
}

static bool is_named(const MuxChannel *channel, const char *line, const char *given)
{
    return given || matches(channel, line, MATCH_ANY_CASE);
}

/* `is_guess` is set if the pairs are not surely what the user or the file's names say. */
static GArray *find_pairs(MuxSignalTrace *trace, bool *is_guess)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) clocks = find_candidates(trace, "SCL", options->scl, MATCH_ANY_CASE);
    g_autoptr(GPtrArray) datas = find_candidates(trace, "SDA", options->sda, MATCH_ANY_CASE);
    if (trace->input->error)
        return NULL;
    const MuxChannelPair first = { clocks->pdata[0], datas->pdata[0] };
    const bool scl_named = is_named(first.scl, "SCL", options->scl);
    const bool sda_named = is_named(first.sda, "SDA", options->sda);
    const bool is_single = clocks->len == 1 && datas->len == 1 && scl_named && sda_named;
    const bool is_same = first.scl->source == first.sda->source;
    if (is_single && is_same && options->scl && options->sda) {
        fail_listing(trace, "SCL and SDA cannot be the same channel");
        return NULL;
    }

    g_autoptr(GArray) pairs = is_single && options->scl && options->sda
                                  ? g_array_new(FALSE, FALSE, sizeof(MuxChannelPair))
                                  : find_named_pairs(trace);
    const MuxChannelPair *best = pairs->len ? &g_array_index(pairs, MuxChannelPair, 0) : NULL;
    if (best && is_plain(best))
        return g_steal_pointer(&pairs);
    if (is_single && !is_same && !(best && best->score > 0 && (options->scl || options->sda)))
        return g_array_prepend_val(g_steal_pointer(&pairs), first);
    *is_guess = true;
    /* "scl" with "sda_out" is likelier than "scl_toggle" with "sda_toggle". */
    const bool has_plain_line = (scl_named && !options->scl) || (sda_named && !options->sda);
    if (best && best->score > 0 && (!has_plain_line || options->scl || options->sda))
        return g_steal_pointer(&pairs);
    return find_by_signal(trace, clocks, datas, scl_named || sda_named);
}

/* The user has named both lines, so they are taken even if they carry nothing. */
static void add_given_pair(const MuxSignalTrace *trace, GArray *pairs)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) clocks = find_channels(trace, options->scl, MATCH_PATH, MATCH_ANY_CASE);
    g_autoptr(GPtrArray) datas = find_channels(trace, options->sda, MATCH_PATH, MATCH_ANY_CASE);
    const MuxChannelPair pair = { .scl = clocks->pdata[0], .sda = datas->pdata[0] };
    if (pair.scl->source != pair.sda->source)
        g_array_append_val(pairs, pair);
}

bool mux_channels_choose(MuxSignalTrace *trace, MuxChannelPair *pair)
{
    MuxInfile *input = trace->input;
    MuxFileInfo *info = input->info;
    if (trace->channels->len < 2)
        return mux_infile_fail(input, 0,
                               "it has fewer than two logic channels\n"
                               "Save both SCL and SDA in one file, each as a channel of its own.");
    info->channels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < MIN(trace->channels->len, OFFERED_CHANNELS); i++)
        g_ptr_array_add(info->channels,
                        get_label(trace, &g_array_index(trace->channels, MuxChannel, i)));

    bool is_guess = false;
    g_autoptr(GArray) pairs = find_pairs(trace, &is_guess);
    if (pairs && !pairs->len && input->options.scl && input->options.sda) {
        add_given_pair(trace, pairs);
        is_guess = false;
    }
    if (!pairs || !pairs->len)
        return fail_listing(trace, "no two of its channels look like I²C");
    if (!mux_infile_forget_damage(input) || !choose_bus(trace, pairs, pair))
        return false;
    info->scl = get_label(trace, pair->scl);
    info->sda = get_label(trace, pair->sda);
    if (is_guess)
        mux_infile_notify(input, 0, "going by the signals, SCL is %.80s and SDA is %.80s",
                          info->scl, info->sda);
    if (pair->scl->note && pair->sda->note)
        mux_infile_notify(input, 0, "SCL is %s; SDA is %s", pair->scl->note, pair->sda->note);
    return true;
}
