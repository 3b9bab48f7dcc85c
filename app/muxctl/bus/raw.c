/* The commands that send raw transactions to any address, exactly as the user wrote them. */
#include "../cli.h"

#include "bench/nack.h"
#include "formats/scripts/script.h"
#include "log/format.h"

#include <stdio.h>

static char **chip_names, *section;
static gboolean keep_going, dry_run;

typedef struct {
    MuxCli *cli;
    MuxScript *script; /* the script to run; its name is NULL if it did not come from a file */
    const MuxDevice *target; /* the chip that a list of register writes is for, or NULL */
    MuxSegment via;
    /* Two arrays of MuxDevice. `named` has the devices from the --chip options. `all` has those,
     * and the devices on the bench's list. */
    GPtrArray *named, *all;
    size_t n_heard; /* the number of the script's transactions that were sent so far */
    size_t n_refused;
    GError *failure; /* the first NACK, or the error that stopped the script */
    GString *json;   /* with --json, the part of the document that is not yet printed */
} ScriptRun;

static const MuxScriptStep *get_step(const MuxScript *script, size_t index)
{
    return &g_array_index(script->steps, MuxScriptStep, index);
}

static void print_result(const MuxScript *script, size_t index, const MuxTxn *txn)
{
    g_autoptr(GString) text = g_string_new(get_step(script, index)->echo);
    mux_script_print_result(script, index, txn, text);
    fputs(text->str, stdout);
}

/* Prints the JSON of one transaction at once. A script may have a million transactions, so the
 * whole document is not kept in memory. */
static void print_json(const ScriptRun *run, size_t index, const MuxTxn *txn, const MuxEntry *entry,
                       const char *meaning, bool prohibited)
{
    GString *json = run->json;
    mux_json_begin_txn(json, NULL, txn);
    if (run->script->name)
        mux_json_add_int(json, "line", get_step(run->script, index)->line);
    if (entry) {
        mux_json_add_text(json, "chip", entry->chip ? entry->chip->id : NULL);
        mux_json_add_text(json, "meaning", meaning);
        mux_json_add_flag(json, "prohibited", prohibited);
    }
    mux_json_close(json, '}');
    mux_json_flush(json, stdout);
}

static void begin_json(GString *json)
{
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "transactions", '[');
}

static void end_json(const ScriptRun *run)
{
    for (size_t i = run->n_heard; i < run->script->batch->len; i++)
        print_json(run, i, run->script->batch->pdata[i], NULL, NULL, false);
    mux_json_close(run->json, ']');
    const uint32_t clock_hz = dry_run ? 0 : mux_bench_get_info(run->cli->bench)->clock_hz;
    if (clock_hz)
        mux_json_add_int(run->json, "clock_hz", clock_hz);
    if (run->failure)
        mux_json_add_error(run->json, "error", run->failure);
    mux_json_close_and_print(run->json);
}

static void record_nack(ScriptRun *run, const MuxTxn *txn, const char *place)
{
    g_autoptr(GError) error = NULL;
    mux_nack_explain(txn, &run->via, run->all, &error);
    g_prefix_error(&error, "%s", place);
    /* The first NACK is printed with its remedy. For later NACKs, only the first line of the
     * message is printed. */
    mux_cli_print_message("%.*s", (int)strcspn(error->message, run->n_refused ? "\n" : ""),
                          error->message);
    if (run->n_refused++ == 0)
        run->failure = g_steal_pointer(&error);
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    ScriptRun *run = data;
    /* The bench also logs the writes that select a bus switch channel. Those writes are not lines
     * of the script, so they are skipped here. */
    if (entry->kind != MUX_ENTRY_RAW || run->n_heard == run->script->batch->len)
        return;
    const size_t index = run->n_heard++;
    g_autofree char *place = mux_script_format_file_and_line(run->script, index);
    g_autoptr(GString) meaning = g_string_new(NULL);
    const bool prohibited = mux_format_meaning_and_test_prohibited(entry, meaning);
    if (run->cli->json)
        print_json(run, index, entry->txn, entry, meaning->str, prohibited);
    else
        print_result(run->script, index, entry->txn);
    if (entry->txn->outcome == MUX_OUTCOME_NACK)
        record_nack(run, entry->txn, place);
    const GPtrArray *batch = run->script->batch;
    if (run->n_heard < batch->len && ((const MuxTxn *)batch->pdata[run->n_heard])->wait_us)
        fflush(stdout);
}

static bool batch_has_fault_outcome(const GPtrArray *batch)
{
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        if (txn->outcome == MUX_OUTCOME_FAULT)
            return true;
    }
    return false;
}

static void record_fault(ScriptRun *run, GError *fault)
{
    const bool is_unsure = run->n_heard && batch_has_fault_outcome(run->script->batch);
    if (!g_error_matches(fault, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        mux_cli_print_message("%s%s", fault->message,
                              is_unsure ? "\nIt is unknown how much of the transaction arrived."
                                        : "");
    g_clear_error(&run->failure);
    run->failure = fault;
}

static void send_script(ScriptRun *run)
{
    g_autoptr(GError) error = NULL;
    mux_bench_run_script(run->cli->bench, run->script, &run->via, run->named,
                         keep_going ? MUX_SCRIPT_KEEP_GOING : 0, run->script->name, &error);
    const bool was_reported =
        run->n_refused && (g_error_matches(error, MUX_ERROR, MUX_ERROR_SILENT) ||
                           g_error_matches(error, MUX_ERROR, MUX_ERROR_REFUSED));
    if (error && !was_reported)
        record_fault(run, g_steal_pointer(&error));
    else if ((keep_going || !error) && run->script->end_echo && !run->cli->json)
        fputs(run->script->end_echo, stdout);
}

static void print_totals(const ScriptRun *run)
{
    const size_t total = run->script->batch->len;
    /* If the adapter's holder has gone, it is not known how many transactions were sent. */
    const MuxTxn *next = run->n_heard < total ? run->script->batch->pdata[run->n_heard] : NULL;
    if (run->script->name && next)
        mux_cli_print_message(
            "%zu of %zu transactions %s, from line %u on", total - run->n_heard, total,
            next->outcome == MUX_OUTCOME_PENDING ? "were not sent" : "may not have been sent",
            get_step(run->script, run->n_heard)->line);
    else if (run->script->name && keep_going && run->n_refused)
        mux_cli_print_message("%zu of %zu transactions failed", run->n_refused, total);
}

static bool resolve_devices_and_dry_run(ScriptRun *run, GError **error)
{
    MuxCli *cli = run->cli;
    run->named = mux_cli_get_devices(cli, (const char *const *)chip_names, error);
    if (!run->named || !mux_bench_find_segment(cli->bench, cli->via, &run->via, error))
        return false;
    if (run->target)
        run->via = run->target->path.via;
    run->all = mux_bench_list_devices(cli->bench, error);
    if (!run->all)
        return false;
    for (size_t i = 0; i < run->named->len; i++)
        g_ptr_array_insert(run->all, 0, mux_device_ref(run->named->pdata[i]));
    return mux_bench_run_script(cli->bench, run->script, &run->via, run->named, MUX_SCRIPT_DRY_RUN,
                                NULL, error);
}

static void print_sleep(uint32_t wait_us)
{
    if (wait_us)
        printf("sleep %.10g\n", wait_us / 1e6);
}

static void print_script(const MuxScript *script)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < script->batch->len; i++) {
        const MuxTxn *txn = script->batch->pdata[i];
        print_sleep(txn->wait_us);
        mux_txn_print(txn, g_string_truncate(text, 0));
        puts(text->str);
    }
    print_sleep(script->end_wait_us);
}

static void warn_if_prohibited(const MuxEntry *entry, void *data)
{
    ScriptRun *run = data;
    g_autofree char *place = mux_script_format_file_and_line(run->script, run->n_heard++);
    g_autoptr(GString) meaning = g_string_new(NULL);
    if (mux_format_meaning_and_test_prohibited(entry, meaning))
        mux_cli_print_message("%swarning: for the %s: %s", place, entry->chip->name, meaning->str);
}

/* Checks the script for prohibited writes, without sending it. No adapter is opened, so only the
 * chips that --chip names are known. */
static bool check_script_without_adapter(const ScriptRun *run, GError **error)
{
    MuxCli *cli = run->cli;
    MuxScript *script = run->script;
    g_autoptr(GPtrArray) devices =
        mux_cli_find_devices_without_bus(cli, (const char *const *)chip_names, error);
    if (!devices)
        return false;
    const MuxDevice *first = devices->pdata[0];
    const MuxSegment *via = cli->via || run->target ? &first->path.via : NULL;
    g_ptr_array_unref(mux_predict_states_after_batch(
        script->batch, via, devices, warn_if_prohibited, &(ScriptRun){ .script = script }));
    return true;
}

static MuxExit run_script(MuxCli *cli, MuxScript *script, const MuxDevice *target, GError **error)
{
    g_autoptr(GString) json = g_string_new(NULL);
    ScriptRun run = { .cli = cli, .script = script, .target = target, .json = json };
    if (dry_run && chip_names && !check_script_without_adapter(&run, error))
        return MUX_EXIT_USAGE;
    for (size_t i = 0; i < script->notes->len; i++)
        mux_cli_print_message("note: %s", (const char *)script->notes->pdata[i]);
    const bool ready = dry_run || resolve_devices_and_dry_run(&run, error);
    G_GNUC_UNUSED g_autoptr(GPtrArray) named = run.named, all = run.all;
    if (!ready)
        return MUX_EXIT_FAILED;
    if (cli->json)
        begin_json(json);
    if (!dry_run) {
        cli->on_entry = on_log_entry;
        cli->on_entry_data = &run;
        send_script(&run);
        cli->on_entry = NULL;
        print_totals(&run);
    }
    if (cli->json)
        end_json(&run);
    else if (dry_run)
        print_script(script);
    g_autoptr(GError) failure = run.failure;
    return failure ? MUX_EXIT_FAILED : MUX_EXIT_DONE;
}

static MuxExit run_transfer(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxScript) script = mux_script_parse_words(args, error);
    return script ? run_script(cli, script, NULL, error) : MUX_EXIT_USAGE;
}

static MuxExit run_script_file_command(MuxCli *cli, const char *const *args, GError **error)
{
    g_autofree char *text = mux_script_read_text(args[0], error);
    if (!text)
        return MUX_EXIT_USAGE;
    const char *const *chips = (const char *const *)chip_names;
    g_autoptr(GPtrArray) devices = NULL;
    if (chips && !chips[1] && mux_script_needs_device(text)) {
        devices = dry_run ? mux_cli_find_devices_without_bus(cli, chips, error)
                          : mux_cli_get_devices(cli, chips, error);
        if (!devices)
            return MUX_EXIT_USAGE;
    }
    const MuxDevice *target = devices ? devices->pdata[0] : NULL;
    g_autofree char *name = mux_script_get_file_display_name(args[0]);
    g_autoptr(MuxScript) script = mux_script_parse_for_device(target, text, name, section, error);
    if (!script)
        return MUX_EXIT_USAGE;
    if (script->batch->len == 0)
        mux_cli_print_message("note: %s holds no transaction", script->name);
    return run_script(cli, script, target, error);
}

/* The first two options are for scripts only. */
static const GOptionEntry options[] = {
    { "section", 0, 0, G_OPTION_ARG_STRING, &section,
      "if the file has several scripts, run the one with this title or number", "TITLE" },
    { "keep-going", 0, 0, G_OPTION_ARG_NONE, &keep_going,
      "continue after a NACK; this is also faster, because many lines are sent at once" },
    { "chip", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &chip_names,
      "say which chip is at an address, so that its bytes are decoded and checked; may be repeated",
      "CHIP" },
    { "dry-run", 'n', 0, G_OPTION_ARG_NONE, &dry_run,
      "only check the input and print its transactions; do not open the adapter" },
    { NULL },
};

const MuxCliCommand mux_command_transfer = {
    .name = "transfer",
    .arguments = "MESSAGE...",
    .summary = "send one raw transaction, in i2ctransfer's syntax",
    .help =
        "A write is wLENGTH@ADDRESS followed by its bytes, and a read is rLENGTH@ADDRESS. Only\n"
        "the first message needs an address. Each read prints one line.\n"
        "To fill the rest of a write, put a sign after its last byte: = repeats that byte, + "
        "counts\n"
        "up, - counts down, and p gives pseudo-random bytes.\n"
        "muxctl sends the bytes unchanged. If they are prohibited for a known chip, you only get\n"
        "a warning.\n\n"
        "Example:\n"
        "  muxctl -a sim transfer w1@0x4a 0x0e r1",
    .options = options + 2,
    .min_args = 1,
    .max_args = -1,
    .run = run_transfer,
};

const MuxCliCommand mux_command_run = {
    .name = "run",
    .arguments = "FILE",
    .summary = "run a script of raw transactions",
    .help =
        "Each line of the script is one of these:\n"
        "  - a transaction, in the form that muxctl transfer takes;\n"
        "  - a whole i2ctransfer, i2cset or i2cget command;\n"
        "  - sleep SECONDS;\n"
        "  - a comment that starts with #.\n"
        "muxctl also reads scripts from Analog Devices, Texas Instruments and Aardvark, and shell\n"
        "scripts with simple variables. It never starts a shell. A FILE of - means standard "
        "input.\n"
        "muxctl checks the whole script before it sends anything, and stops at the first "
        "failure.\n\n"
        "The file may also be a list of register writes: a C array of pairs, or two columns.\n"
        "Such a list has no address, so name its chip with --chip. If a C file has several\n"
        "arrays, choose one with --section.\n\n"
        "Example:\n"
        "  echo 'i2cget -y 1 0x4a 0x0e' | muxctl -a sim run -",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_script_file_command,
};
