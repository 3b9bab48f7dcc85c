/* muxctl complete WORD...: the hidden command that implements shell completion.
 *
 * The WORDs are the command line after "muxctl", up to the cursor, split at white space and with no
 * quotes. The last WORD is the one that the user is typing; it may be empty.
 *
 * The command prints each possible completion of that word on its own line. For example, "out1=v"
 * gives "out1=v1" and "out1=v2". The shell must add no space after a completion that ends in "=".
 * The line ":files" tells the shell to offer file names too. The command never uses a real bus,
 * prints no message, and always exits with 0.
 *
 * The kind of each argument is taken from its name in the command's usage line, such as CHIP. */
#include "commands.h"

#include "board/load.h"
#include "board/trace.h"
#include "chip/simulate.h"

#include <stdio.h>

#define MOST_VALUES 256

typedef struct {
    const char *typed;
    const char *lead; /* the "--option=" before the typed text, or NULL */
    MuxCatalog *catalog;
    const MuxBoard *board; /* the board that --board or MUXBENCH_BOARD names, or NULL */
    const MuxChip *chip;   /* the chip that the first argument names, or NULL */
} Completion;

static void offer_word(const Completion *completion, const char *word)
{
    if (g_ascii_strncasecmp(word, completion->typed, strlen(completion->typed)) == 0)
        printf("%s%s\n", completion->lead ? completion->lead : "", word);
}

static void offer_choices(const Completion *completion, const char *choices)
{
    g_auto(GStrv) words = g_strsplit(choices, "|", -1);
    for (char **word = words; *word; word++)
        offer_word(completion, *word);
}

static void offer_chips(const Completion *completion)
{
    g_autoptr(GPtrArray) chips = mux_catalog_list(completion->catalog);
    const bool addressed = strchr(completion->typed, '@') != NULL;
    for (size_t i = 0; i < chips->len; i++) {
        const MuxChip *chip = chips->pdata[i];
        if (!addressed)
            offer_word(completion, chip->id);
        /* A chip's alternative names are offered only after the user has typed a letter. Otherwise
         * the full list would show the same chip under several names. */
        if (!addressed && *completion->typed) {
            for (size_t k = 0; chip->other_names[k]; k++)
                offer_word(completion, chip->other_names[k]);
        }
        if (addressed) {
            for (size_t k = 0; k < chip->n_addresses; k++) {
                g_autofree char *word = g_strdup_printf("%s@0x%02x", chip->id, chip->addresses[k]);
                offer_word(completion, word);
            }
        }
    }
    if (completion->board) {
        for (size_t i = 0; i < completion->board->devices->len; i++) {
            const MuxBoardDevice *on_board = completion->board->devices->pdata[i];
            offer_word(completion, on_board->device->name);
        }
    }
    if (strchr(completion->typed, '/'))
        puts(":files");
}

static void offer_setting(const Completion *completion, const char *id, const MuxField *field)
{
    const bool named = strchr(completion->typed, '=') != NULL;
    for (size_t i = 0; i < (named ? MIN(field->n_values, MOST_VALUES) : 1); i++) {
        g_autofree char *word =
            g_strconcat(id, "=", named ? mux_field_get_nth_value(field, i)->id : NULL, NULL);
        offer_word(completion, word);
    }
}

static void offer_inputs(const Completion *completion)
{
    g_autoptr(GArray) inputs = mux_simulate_list_status_inputs(completion->chip);
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxStatusInput *input = &g_array_index(inputs, MuxStatusInput, i);
        offer_setting(completion, input->id, input->field);
    }
}

static void offer_field_and_action_ids(const Completion *completion, const char *kind)
{
    const MuxChip *chip = completion->chip;
    const bool signals = g_str_equal(kind, "SIGNAL");
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (g_str_equal(kind, "FIELD=VALUE"))
            offer_setting(completion, field->id, field);
        if (g_str_equal(kind, "FIELD") || (signals && field->certainty != MUX_CERTAINTY_DOCUMENTED))
            offer_word(completion, field->id);
    }
    if (signals) {
        for (size_t i = 0; i < chip->n_status_fields; i++)
            offer_word(completion, chip->status_fields[i].id);
    }
    if (g_str_equal(kind, "INPUT=VALUE"))
        offer_inputs(completion);
    if (g_str_equal(kind, "ACTION")) {
        for (size_t i = 0; i < chip->n_actions; i++)
            offer_word(completion, chip->actions[i].id);
    }
}

/* Offers "NAME=" as a completion. If the user has already typed that, it offers each of `values`,
 * which ends with NULL. */
static void offer_values(const Completion *completion, const char *name, const char *const *values)
{
    const bool named = strchr(completion->typed, '=') != NULL;
    for (const char *const *value = named ? values : (const char *[]){ "", NULL }; *value;
         value++) {
        g_autofree char *word = g_strconcat(name, "=", *value, NULL);
        offer_word(completion, word);
    }
}

static void offer_pins(const Completion *completion)
{
    static const char *const drives[] = { "low", "high", "input", NULL };
    static const char *const states[] = { "on", "off", NULL };
    const MuxBoard *board = completion->board;
    if (!board) {
        for (uint8_t pin = MUX_FIRST_SPARE_PIN; pin < MUX_N_ADAPTER_PINS; pin++)
            offer_values(completion, mux_adapter_pin_name(pin), drives);
    }
    if (!board)
        return;
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (!pin->is_input)
            offer_values(completion, pin->name, states);
    }
}

static void offer_routes(const Completion *completion)
{
    const MuxBoard *board = completion->board;
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        g_autoptr(GPtrArray) sources = mux_board_list_inputs_that_can_reach(board, output);
        g_autofree const char **inputs = g_new0(const char *, sources->len + 2);
        for (size_t k = 0; k < sources->len; k++) {
            const MuxBoardInput *input = sources->pdata[k];
            inputs[k] = input->name;
        }
        inputs[sources->len] = "none";
        offer_values(completion, output->name, inputs);
    }
}

static void offer_sequences(const Completion *completion)
{
    for (size_t i = 0; i < completion->board->sequences->len; i++) {
        const MuxSequence *sequence = completion->board->sequences->pdata[i];
        offer_word(completion, sequence->name);
    }
}

static const MuxChip *find_chip(const Completion *completion, const char *text)
{
    const MuxBoardDevice *on_board =
        completion->board ? mux_board_find_device(completion->board, text, NULL) : NULL;
    const char *place;
    return on_board ? on_board->device->chip
                    : mux_parse_chip_at_path(completion->catalog, text, &place, NULL);
}

static void offer_fields_of_device(const Completion *completion, const char *device,
                                   const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        g_autofree char *word = g_strconcat(device, ".", chip->status_fields[i].id, NULL);
        if (chip->status_fields[i].placed)
            offer_word(completion, word);
    }
}

/* Offers completions of the form "DEVICE.FIELD". If the user has typed a device, it offers that
 * device's fields. Otherwise it offers the board's devices, or all chips if there is no board. */
static void offer_readings(const Completion *completion)
{
    const char *dot = strrchr(completion->typed, '.');
    g_autofree char *device = dot ? g_strndup(completion->typed, dot - completion->typed) : NULL;
    const MuxChip *typed_chip = device ? find_chip(completion, device) : NULL;
    if (typed_chip) {
        offer_fields_of_device(completion, device, typed_chip);
    } else if (completion->board) {
        for (size_t i = 0; i < completion->board->devices->len; i++) {
            const MuxBoardDevice *on_board = completion->board->devices->pdata[i];
            offer_fields_of_device(completion, on_board->device->name, on_board->device->chip);
        }
    } else {
        g_autoptr(GPtrArray) chips = mux_catalog_list(completion->catalog);
        for (size_t i = 0; i < chips->len; i++) {
            const MuxChip *chip = chips->pdata[i];
            offer_fields_of_device(completion, chip->id, chip);
        }
    }
}

/* Offers the completions for one kind of argument. `name` is the argument as the usage line shows
 * it, such as "[CHIP...]", "FILE" or "c|sh". */
static void offer_words_for_argument_kind(const Completion *completion, const char *name)
{
    const char *start = name + strspn(name, "[");
    g_autofree char *kind = g_strndup(start, strcspn(start, "[]."));
    if (g_str_equal(kind, "CHIP"))
        offer_chips(completion);
    else if (g_str_has_prefix(start, "DEVICE.FIELD"))
        offer_readings(completion);
    else if (g_str_equal(kind, "HZ|max"))
        offer_word(completion, "max");
    else if (g_str_equal(kind, "ADAPTER") && completion->typed[0] != '/')
        offer_choices(completion, "ftdi|sim");
    else if (g_str_equal(kind, "SPEED"))
        offer_choices(completion, "100k|400k");
    else if (g_str_equal(kind, "PIN=VALUE"))
        offer_pins(completion);
    else if (g_str_equal(kind, "OUTPUT=INPUT") && completion->board)
        offer_routes(completion);
    else if (g_regex_match_simple("FILE|OUT|PRESET|ADAPTER", kind, 0, 0))
        puts(":files");
    else if (g_ascii_islower(kind[0]))
        offer_choices(completion, kind);
    else if (completion->chip)
        offer_field_and_action_ids(completion, kind);
}

static void offer_options(const Completion *completion, const GOptionEntry *options)
{
    for (const GOptionEntry *option = options; option && option->long_name; option++) {
        g_autofree char *word = g_strconcat("--", option->long_name, NULL);
        if (!(option->flags & G_OPTION_FLAG_HIDDEN))
            offer_word(completion, word);
    }
}

static void offer_argument(Completion *completion, const MuxCliCommand *command, char **args)
{
    g_auto(GStrv) names = g_strsplit(command->arguments, " ", -1);
    const size_t count = g_strv_length(names), given = g_strv_length(args);
    if (!count || (command->max_args >= 0 && given >= (size_t)command->max_args))
        return;
    if (given && strstr(names[0], "CHIP"))
        completion->chip = find_chip(completion, args[0]);
    /* Several commands have an argument called NAME, but only for `muxctl sequence` is it the name
     * of a sequence. */
    if (g_str_equal(command->name, "sequence") && completion->board)
        offer_sequences(completion);
    else
        offer_words_for_argument_kind(completion, names[MIN(given, count - 1)]);
}

static void offer_commands(const Completion *completion, const char *group)
{
    g_auto(GStrv) words = mux_command_list_names(group);
    for (char **word = words; *word; word++)
        offer_word(completion, *word);
}

/* Returns the board that --board in `words`, or MUXBENCH_BOARD, names. Returns NULL if there is
 * none. Unref it. */
static MuxBoard *load_board(char **words, MuxCatalog *catalog)
{
    const char *path = g_getenv("MUXBENCH_BOARD");
    for (char **word = words; word[0] && word[1]; word++) {
        if (g_str_has_prefix(*word, "--board="))
            path = strchr(*word, '=') + 1;
        else if (g_str_equal(*word, "--board") && word[2])
            path = word[1];
    }
    const bool is_file = path && g_file_test(path, G_FILE_TEST_IS_REGULAR);
    return is_file ? mux_board_load(path, catalog, NULL) : NULL;
}

/* The words of the command line that the user has already finished typing. */
typedef struct {
    char **plain; /* the words that are neither options nor their values; ends with NULL */
    size_t n_plain;
    const char *open_option; /* the option whose value comes next, or NULL */
    bool is_help;            /* the line starts with "help", which is not in `plain` */
} FinishedWords;

/* Sorts `words` into options and other arguments, and stores the result in `finished`.
 * `finished->plain` must have room for all words. */
static void split_options_from_arguments(char **words, const GOptionEntry *global,
                                         FinishedWords *finished)
{
    const size_t count = g_strv_length(words);
    for (size_t i = 0; i + 1 < count; i++) {
        if (finished->open_option)
            finished->open_option = NULL;
        else if (mux_argument_is_option(words[i]))
            finished->open_option =
                mux_option_takes_next_argument(global, words[i]) ? words[i] : NULL;
        else if (!finished->n_plain && g_str_equal(words[i], "help"))
            finished->is_help = true;
        else
            finished->plain[finished->n_plain++] = words[i];
    }
}

static void offer_option_value(Completion *completion, const char *name, const GOptionEntry *own,
                               const GOptionEntry *global)
{
    const GOptionEntry *option = mux_option_find(own, name);
    if (!option)
        option = mux_option_find(global, name);
    if (option && option->arg_description)
        offer_words_for_argument_kind(completion, option->arg_description);
}

/* Offers the next word of a command's name, or else the next argument of `command`. */
static void offer_command_or_argument(Completion *completion, const FinishedWords *finished,
                                      const MuxCliCommand *command)
{
    const bool needs_second_word =
        finished->n_plain == 1 && mux_command_is_group(finished->plain[0]);
    if (!finished->n_plain || needs_second_word) {
        offer_commands(completion, finished->plain[0]);
        if (!finished->n_plain && !finished->is_help)
            offer_word(completion, "help");
    } else if (command && !finished->is_help) {
        offer_argument(completion, command, finished->plain + (strchr(command->name, ' ') ? 2 : 1));
    }
}

void mux_print_shell_completions(char **words, const GOptionEntry *global)
{
    const size_t count = g_strv_length(words);
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxBoard) board = load_board(words, catalog);
    Completion completion = { .typed = count ? words[count - 1] : "",
                              .catalog = catalog,
                              .board = board };

    g_autofree char **plain = g_new0(char *, count + 2);
    FinishedWords finished = { .plain = plain };
    split_options_from_arguments(words, global, &finished);
    const MuxCliCommand *command =
        finished.n_plain ? mux_command_find(plain[0], plain[1], NULL) : NULL;
    const GOptionEntry *own = command ? command->options : NULL;

    const char *equals = strchr(completion.typed, '=');
    g_autofree char *lead =
        equals ? g_strndup(completion.typed, equals + 1 - completion.typed) : NULL;
    if (!finished.open_option && lead && mux_argument_is_option(lead)) {
        finished.open_option = completion.lead = lead;
        completion.typed = equals + 1;
    }
    if (finished.open_option) {
        offer_option_value(&completion, finished.open_option, own, global);
    } else if (completion.typed[0] == '-') {
        offer_options(&completion, own);
        offer_options(&completion, global);
    } else {
        offer_command_or_argument(&completion, &finished, command);
    }
}
