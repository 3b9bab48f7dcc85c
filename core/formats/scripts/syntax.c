#include "formats/scripts/syntax.h"

#include "base/words.h"

#define FORM "Write wLENGTH@ADDRESS and its bytes, or rLENGTH@ADDRESS, as in w1@0x4a 0x0e r1."
#define SMBUS_BLOCK_MAX 32
#define NO_ADDRESS UINT8_MAX
#define I2CTRANSFER_MAX_MESSAGES 42

typedef struct {
    MuxScriptBuilder *builder;
    /* the i2c-tools program, such as "i2cset"; NULL if the line has only messages */
    const char *tool;
    bool all_addresses; /* -a */
    bool verbose;       /* -v */
    bool reads_back;    /* -r */
} Command;

/* Parses a number as i2c-tools does, so 010 is octal. */
static bool parse_c_number(const char *text, uint32_t max, uint32_t *number)
{
    char *end;
    const uint64_t value = g_ascii_strtoull(text, &end, 0);
    *number = (uint32_t)value;
    return g_ascii_isdigit(*text) && !*end && value <= max;
}

static bool parse_number(const char *text, uint32_t max, uint32_t *number)
{
    const bool only_digits = !text[strspn(text, "0123456789")];
    return parse_c_number(text, max, number) ||
           (!only_digits && mux_parse_number(text, max, number, NULL));
}

static bool parse_tool_address(const Command *command, const char *text, uint8_t *address,
                               GError **error)
{
    uint32_t number;
    if (!parse_c_number(text, 0x7f, &number))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s takes a 7-bit address, up to 0x7f, and \"%.40s\" is not one\nWrite it "
                        "like 0x4a. A datasheet's 8-bit address must be halved: 94h is 0x4a.",
                        command->tool, text);
    if (!command->all_addresses && (number < 0x08 || number > 0x77))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s refuses the address 0x%02x, which is reserved%s\nIf you mean it, add "
                        "-a after %s.",
                        command->tool, number,
                        number ? "" : ": it is the general call to all chips", command->tool);
    *address = (uint8_t)number;
    return true;
}

static bool parse_address(const Command *command, const char *text, uint8_t *address,
                          GError **error)
{
    if (command->tool)
        return parse_tool_address(command, text, address, error);
    /* Refuse a hexadecimal address without 0x, such as 4a. The same script probably has 18 for
     * 0x18, and that would silently be read as decimal. */
    const bool bare_hex = !text[strspn(text, "0123456789abcdefABCDEF")];
    if (bare_hex && text[strspn(text, "0123456789")])
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the address \"%.40s\" has no 0x\n"
                        "Write 0x before the address and before each hexadecimal byte. A number "
                        "with no 0x is decimal here.",
                        text);
    uint32_t number;
    if (parse_c_number(text, 0x7f, &number))
        *address = (uint8_t)number;
    else if (!mux_parse_address(text, address, error))
        return false;
    mux_builder_note_ambiguous_address(command->builder, text, *address);
    g_autofree char *note = mux_explain_how_address_was_read(text);
    if (note)
        mux_builder_add_note(command->builder, note);
    return true;
}

static bool parse_byte(const char *text, uint8_t *byte, GError **error)
{
    uint32_t number;
    if (!parse_number(text, UINT8_MAX, &number))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.40s\" is not a byte\nWrite 0x00 to 0xff, or 0 to 255 in decimal.",
                        text);
    *byte = (uint8_t)number;
    return true;
}

static uint8_t get_next_byte_for_fill_suffix(uint8_t byte, char suffix)
{
    if (suffix != 'p')
        return (uint8_t)(byte + (suffix == '+') - (suffix == '-'));
    const uint8_t mixed = (uint8_t)((byte ^ 27) + 13);
    return (uint8_t)(mixed << 1 | mixed >> 7);
}

static bool is_message_header(const char *word)
{
    return *word && strchr("rwRW", *word) && (g_ascii_isdigit(word[1]) || strchr("?@", word[1]));
}

/* Parses the message's data bytes from `*words`. A byte with a suffix, such as 0x00+, fills the
 * rest of the message. */
static bool parse_data(const char *const **words, MuxMessage *message, GError **error)
{
    const char *header = (*words)[-1];
    char suffix = 0;
    for (size_t i = 0; i < message->length; i++) {
        if (suffix) {
            message->data[i] = get_next_byte_for_fill_suffix(message->data[i - 1], suffix);
            continue;
        }
        if (!**words || is_message_header(**words))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%.40s needs %zu byte%s, but the line has %zu\n"
                            "Add the missing bytes, or correct the length. To fill the rest of the "
                            "message with one byte, put = after that byte, as in 0x00=.",
                            header, message->length, message->length == 1 ? "" : "s", i);
        g_autofree char *text = g_strdup(*(*words)++);
        const size_t length = strlen(text);
        if (length > 1 && strchr("=+-p", text[length - 1])) {
            suffix = text[length - 1];
            text[length - 1] = '\0';
        }
        if (!parse_byte(text, &message->data[i], error))
            return false;
    }
    return true;
}

static MuxMessage *parse_header(const Command *command, const char *word, const MuxTxn *txn,
                                GError **error)
{
    const char *at = strchr(word, '@');
    g_autofree char *count = g_strndup(word + 1, strcspn(word + 1, "@"));
    uint8_t address = txn->n_messages ? txn->messages[txn->n_messages - 1].address : NO_ADDRESS;
    uint32_t length;
    if (g_str_equal(count, "?"))
        mux_fail(error, MUX_ERROR_INPUT,
                 "%.40s lets the chip choose the length of the read (an SMBus block read), which "
                 "is not supported\n"
                 "Read a fixed length that is long enough, such as r33.",
                 word);
    else if (!parse_c_number(count, MUX_MESSAGE_MAX, &length))
        mux_fail(error, MUX_ERROR_INPUT, "\"%.40s\" needs a length from 0 to %d\n" FORM, word,
                 MUX_MESSAGE_MAX);
    else if (!at && address == NO_ADDRESS)
        mux_fail(error, MUX_ERROR_INPUT, "the first message, %.40s, has no address\n" FORM, word);
    else if (!at || parse_address(command, at + 1, &address, error))
        return mux_builder_add_message(command->builder, address, g_ascii_tolower(*word) == 'r',
                                       length, error);
    return NULL;
}

static bool fail_on_extra_word(const char *word, const MuxTxn *txn, GError **error)
{
    if (!txn->n_messages || !g_ascii_isdigit(*word))
        return mux_fail(error, MUX_ERROR_INPUT, "\"%.40s\" is not a message\n" FORM, word);
    const MuxMessage *last = &txn->messages[txn->n_messages - 1];
    if (last->read)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "a read takes no bytes, but %.40s follows it\n" FORM, word);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "%.40s is one byte too many for w%zu\nCorrect the length, which counts the "
                    "register number too.",
                    word, last->length);
}

static bool parse_messages(const Command *command, const char *const *words, GError **error)
{
    const MuxTxn *txn = mux_builder_add_txn(command->builder, command->verbose ? MUX_PRINT_MESSAGES
                                                                               : MUX_PRINT_BYTES);
    if (!*words)
        return mux_fail(error, MUX_ERROR_INPUT, "the line has no I²C message\n" FORM);
    while (*words) {
        if (!is_message_header(*words))
            return fail_on_extra_word(*words, txn, error);
        if (command->tool && txn->n_messages == I2CTRANSFER_MAX_MESSAGES)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "i2ctransfer takes at most %d messages\n"
                            "Split the line into several commands.",
                            I2CTRANSFER_MAX_MESSAGES);
        MuxMessage *message = parse_header(command, *words++, txn, error);
        if (!message || (!message->read && !parse_data(&words, message, error)))
            return false;
    }
    return true;
}

static bool add_write(const Command *command, uint8_t address, const uint8_t *bytes, size_t length,
                      GError **error)
{
    MuxMessage *message = mux_builder_add_message(command->builder, address, false, length, error);
    if (message)
        memcpy(message->data, bytes, length);
    return message != NULL;
}

/* Adds a transaction that reads `length` bytes. If `reg` is given, the transaction first writes
 * that register number. */
static bool add_read(const Command *command, MuxPrint print, uint8_t address, const uint8_t *reg,
                     size_t length, GError **error)
{
    mux_builder_add_txn(command->builder, print);
    return (!reg || add_write(command, address, reg, 1, error)) &&
           mux_builder_add_message(command->builder, address, true, length, error);
}

static size_t count_words(const char *const *words)
{
    size_t count = 0;
    while (words[count])
        count++;
    return count;
}

static bool parse_mode(const char *word, const char *modes, char *mode, GError **error)
{
    *mode = *word;
    if (*word && strchr(modes, *word) && !word[1])
        return true;
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the mode \"%.40s\" is not supported\nUse one of the letters %s, or write the "
                    "transaction out, as in w1@0x4a 0x0e r1.",
                    word, modes);
}

/* Whether the word is one of i2cset's mode letters, such as "b" or "wp". Every other word is parsed
 * as a value, even one made of letters, like "ff". */
static bool is_i2cset_mode(const char *word)
{
    return *word && strchr("bcwis", *word) && (!word[1] || g_str_equal(word + 1, "p"));
}

/* Returns how many values may follow the register number in this mode of i2cset. */
static size_t get_max_value_count_of_i2cset_mode(char mode)
{
    if (mode == 'c')
        return 0;
    return mode == 'b' || mode == 'w' ? 1 : SMBUS_BLOCK_MAX;
}

/* Parses the values of an i2cset command, and appends their bytes to `bytes`. It increases
 * `*length` by their number. */
static bool parse_values(const char *const *values, size_t count, char mode, uint8_t *bytes,
                         size_t *length, GError **error)
{
    if (mode == 'w') {
        uint32_t word;
        if (!parse_number(values[0], UINT16_MAX, &word))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "\"%.40s\" is not a 16-bit word\n"
                            "Write 0x0000 to 0xffff.",
                            values[0]);
        bytes[(*length)++] = (uint8_t)word;
        bytes[(*length)++] = (uint8_t)(word >> 8);
        return true;
    }
    if (mode == 's')
        bytes[(*length)++] = (uint8_t)count;
    for (size_t i = 0; i < count; i++)
        if (!parse_byte(values[i], &bytes[(*length)++], error))
            return false;
    return true;
}

static bool parse_i2cset(const Command *command, const char *const *words, GError **error)
{
    size_t count = count_words(words);
    char mode = count == 2 ? 'c' : 'b';
    const bool ends_with_mode = count > 2 && is_i2cset_mode(words[count - 1]);
    if (ends_with_mode &&
        !parse_mode(words[--count], command->reads_back ? "bcw" : "bcwis", &mode, error))
        return false;
    const size_t most = get_max_value_count_of_i2cset_mode(mode);
    if (count < 2 + MIN(most, 1) || count > 2 + most)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "i2cset has too few or too many values\n"
                        "Write i2cset -y BUS ADDRESS REGISTER VALUE. To write several values (up "
                        "to %d), put the mode i after them. Put # before a comment.",
                        SMBUS_BLOCK_MAX);
    uint8_t address = 0, bytes[2 + SMBUS_BLOCK_MAX];
    size_t length = 1;
    if (!parse_address(command, words[0], &address, error) || !parse_byte(words[1], bytes, error) ||
        !parse_values(words + 2, count - 2, mode, bytes, &length, error))
        return false;
    mux_builder_add_txn(command->builder, MUX_PRINT_BYTES);
    if (!add_write(command, address, bytes, length, error))
        return false;
    if (!command->reads_back)
        return true;
    return add_read(command, MUX_PRINT_READ_BACK, address, mode == 'c' ? NULL : bytes,
                    mode == 'w' ? 2 : 1, error);
}

/* Returns how many bytes an i2cget command reads. Returns 0 if the number of arguments, `count`, is
 * wrong for the mode. */
static uint32_t find_read_length(const char *const *words, size_t count, char mode)
{
    const size_t most_arguments = mode == 'i' ? 4 : 3;
    if (count < 1 || count > most_arguments)
        return 0;
    if (mode != 'i')
        return mode == 'w' ? 2 : 1;
    uint32_t length = SMBUS_BLOCK_MAX;
    if (count == 4 && !parse_number(words[3], SMBUS_BLOCK_MAX, &length))
        return 0;
    return length;
}

static bool parse_i2cget(const Command *command, const char *const *words, GError **error)
{
    const size_t count = count_words(words);
    char mode = 'b';
    if (count > 2 && !parse_mode(words[2], "bcwi", &mode, error))
        return false;
    const uint32_t length = find_read_length(words, count, mode);
    if (!length)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "i2cget's arguments are wrong\n"
                        "Write i2cget -y BUS ADDRESS REGISTER. To read several bytes, add the mode "
                        "i and a length from 1 to %d.",
                        SMBUS_BLOCK_MAX);
    uint8_t address = 0, reg = 0;
    if (!parse_address(command, words[0], &address, error) ||
        (count > 1 && !parse_byte(words[1], &reg, error)))
        return false;
    if (mode == 'c') {
        mux_builder_add_txn(command->builder, MUX_PRINT_BYTES);
        if (!add_write(command, address, &reg, 1, error))
            return false;
    }
    return add_read(command, mode == 'w' ? MUX_PRINT_WORD : MUX_PRINT_BYTES, address,
                    count > 1 && mode != 'c' ? &reg : NULL, length, error);
}

static bool parse_options(Command *command, const char *const **words, GError **error)
{
    const char *tool = command->tool;
    /* A long dash is accepted too, because web pages often replace the hyphen with it. */
    for (; **words && (***words == '-' || g_str_has_prefix(**words, "–")); (*words)++) {
        const char *letters = g_utf8_next_char(**words);
        if (!*letters || letters[strspn(letters, g_str_equal(tool, "i2cset") ? "yfavr" : "yfav")])
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s's option %.40s is not supported\n"
                            "Use only -y, -f, -a, -v and i2cset's -r. If the command used a mask "
                            "(-m), write the whole byte instead.",
                            tool, **words);
        command->all_addresses |= strchr(letters, 'a') != NULL;
        command->verbose |= strchr(letters, 'v') != NULL;
        command->reads_back |= strchr(letters, 'r') != NULL;
    }
    /* This word must be the bus number. If the user forgot the bus number, all later arguments
     * would shift, and the wrong chip would be written. So a word that looks like an address
     * (hexadecimal, 0x10 or more) is refused here. */
    if (!**words || strchr(**words, '@') ||
        (g_ascii_strncasecmp(**words, "0x", 2) == 0 && g_ascii_strtoull(**words, NULL, 16) > 0xf))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the %s command names no bus\n"
                        "Put the bus number, in decimal, after the options, as in %s -y 1.",
                        tool, tool);
    return true;
}

size_t mux_syntax_find_program(const char *const *words, const char **name)
{
    static const char *const prefixes[] = { "$", "sudo", "busybox", NULL };
    size_t index = 0;
    while (words[index + 1] && g_strv_contains(prefixes, words[index]))
        index++;
    const char *slash = strrchr(words[index], '/');
    *name = slash ? slash + 1 : words[index];
    return index;
}

typedef struct {
    const char *name;
    bool (*parse)(const Command *command, const char *const *words, GError **error);
} Tool;

/* If the command is an i2c-tools program, returns that tool and moves `words` past its name. A
 * prompt, sudo or busybox may come before the name. Otherwise it returns NULL. */
static const Tool *take_i2c_tool_name(const char *const **words)
{
    static const Tool tools[] = {
        { .name = "i2ctransfer", .parse = parse_messages },
        { .name = "i2cset", .parse = parse_i2cset },
        { .name = "i2cget", .parse = parse_i2cget },
    };
    const char *name;
    const size_t index = mux_syntax_find_program(*words, &name);
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++) {
        if (g_ascii_strcasecmp(name, tools[i].name) == 0) {
            *words += index + 1;
            return &tools[i];
        }
    }
    return NULL;
}

bool mux_syntax_is_command(const char *const *words)
{
    return is_message_header(*words) || take_i2c_tool_name(&words);
}

/* Fails if a word contains a variable that has no value. The exception is the bus number, which
 * muxbench ignores. */
static bool check_no_variable_is_unset(const char *const *words, GError **error)
{
    for (; *words; words++)
        if (strchr(*words, '$'))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "the variable %.40s has no value\n"
                            "Set it on an earlier line, as NAME=VALUE. A script gets no arguments "
                            "and no environment.",
                            strchr(*words, '$'));
    return true;
}

bool mux_syntax_parse_command(MuxScriptBuilder *builder, const char *const *words, const char **bus,
                              GError **error)
{
    const Tool *tool = take_i2c_tool_name(&words);
    Command command = { .builder = builder, .tool = tool ? tool->name : NULL };
    if (tool && !parse_options(&command, &words, error))
        return false;
    *bus = tool ? *words++ : NULL;
    return check_no_variable_is_unset(words, error) &&
           (tool ? tool->parse : parse_messages)(&command, words, error);
}
