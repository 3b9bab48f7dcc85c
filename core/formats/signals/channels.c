/* Chooses which two channels of a capture are SCL and SDA. It tries these in order:
 *
 * 1. the two channels that the user named;
 * 2. channels that are called exactly "scl" and "sda";
 * 3. channels whose names belong together, such as "i2c1_scl" and "i2c1_sda";
 * 4. any channels whose signals look like I²C (see survey.c).
 *
 * A simulator's dump can have many copies of one bus. The candidates are therefore sorted, with the
 * likeliest first, and the other real buses are offered to the user. */
#include "formats/signals/channels.h"

#include "formats/input/buses.h"

#define LISTED_CHANNELS 16
#define OFFERED_CHANNELS 1000
#define MAX_NAMED_PAIRS 256
#define LINE_NAME 3 /* the length of the words "SCL" and "SDA" */

/* The ways in which the text that the user typed can match a channel, from the strictest to the
 * loosest. */
typedef enum {
    MATCH_PATH,     /* the text equals the channel's full name, such as "top.i2c.scl" */
    MATCH_END,      /* the text equals the end of the full name */
    MATCH_ANY_CASE, /* the same, ignoring letter case */
    MATCH_PART,     /* the text is found inside the last part of the channel's name */
    MATCH_ALL,      /* every channel matches */
} Match;

static char *get_full_channel_name(const MuxChannel *channel)
{
    return channel->scope ? g_strjoin(".", channel->scope, channel->name, NULL)
                          : g_strdup(channel->name);
}

static bool channel_matches_name(const MuxChannel *channel, const char *name, Match match)
{
    if (match >= MATCH_PART)
        return match == MATCH_ALL || strcasestr(channel->name, name);
    g_autofree char *path = get_full_channel_name(channel);
    const size_t length = strlen(path), wanted = strlen(name);
    const char *end = path + length - MIN(wanted, length);
    if (end > path && (match == MATCH_PATH || end[-1] != '.'))
        return false;
    return (match == MATCH_ANY_CASE ? g_ascii_strcasecmp(end, name) : strcmp(end, name)) == 0;
}

/* Returns the channels that match `name`. It tries the kinds of match from `from` to `to`, and
 * stops at the first kind that finds a channel. */
static GPtrArray *find_channels(const MuxSignalTrace *trace, const char *name, Match from, Match to)
{
    GPtrArray *found = g_ptr_array_new();
    for (Match match = from; match <= to; match++) {
        if (found->len)
            break;
        for (size_t i = 0; i < trace->channels->len; i++) {
            MuxChannel *channel = &g_array_index(trace->channels, MuxChannel, i);
            if (channel_matches_name(channel, name, match))
                g_ptr_array_add(found, channel);
        }
    }
    return found;
}

/* Returns the channel's name for messages. If the file has channels in several scopes, as a
 * simulator's VCD has, the name includes the scope. */
static char *get_label(const MuxSignalTrace *trace, const MuxChannel *channel)
{
    const MuxChannel *all = &g_array_index(trace->channels, MuxChannel, 0);
    bool has_scopes = false;
    for (size_t i = 1; i < trace->channels->len; i++) {
        has_scopes = all[i].scope != all[0].scope;
        if (has_scopes)
            break;
    }
    g_autofree char *label = has_scopes ? get_full_channel_name(channel) : g_strdup(channel->name);
    return g_utf8_make_valid(label, -1);
}

static bool fail_and_list_channels(const MuxSignalTrace *trace, const char *cause)
{
    const GPtrArray *names = trace->input->info->channels;
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < MIN(names->len, LISTED_CHANNELS); i++)
        g_string_append_printf(list, "%s%.80s", i ? ", " : "", (const char *)names->pdata[i]);
    return mux_infile_fail(trace->input, 0,
                           "%s\n"
                           "The file's channels are %s%s. Name two with " MUX_HOW_TO_NAME_CHANNELS
                           ".",
                           cause, list->str, names->len > LISTED_CHANNELS ? " and more" : "");
}

/* Returns the channels that could be `line`, which is "SCL" or "SDA". `given` is the name that the
 * user typed for that line, or NULL. With no such name, the channels' own names are compared with
 * `line`, first by the match kind `from` and then by looser kinds. */
static GPtrArray *find_candidates(const MuxSignalTrace *trace, const char *line, const char *given,
                                  Match from)
{
    GPtrArray *found = given ? find_channels(trace, given, MATCH_PATH, MATCH_ANY_CASE)
                             : find_channels(trace, line, from, MATCH_ALL);
    if (!found->len) {
        g_autofree char *cause =
            g_strdup_printf("the file has no channel \"%s\"", given ? given : line);
        fail_and_list_channels(trace, cause);
    }
    return found;
}

static bool has_standard_names(const MuxChannelPair *pair)
{
    return g_ascii_strcasecmp(pair->scl->name, "scl") == 0 &&
           g_ascii_strcasecmp(pair->sda->name, "sda") == 0;
}

/* Whether the two channels are in the same scope, and their names differ only in "scl" and
 * "sda". */
static bool are_scl_and_sda_of_one_bus(const MuxChannel *clock, const MuxChannel *data)
{
    const char *scl = clock->scope == data->scope ? strcasestr(clock->name, "scl") : NULL;
    const size_t before = scl ? (size_t)(scl - clock->name) : 0;
    return scl && clock->source != data->source &&
           g_ascii_strncasecmp(clock->name, data->name, before) == 0 &&
           g_ascii_strncasecmp(data->name + before, "sda", LINE_NAME) == 0 &&
           g_ascii_strcasecmp(scl + LINE_NAME, data->name + before + LINE_NAME) == 0;
}

/* Whether the names are like "scl_oe" or "scl_toggle". Such signals can look like I²C, but they are
 * internal to a design. */
static bool names_suggest_chip_internal_signals(const MuxChannelPair *pair)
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

static size_t get_scope_depth(const MuxChannel *channel)
{
    size_t depth = 0;
    for (const char *at = channel->scope; at && *at; at++)
        depth += *at == '.';
    return depth;
}

/* Sorts channel pairs so that the most likely I²C bus comes first. A pair that shows acknowledges
 * is preferred. A simulation may also have a module's internal copy of the bus, which lacks the
 * other side's acknowledges. */
static int compare_pairs(const void *first, const void *second)
{
    const MuxChannelPair *a = first, *b = second;
    const int order[] = {
        has_standard_names(b) - has_standard_names(a),
        (b->score > 0) - (a->score > 0),
        names_suggest_chip_internal_signals(a) - names_suggest_chip_internal_signals(b),
        b->has_acks - a->has_acks,
        (int)get_scope_depth(a->scl) - (int)get_scope_depth(b->scl),
        (int)strlen(a->scl->name) - (int)strlen(b->scl->name),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (order[i])
            return order[i];
    return 0;
}

/* Returns the pairs of channels whose names look like SCL and SDA of one bus. The most likely pair
 * comes first. */
static GArray *find_scl_sda_pairs_by_name(MuxSignalTrace *trace)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) clocks = find_candidates(trace, "SCL", options->scl, MATCH_PART);
    g_autoptr(GPtrArray) datas = find_candidates(trace, "SDA", options->sda, MATCH_PART);
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(MuxChannelPair));
    for (size_t i = 0; i < MIN(clocks->len, OFFERED_CHANNELS); i++)
        for (size_t k = 0; k < MIN(datas->len, OFFERED_CHANNELS); k++)
            if (are_scl_and_sda_of_one_bus(clocks->pdata[i], datas->pdata[k]) &&
                pairs->len < MAX_NAMED_PAIRS)
                g_array_append_vals(
                    pairs, &(MuxChannelPair){ .scl = clocks->pdata[i], .sda = datas->pdata[k] }, 1);
    g_array_sort(pairs, compare_pairs);
    if (pairs->len > 1 ||
        (pairs->len && !has_standard_names(&g_array_index(pairs, MuxChannelPair, 0))))
        mux_score_channel_pairs_as_i2c(trace, pairs);
    g_array_sort(pairs, compare_pairs);
    return pairs;
}

/* Returns a name for the bus. If its channels are called just "scl" and "sda", the name is their
 * scope. Otherwise it is the name of the SCL channel. */
static char *get_bus_name(const MuxSignalTrace *trace, const MuxChannelPair *pair)
{
    return has_standard_names(pair) && pair->scl->scope ? g_utf8_make_valid(pair->scl->scope, -1)
                                                        : get_label(trace, pair->scl);
}

static bool pairs_share_a_channel(const MuxChannelPair *a, const MuxChannelPair *b)
{
    return a->scl->source == b->scl->source || a->sda->source == b->sda->source ||
           a->scl->source == b->sda->source || a->sda->source == b->scl->source;
}

/* Whether pair number `index` should be offered to the user as a separate bus. It is not if it
 * shares a channel with an earlier pair, or if it has no I²C traffic. */
static bool is_separate_bus(const MuxChannelPair *pairs, size_t index)
{
    if (index == 0)
        return true;
    for (size_t i = 0; i < index; i++)
        if (pairs_share_a_channel(&pairs[i], &pairs[index]))
            return false;
    return pairs[index].score > 0 && !names_suggest_chip_internal_signals(&pairs[index]);
}

/* Chooses the pair of the bus that the user asked for. If the user named no bus, it chooses the
 * first of `pairs`. */
static bool choose_bus(MuxSignalTrace *trace, const GArray *pairs, MuxChannelPair *chosen)
{
    const char *wanted = trace->input->options.bus;
    const MuxChannelPair *all = &g_array_index(pairs, MuxChannelPair, 0);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *taken = NULL;
    for (size_t i = 0; i < MIN(pairs->len, MAX_NAMED_PAIRS); i++) {
        g_autofree char *name = get_bus_name(trace, &all[i]);
        /* An exact name wins over an earlier partial match. */
        const bool is_wanted =
            wanted && (g_str_equal(name, wanted) || (!taken && mux_bus_name_matches(name, wanted)));
        if (wanted ? is_wanted : i == 0) {
            *chosen = all[i];
            g_free(taken);
            taken = g_strdup(name);
        }
        if (is_separate_bus(all, i))
            g_ptr_array_add(names, g_steal_pointer(&name));
    }
    return mux_buses_list_for_user_and_check_choice(trace->input, names, taken);
}

/* Returns the pairs of channels whose signals look like I²C. It first tries the channels in
 * `clocks` and `datas`, which have likely names. If that fails it tries all channels, because a
 * name such as SCLK may belong to another bus. */
static GArray *find_pairs_that_look_like_i2c(MuxSignalTrace *trace, const GPtrArray *clocks,
                                             const GPtrArray *datas, bool has_named_line)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) all_clocks = find_candidates(trace, "SCL", options->scl, MATCH_ALL);
    g_autoptr(GPtrArray) all_datas = find_candidates(trace, "SDA", options->sda, MATCH_ALL);
    GArray *pairs = mux_find_channel_pairs_that_carry_i2c(trace, clocks, datas, has_named_line);
    if (pairs->len || (clocks->len == all_clocks->len && datas->len == all_datas->len))
        return pairs;
    g_array_unref(pairs);
    return mux_find_channel_pairs_that_carry_i2c(trace, all_clocks, all_datas, has_named_line);
}

static bool channel_name_matches_bus_line(const MuxChannel *channel, const char *line,
                                          const char *given)
{
    return given || channel_matches_name(channel, line, MATCH_ANY_CASE);
}

/* Whether to use the pair `only`, whose names look like SCL and SDA. It is not used if the user
 * named one of the two lines, and the best pair with that line (`best_named`) carries I²C
 * traffic. */
static bool should_prefer_pair_named_scl_and_sda(const MuxReadOptions *options,
                                                 const MuxChannelPair *only,
                                                 const MuxChannelPair *best_named)
{
    const bool user_named_a_line = options->scl || options->sda;
    const bool named_pair_wins = user_named_a_line && best_named && best_named->score > 0;
    return only->scl->source != only->sda->source && !named_pair_wins;
}

/* Returns the pairs of channels that may be the I²C bus, the most likely first. Returns NULL after
 * an error. It sets `is_guess` if the user's options and the channels' names are not enough to
 * choose the pair. */
static GArray *find_scl_sda_pairs(MuxSignalTrace *trace, bool *is_guess)
{
    const MuxReadOptions *options = &trace->input->options;
    g_autoptr(GPtrArray) clocks = find_candidates(trace, "SCL", options->scl, MATCH_ANY_CASE);
    g_autoptr(GPtrArray) datas = find_candidates(trace, "SDA", options->sda, MATCH_ANY_CASE);
    if (trace->input->error)
        return NULL;
    const MuxChannelPair first = { .scl = clocks->pdata[0], .sda = datas->pdata[0] };
    const bool scl_named = channel_name_matches_bus_line(first.scl, "SCL", options->scl);
    const bool sda_named = channel_name_matches_bus_line(first.sda, "SDA", options->sda);
    const bool is_only_pair = clocks->len == 1 && datas->len == 1 && scl_named && sda_named;

    if (is_only_pair && options->scl && options->sda) {
        if (first.scl->source == first.sda->source) {
            fail_and_list_channels(trace, "SCL and SDA cannot be the same channel");
            return NULL;
        }
        return g_array_append_val(g_array_new(FALSE, FALSE, sizeof(MuxChannelPair)), first);
    }

    g_autoptr(GArray) pairs = find_scl_sda_pairs_by_name(trace);
    const MuxChannelPair *best = pairs->len ? &g_array_index(pairs, MuxChannelPair, 0) : NULL;
    if (best && has_standard_names(best))
        return g_steal_pointer(&pairs);
    if (is_only_pair && should_prefer_pair_named_scl_and_sda(options, &first, best))
        return g_array_prepend_val(g_steal_pointer(&pairs), first);

    *is_guess = true;
    const bool best_carries_i2c = best && best->score > 0;
    const bool user_named_a_line = options->scl || options->sda;
    const bool has_named_line = scl_named || sda_named;
    /* If one channel is called exactly "scl" or "sda", do not trust a pair whose names only contain
     * those words. Decide by the signals instead. For example, the bus may be "scl" and "sda_out",
     * and not "scl_toggle" and "sda_toggle". */
    if (best_carries_i2c && (user_named_a_line || !has_named_line))
        return g_steal_pointer(&pairs);
    return find_pairs_that_look_like_i2c(trace, clocks, datas, has_named_line);
}

/* The user has named both channels, so use them even if they carry no traffic. */
static void add_channel_pair_that_user_named(const MuxSignalTrace *trace, GArray *pairs)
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
                               "the file has fewer than two logic channels\n"
                               "Save both SCL and SDA in one file, each as a channel of its own.");
    info->channels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < MIN(trace->channels->len, OFFERED_CHANNELS); i++)
        g_ptr_array_add(info->channels,
                        get_label(trace, &g_array_index(trace->channels, MuxChannel, i)));

    bool is_guess = false;
    g_autoptr(GArray) pairs = find_scl_sda_pairs(trace, &is_guess);
    if (pairs && !pairs->len && input->options.scl && input->options.sda) {
        add_channel_pair_that_user_named(trace, pairs);
        is_guess = false;
    }
    if (!pairs || !pairs->len)
        return fail_and_list_channels(trace, "no two of the file's channels look like an I²C bus");
    if (!mux_infile_clear_parse_error(input) || !choose_bus(trace, pairs, pair))
        return false;
    info->scl = get_label(trace, pair->scl);
    info->sda = get_label(trace, pair->sda);
    if (is_guess)
        mux_infile_notify(input, 0, "guessed from the signals: SCL is %.80s and SDA is %.80s",
                          info->scl, info->sda);
    if (pair->scl->note && pair->sda->note)
        mux_infile_notify(input, 0, "SCL is %s; SDA is %s", pair->scl->note, pair->sda->note);
    return true;
}
