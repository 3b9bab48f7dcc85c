/* Turns a list of (register, value) pairs into transactions. The list was written for a vendor's
 * own driver. That driver may give some pairs a special meaning: the end of the list, a delay, or
 * the length of a multi-byte write. If it is unclear whether a pair is special, the list is
 * refused. */
#include "formats/scripts/pairs.h"

#include "chip/single-write.h"

#define UNKNOWN_PAGE UINT32_MAX
/* Vendors' drivers use register numbers from these upwards as special codes, such as a delay. */
#define FIRST_8_BIT_MARKER 0xfd
#define FIRST_16_BIT_MARKER 0xfffd

#define DELAY_WORD "(?:delay|wait|sleep|pause)"
#define DELAY_TIME "(?<![\\w.,])(\\d+(?:\\.\\d+)?) *(m|milli|u|µ|μ|micro|)(?:s|secs?|seconds?)\\b"

typedef struct {
    MuxScriptBuilder *builder;
    const MuxRegisterList *list;
    const MuxChip *chip;
    size_t next_pair, next_comment;
    uint32_t page;
    /* the line of the last delay entry, so that a comment such as "wait 10 ms" on that line does
     * not add the delay again */
    uint32_t delay_line;
    bool numbers_hold_pages;
    bool is_from_purepath; /* the list is from TI's PurePath, whose markers are 253 to 255 */
    GRegex *timed_delay, *untimed_delay;
} PairWalk;

static void free_comment_members(void *comment)
{
    g_free(((MuxPairComment *)comment)->text);
}

MuxRegisterList *mux_pairs_new(void)
{
    MuxRegisterList *list = g_new0(MuxRegisterList, 1);
    list->pairs = g_array_new(FALSE, FALSE, sizeof(MuxListLine));
    list->comments = g_array_new(FALSE, FALSE, sizeof(MuxPairComment));
    g_array_set_clear_func(list->comments, free_comment_members);
    return list;
}

void mux_pairs_free(MuxRegisterList *list)
{
    g_array_unref(list->pairs);
    g_array_unref(list->comments);
    g_free(list);
}

void mux_pairs_add_comment(MuxRegisterList *list, uint32_t line, const char *text, size_t length)
{
    const MuxPairComment comment = { .line = line,
                                     .n_pairs_before = list->pairs->len,
                                     .text = g_strndup(text, length) };
    g_array_append_val(list->comments, comment);
}

/* Returns the pair number `index`, or NULL if the list has no such pair. */
static const MuxListLine *get_pair(const PairWalk *walk, size_t index)
{
    const GArray *pairs = walk->list->pairs;
    return index < pairs->len ? &g_array_index(pairs, MuxListLine, index) : NULL;
}

/* Returns the next comment and moves past it, if it comes before the next pair. */
static const MuxPairComment *take_comment(PairWalk *walk)
{
    const GArray *comments = walk->list->comments;
    if (walk->next_comment == comments->len)
        return NULL;
    const MuxPairComment *comment = &g_array_index(comments, MuxPairComment, walk->next_comment);
    if (comment->n_pairs_before > walk->next_pair)
        return NULL;
    walk->next_comment++;
    return comment;
}

static bool add_delay_from_comment(const PairWalk *walk, const MuxPairComment *comment,
                                   GError **error)
{
    g_autoptr(GMatchInfo) match = NULL;
    walk->builder->line = comment->line;
    if (!g_regex_match(walk->timed_delay, comment->text, 0, &match)) {
        if (g_regex_match(walk->untimed_delay, comment->text, 0, NULL))
            mux_builder_add_note(walk->builder,
                                 "this comment may ask for a delay, but its time is not clear; to "
                                 "wait here, write it like \"Delay 10 ms\"");
        return true;
    }
    g_autofree char *number = g_match_info_fetch(match, 1), *prefix = g_match_info_fetch(match, 2);
    const bool is_milli = !g_ascii_strcasecmp(prefix, "m") || !g_ascii_strcasecmp(prefix, "milli");
    const char *unit = is_milli ? "ms" : *prefix ? "us" : "s";
    g_autofree char *time = g_strdup_printf("%s %s", number, unit);
    g_autofree char *note =
        g_strdup_printf("a comment asks for a delay of %.40s, so the script waits here", time);
    mux_builder_add_note(walk->builder, note);
    return mux_builder_add_wait(walk->builder, time, 1e3, error);
}

static bool add_delays_from_comments(PairWalk *walk, GError **error)
{
    for (const MuxPairComment *comment; (comment = take_comment(walk));) {
        if (comment->line != walk->delay_line && !add_delay_from_comment(walk, comment, error))
            return false;
    }
    return true;
}

/* Whether a comment after the current pair, on the same line, matches `pattern`. */
static bool comment_matches(const PairWalk *walk, const MuxListLine *pair, const char *pattern)
{
    PairWalk ahead = *walk;
    for (const MuxPairComment *comment; (comment = take_comment(&ahead));) {
        if (comment->line == pair->line &&
            g_regex_match_simple(pattern, comment->text, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return true;
    }
    return false;
}

static bool add_bytes(const PairWalk *walk, const GByteArray *bytes, GError **error)
{
    mux_builder_add_txn(walk->builder, MUX_PRINT_BYTES);
    MuxMessage *message = mux_builder_add_message(
        walk->builder, walk->builder->device->path.address, false, bytes->len, error);
    if (message)
        memcpy(message->data, bytes->data, bytes->len);
    return message != NULL;
}

static bool add_write(PairWalk *walk, MuxSingleWrite write, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (mux_chip_is_page_register(walk->chip, write.number))
        walk->page = write.value;
    return mux_single_write_encode(walk->chip, write, bytes, error) &&
           add_bytes(walk, bytes, error);
}

/* Adds a write that selects the page of the register `number`, unless the list has already selected
 * that page. */
static bool select_page_of_register(PairWalk *walk, uint32_t number, GError **error)
{
    const MuxChip *chip = walk->chip;
    uint32_t page = 0;
    if (walk->numbers_hold_pages) {
        page = number >> chip->number_bits;
        mux_builder_add_note(walk->builder, "the high byte of each register number was read as a "
                                            "page; the page is selected whenever it changes");
    } else if (walk->page == UNKNOWN_PAGE && !mux_chip_is_page_register(chip, number)) {
        mux_builder_add_note(
            walk->builder,
            "the list does not select a page before its first write, so page 0 is selected");
    } else {
        return true;
    }
    return page == walk->page || add_write(walk, mux_single_write_for_page(chip, page), error);
}

static bool add_write_for_pair(PairWalk *walk, const MuxListLine *pair, GError **error)
{
    if (!select_page_of_register(walk, pair->number, error))
        return false;
    const uint32_t page_part = walk->numbers_hold_pages ? walk->page << walk->chip->number_bits : 0;
    const MuxSingleWrite write = { .page = walk->page == UNKNOWN_PAGE ? 0 : walk->page,
                                   .number = pair->number - page_part,
                                   .value = pair->value };
    return add_write(walk, write, error);
}

static bool is_described_register(const PairWalk *walk, uint32_t number)
{
    const uint32_t page = walk->page == UNKNOWN_PAGE ? 0 : walk->page;
    return mux_chip_is_page_register(walk->chip, number) ||
           (!walk->chip->is_plain && mux_chip_find_register(walk->chip, page, number) >= 0);
}

static bool has_16_bit_register_numbers(const PairWalk *walk)
{
    return walk->chip->number_bits > 8 || walk->numbers_hold_pages;
}

static bool register_number_may_be_special_code(const PairWalk *walk, const MuxListLine *pair)
{
    const bool is_at_top = pair->number >= FIRST_16_BIT_MARKER ||
                           (!has_16_bit_register_numbers(walk) &&
                            pair->number >= FIRST_8_BIT_MARKER && pair->number <= 0xff);
    return is_at_top && !is_described_register(walk, pair->number);
}

static bool is_all_ones(uint32_t number)
{
    return number == 0xff || number == 0xffff || number == UINT32_MAX;
}

static bool is_end_marker(const PairWalk *walk, const MuxListLine *pair)
{
    if (get_pair(walk, walk->next_pair))
        return false;
    const bool is_top =
        is_all_ones(pair->number) && register_number_may_be_special_code(walk, pair);
    const bool has_end_value =
        is_all_ones(pair->value) || (pair->number > 0xff && pair->value == 0);
    if (is_top && has_end_value)
        return true;
    const bool is_zero = pair->number == 0 && pair->value == 0;
    return (is_top || is_zero) &&
           comment_matches(walk, pair, "^\\W*(the )?(end\\b|end_?mark|terminat|sentinel)");
}

/* Whether the pair may only mark the end of the list, as { 0, 0 } often does. It must be the last
 * pair and have the value 0. If an earlier pair writes the same register, it is taken as a real
 * write. */
static bool may_be_end_marker(const PairWalk *walk, const MuxListLine *pair)
{
    if (pair->value || get_pair(walk, walk->next_pair) || walk->next_pair == 1 ||
        mux_chip_is_page_register(walk->chip, pair->number))
        return false;
    for (size_t i = 0; i + 1 < walk->next_pair; i++) {
        const MuxListLine *earlier = get_pair(walk, i);
        if (earlier->kind == MUX_PAIR_WRITE && earlier->number == pair->number)
            return false;
    }
    return pair->number == 0 || register_number_may_be_special_code(walk, pair);
}

/* Whether the pair may be a special code, such as a delay, and not a register write. Vendors use
 * high register numbers such as 0xfe for those codes, but many chips also have real registers
 * there. So if the chip has no description, a high number is suspect only if the file gives another
 * hint. A lower number is suspect only if its comment calls the value a delay. */
static bool may_be_instruction_and_not_write(const PairWalk *walk, const MuxListLine *pair)
{
    if (!register_number_may_be_special_code(walk, pair)) {
        g_autofree char *own_time =
            g_strdup_printf("^\\W*" DELAY_WORD "\\W*%u *ms\\W*$", pair->value);
        return !is_described_register(walk, pair->number) && comment_matches(walk, pair, own_time);
    }
    return !walk->chip->is_plain || pair->number > 0xff || walk->is_from_purepath ||
           (is_all_ones(pair->number) && is_all_ones(pair->value)) ||
           comment_matches(walk, pair, DELAY_WORD "|\\d *ms\\b");
}

static bool convert_write_pair(PairWalk *walk, const MuxListLine *pair, GError **error)
{
    if (!walk->list->may_have_markers)
        return add_write_for_pair(walk, pair, error);
    if (is_end_marker(walk, pair)) {
        mux_builder_add_note(walk->builder, "the last pair was read as an end marker, and is not "
                                            "sent");
        return true;
    }
    if (may_be_end_marker(walk, pair))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the last pair may be an end marker, or a write to register 0x%02x\n"
                        "If it is an end marker, remove the pair. If it is a write, add the pair { "
                        "CFG_META_DELAY, 0 } after it; that pair does nothing.",
                        pair->number);
    if (may_be_instruction_and_not_write(walk, pair))
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "0x%x may be a special code for the vendor's own program, such as a delay, and not a "
            "register\n"
            "If it is a delay, write it as { CFG_META_DELAY, MILLISECONDS }. Remove any other "
            "special code. If it is a register, add it to the chip's description.",
            pair->number);
    if (register_number_may_be_special_code(walk, pair)) {
        g_autofree char *note =
            g_strdup_printf("0x%x is treated as a register number; check that the list does not "
                            "use it as a special code for a delay",
                            pair->number);
        mux_builder_add_note(walk->builder, note);
    }
    return add_write_for_pair(walk, pair, error);
}

static bool take_burst_bytes(PairWalk *walk, uint32_t length, GByteArray *bytes, GError **error)
{
    while (bytes->len < length) {
        const MuxListLine *pair = get_pair(walk, walk->next_pair++);
        if (!pair || pair->kind != MUX_PAIR_WRITE || pair->number > 0xff || pair->value > 0xff)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "the burst needs %u bytes, but %u follow\n"
                            "Correct the burst's length, which counts the register number too.",
                            length, bytes->len);
        const uint8_t two[] = { (uint8_t)pair->number, (uint8_t)pair->value };
        g_byte_array_append(bytes, two, sizeof two);
    }
    return true;
}

/* Whether a multi-byte write may be one byte longer than its stated `length`. Some vendors' tools
 * do not count the register number in that length. There are two signs of this: a non-zero byte
 * just after the stated end, or a next pair that ends with a padding zero. */
static bool burst_length_may_exclude_register_number(const PairWalk *walk, uint32_t length,
                                                     const GByteArray *bytes)
{
    if (bytes->len > length)
        return bytes->data[length] != 0;
    const MuxListLine *next = get_pair(walk, walk->next_pair);
    return next && next->kind == MUX_PAIR_WRITE && next->value == 0;
}

static bool convert_burst(PairWalk *walk, uint32_t length, GError **error)
{
    const bool takes_bursts =
        walk->chip->number_bits == 8 && !walk->chip->memory && !walk->numbers_hold_pages;
    if (length < 2 || !takes_bursts)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "a burst needs an 8-bit register number, and at least one more byte\n"
                        "Check the burst's length and the chip type.");
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (!take_burst_bytes(walk, length, bytes, error))
        return false;
    if (burst_length_may_exclude_register_number(walk, length, bytes))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "this burst may have %u bytes and not %u, because some vendors' tools do "
                        "not count the register number in a burst's length\n"
                        "If your tool does not count it, add 1 to the length of each burst. If "
                        "your tool counts it, %s.",
                        length + 1, length,
                        length % 2 ? "end the last pair with 0"
                                   : "add { CFG_META_DELAY, 0 } after the burst");
    mux_builder_add_note(
        walk->builder,
        "muxbench assumed that the length given for each multi-byte write in this file "
        "counts the register number too");
    if (!select_page_of_register(walk, bytes->data[0], error))
        return false;
    if (mux_chip_is_page_register(walk->chip, bytes->data[0]))
        walk->page = bytes->data[1];
    return add_bytes(walk, g_byte_array_set_size(bytes, length), error);
}

static bool convert_next_pair(PairWalk *walk, GError **error)
{
    const MuxListLine *pair = get_pair(walk, walk->next_pair++);
    walk->builder->line = pair->line;
    if (pair->kind == MUX_PAIR_WRITE)
        return convert_write_pair(walk, pair, error);
    if (pair->kind == MUX_PAIR_BURST)
        return convert_burst(walk, pair->value, error);
    g_autofree char *time = g_strdup_printf("%u", pair->value);
    walk->delay_line = pair->line;
    return mux_builder_add_wait(walk->builder, time, 1e3, error);
}

/* Returns the first pair whose register number does not fit into `bits` bits, or NULL. */
static const MuxListLine *find_pair_with_wider_number(const PairWalk *walk, unsigned bits)
{
    const MuxListLine *pair;
    for (size_t i = 0; (pair = get_pair(walk, i)); i++) {
        if (pair->number >> bits && pair->number < FIRST_16_BIT_MARKER)
            break;
    }
    return pair;
}

/* Fails if the list uses register pages but the target chip has none. A ClockBuilder list puts the
 * page in the high byte of each register number, which could be mistaken for a 16-bit number. */
static bool check_chip_has_pages_if_list_does(const PairWalk *walk, GError **error)
{
    const char *text = walk->builder->text;
    const MuxListLine *wide = find_pair_with_wider_number(walk, 8);
    const bool is_paged = strstr(text, "ClockBuilder") || strstr(text, "configuration preamble");
    if (!wide || !is_paged || !walk->chip->is_plain)
        return true;
    walk->builder->line = wide->line;
    return mux_fail(error, MUX_ERROR_INPUT,
                    "in a ClockBuilder list the high byte of 0x%04x is a page, but plain registers "
                    "have no pages\n"
                    "Choose a chip type whose description has \"page_register\".",
                    wide->number);
}

bool mux_pairs_convert_to_transactions(MuxScriptBuilder *builder, const MuxRegisterList *list,
                                       GError **error)
{
    const GRegexCompileFlags flags = G_REGEX_CASELESS | G_REGEX_RAW;
    g_autoptr(GRegex) timed = g_regex_new("(?|" DELAY_WORD "[a-z :=>~(]{0,20}?" DELAY_TIME
                                          "|" DELAY_TIME " *" DELAY_WORD ")",
                                          flags, 0, NULL);
    g_autoptr(GRegex) untimed = g_regex_new(
        "^\\W*+[mu]?" DELAY_WORD "(\\w*+\\W*+\\d|\\W*+$| +(for|until)\\b)", flags, 0, NULL);
    const MuxChip *chip = builder->device->chip;
    PairWalk walk = { .builder = builder,
                      .list = list,
                      .chip = chip,
                      .page = chip->has_pages ? UNKNOWN_PAGE : 0,
                      .is_from_purepath = strstr(builder->text, "define CFG_META_") ||
                                          strstr(builder->text, "REG_Section_"),
                      .timed_delay = timed,
                      .untimed_delay = untimed };
    walk.numbers_hold_pages =
        chip->has_pages && find_pair_with_wider_number(&walk, chip->number_bits);
    if (!check_chip_has_pages_if_list_does(&walk, error))
        return false;
    while (get_pair(&walk, walk.next_pair)) {
        if (!add_delays_from_comments(&walk, error) || !convert_next_pair(&walk, error))
            return false;
    }
    return add_delays_from_comments(&walk, error);
}
