/* Seeded random changes on invented chips of every framing. They are judged by a target that is
 * written out here, and shares nothing with the codecs.
 *
 * Register i has the field a<i> in bits 1:0 (code 3 is prohibited), crosspoint i of `row` in bit 2,
 * a bit 3 that belongs to no field, and the field top<i> in its highest bit. */
#include "chip/observe.h"
#include "chip/plan.h"
#include "chip/results.h"
#include "chip/simulate.h"
#include "fake/shorthand.h"
#include "suite.h"

#define ADDRESS 0x30
#define CHIPS_PER_FRAMING 16
#define STEPS 50
#define N 4
#define ROW_BIT 4U
#define SPARE_BIT 8U
#define PAGE_REGISTER 0x3e
#define COMMIT_REGISTER 0x3c
#define COMMAND_REGISTER 0x3a
#define LIVE_OFFSET 0x20
#define COUNT_FLAG 0x80U

typedef enum { BLOCK, REGISTER, BURST, PACKED, PREFIX, COMMAND, N_FRAMINGS } Framing;

typedef struct {
    Framing framing;
    unsigned number_bytes, width, step, wrap;
    bool little_endian, readable, paged, staged, needs_flag;
    unsigned pages[N], numbers[N];

    uint32_t held[N], live[N];
    unsigned page, pointer;
    bool counts;
    unsigned written; /* a bit for each register */
    unsigned rows;    /* a bit for each value that `row` has had */
    unsigned violations;
} Target;

typedef struct {
    GRand *rand;
    Target target;
    const MuxChip *chip;
    MuxState *known, *simulated;
    GHashTable *inputs;
    char *description;
    unsigned failures, done, troubles;
} World;

static void check(World *world, bool holds, const char *claim)
{
    if (!holds && !world->failures++)
        g_printerr("\nNot so that %s, for\n%s", claim, world->description);
}

static bool one_in(GRand *rand, int n)
{
    return g_rand_int_range(rand, 0, n) == 0;
}

/* The target */

static unsigned get_row(const uint32_t *registers)
{
    unsigned row = 0;
    for (unsigned i = 0; i < N; i++)
        row |= (registers[i] & ROW_BIT ? 1U : 0U) << i;
    return row;
}

static bool is_prohibited(const uint32_t *registers)
{
    for (unsigned i = 0; i < N; i++)
        if ((registers[i] & 3) == 3)
            return true;
    return (get_row(registers) & 3) == 3;
}

static void store(Target *target, unsigned number, uint32_t value)
{
    if (target->paged && number == PAGE_REGISTER)
        target->page = value;
    for (unsigned i = 0; i < N; i++) {
        const bool commanded = target->framing == COMMAND;
        if (commanded ? number == COMMAND_REGISTER && (value & 0xf) == i
                      : number == target->numbers[i] && target->page == target->pages[i]) {
            target->held[i] = commanded ? value >> 4 : value;
            target->written |= 1U << i;
        }
    }
    if (!target->staged || (number == COMMIT_REGISTER && target->page == 0 && value == 1))
        memcpy(target->live, target->held, sizeof target->live);
    target->violations += is_prohibited(target->live);
    target->rows |= 1U << get_row(target->live);
}

static uint32_t fetch(const Target *target, unsigned number)
{
    for (unsigned i = 0; i < N; i++) {
        if (target->page == target->pages[i] && number == target->numbers[i])
            return target->held[i];
        if (target->page == 0 && number == LIVE_OFFSET + i * target->step)
            return target->live[i];
    }
    return 0;
}

static unsigned get_shift(const Target *target, size_t k)
{
    return 8 * (unsigned)(target->little_endian ? k : target->width / 8 - 1 - k);
}

static void advance(Target *target)
{
    const unsigned group = target->wrap * target->step, next = target->pointer + target->step;
    if (target->counts)
        target->pointer = group && next % group == 0 ? next - group : next;
}

static void take_words(Target *target, const uint8_t *data, size_t length)
{
    for (size_t at = 0; at + target->width / 8 <= length; at += target->width / 8) {
        uint32_t value = 0;
        for (size_t k = 0; k < target->width / 8; k++)
            value |= (uint32_t)data[at + k] << get_shift(target, k);
        store(target, target->pointer, value);
        advance(target);
    }
}

static void take(Target *target, const uint8_t *data, size_t length)
{
    if (target->framing == PACKED && length == 2)
        store(target, data[0] >> 1, (data[0] & 1U) << 8 | data[1]);
    for (size_t i = 0; target->framing == PREFIX && i < length; i++)
        store(target, data[i] & 0xe0U, data[i] & 0x1fU);
    if (target->framing == PACKED || target->framing == PREFIX || length < target->number_bytes)
        return;
    target->pointer = target->number_bytes == 2 ? (unsigned)data[0] << 8 | data[1]
                      : target->number_bytes    ? data[0]
                                                : 0;
    target->counts =
        target->framing == BLOCK ||
        (target->framing == BURST && (!target->needs_flag || target->pointer & COUNT_FLAG));
    target->pointer &= ~COUNT_FLAG;
    take_words(target, data + target->number_bytes, length - target->number_bytes);
}

static void give(Target *target, uint8_t *data, size_t length)
{
    if (target->framing == BLOCK)
        take(target, data, 0);
    for (size_t at = 0; at < length; at += target->width / 8) {
        for (size_t k = 0; k < target->width / 8; k++)
            data[at + k] = (uint8_t)(fetch(target, target->pointer) >> get_shift(target, k));
        advance(target);
    }
}

/* Inventing one */

static Target invent(GRand *rand, Framing framing)
{
    static const unsigned widths[] = { 8, 8, 16, 24, 32 };
    const bool numbered = framing == REGISTER || framing == BURST;
    Target target = { framing, .step = 1 };
    target.number_bytes = numbered ? g_rand_int_range(rand, 1, 3) : framing == COMMAND;
    target.width = framing == PACKED    ? 9
                   : framing == PREFIX  ? 5
                   : framing == COMMAND ? 8
                                        : widths[g_rand_int(rand) % G_N_ELEMENTS(widths)];
    target.little_endian = framing <= BURST && one_in(rand, 2);
    target.readable = (framing <= BURST || framing == COMMAND) && one_in(rand, 2);
    target.paged = (numbered || framing == PACKED) && one_in(rand, 3);
    target.staged = framing != BLOCK && framing != PREFIX && one_in(rand, 3);
    if (framing == BURST) {
        target.step = g_rand_int_range(rand, 1, 3);
        target.wrap = one_in(rand, 3) ? 2 : 0;
        target.needs_flag = one_in(rand, 3);
    }
    for (unsigned i = 0; i < N; i++) {
        target.pages[i] = target.paged ? i / 2 : 0;
        target.numbers[i] = framing == PREFIX ? i << 5 : (target.paged ? i % 2 : i) * target.step;
        target.held[i] = target.live[i] = framing == COMMAND ? 0 : SPARE_BIT;
    }
    return target;
}

static void append_key(GString *text, const Target *target, unsigned i)
{
    if (target->paged)
        g_string_append_printf(text, "%u.", target->pages[i]);
    g_string_append_printf(text, "0x%02x", target->numbers[i]);
}

static void describe_framing(GString *text, const Target *target)
{
    static const char *const names[] = { "block",  "register", "burst",
                                         "packed", "prefix",   "register" };
    g_string_append_printf(text, "write: %s\nreadable: %s\nbyte_order: %s\nvalue_bits: %u\n",
                           names[target->framing], target->readable ? "true" : "false",
                           target->little_endian ? "little" : "big",
                           target->framing == PREFIX ? 8 : target->width);
    if (target->number_bytes || target->framing == PACKED)
        g_string_append_printf(text, "number_bits: %u\n",
                               target->number_bytes ? 8 * target->number_bytes : 7);
    if (target->step > 1)
        g_string_append_printf(text, "number_step: %u\n", target->step);
    if (target->wrap)
        g_string_append_printf(text, "wrap: %u\n", target->wrap);
    if (target->needs_flag)
        g_string_append_printf(text, "increment_flag: 0x%02x\n", COUNT_FLAG);
    if (target->paged)
        g_string_append_printf(text, "page_register: 0x%02x\n", PAGE_REGISTER);
}

static char *describe(const Target *target)
{
    GString *text = g_string_new("format: 2\nid: invented\naddress: 0x30\n");
    describe_framing(text, target);
    g_autoptr(GString) keys = g_string_new(NULL);
    for (unsigned i = 0; i < N; i++)
        append_key(g_string_append(keys, i ? ", " : ""), target, i);
    if (target->framing == COMMAND) {
        g_string_append_printf(text,
                               "fields:\n  a$n: {repeat: 0-3, width: 2, values: [a, b, c],\n"
                               "        command: {register: 0x%02x, value: code * 16 + $n}}\n",
                               COMMAND_REGISTER);
    } else {
        g_string_append_printf(
            text,
            "registers:\n  $r: {repeat: &all {r: [%s]}, power_on: 0x08%s}\nfields:\n"
            "  a$n: {repeat: *all, register: $r, bits: 1:0, values: [a, b, c]}\n"
            "  top$n: {repeat: *all, register: $r, bits: %u}\n"
            "  row: {route: grid, any_of: {i$n: {repeat: *all, register: $r, bits: 2}}}\n"
            "prohibited: [{when: [row+=i0, row+=i1]}]\n",
            keys->str, target->framing == PREFIX ? ", width: 5" : "", target->width - 1);
    }
    if (target->staged)
        g_string_append_printf(text,
                               "commits:\n  - {%s: [%s], write: {register: 0x%02x, value: 1}%s}\n",
                               target->framing == COMMAND ? "fields" : "registers",
                               target->framing == COMMAND ? "a0..a3" : keys->str, COMMIT_REGISTER,
                               target->readable ? ", live: " G_STRINGIFY(LIVE_OFFSET) : "");
    return g_string_free(text, FALSE);
}

/* Running and judging */

static void run_message(World *world, MuxMessage *message, size_t taken)
{
    message->address_ack = MUX_ACK_YES;
    memset(message->acks, MUX_ACK_NO, message->length);
    memset(message->acks, MUX_ACK_YES, taken);
    g_autoptr(MuxTxn) twin = mux_txn_new();
    MuxMessage *heard = mux_txn_add(twin, ADDRESS, message->read, message->data, taken);
    mux_simulate_message(world->simulated, world->inputs, heard);
    if (message->read)
        give(&world->target, message->data, message->length);
    else
        take(&world->target, message->data, taken);
    check(world, memcmp(heard->data, message->data, taken) == 0,
          "the simulator reads as the target");
}

/* The written byte number `refused`, counted from 0, gets a NACK. Returns whether all was done. */
static bool run(World *world, GPtrArray *batch, size_t refused)
{
    bool done = true;
    for (size_t i = 0; i < batch->len; i++) {
        MuxTxn *txn = batch->pdata[i];
        if (txn->gated && !done)
            break;
        for (size_t m = 0; m < txn->n_messages; m++) {
            MuxMessage *message = &txn->messages[m];
            run_message(world, message,
                        message->read ? message->length : MIN(refused, message->length));
            if (!message->read)
                refused = refused < message->length ? SIZE_MAX : refused - message->length;
        }
        mux_txn_set_outcome_from_acks(txn);
        mux_observe(world->known, ADDRESS, txn, NULL, NULL);
        done = done && txn->outcome == MUX_OUTCOME_DONE;
    }
    return done;
}

/* Returns a bit for each register whose live value the state claims to know. */
static unsigned check_truth(World *world, const MuxState *state, const char *claim)
{
    unsigned known = 0;
    for (unsigned i = 0; i < N; i++) {
        const MuxField *field = &world->chip->fields[i];
        const MuxRegister *home = &world->chip->registers[field->bits[0].index];
        if (mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN)
            continue;
        known |= 1U << i;
        const size_t index = home->needs_commit ? home->counterpart : field->bits[0].index;
        check(world, mux_state_get_register(state, index) == world->target.live[i], claim);
    }
    return known;
}

/* Changes `goal`, which starts as the target's registers. `named` gets the bits that it sets. */
static MuxPatch *pick_patch(World *world, uint32_t *goal, uint32_t *named)
{
    const Target *target = &world->target;
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < N; i++) {
        const uint32_t top = 1U << (target->width - 1), code = g_rand_int(world->rand) % 3;
        const bool made = one_in(world->rand, 2), on = one_in(world->rand, 2);
        if (one_in(world->rand, 4)) {
            named[i] |= 3;
            g_string_append_printf(text, "a%u=%c ", i, 'a' + code);
        }
        if (target->framing != COMMAND && one_in(world->rand, 4)) {
            named[i] |= ROW_BIT;
            g_string_append_printf(text, "row%c=i%u ", made ? '+' : '-', i);
        }
        if (target->framing != COMMAND && one_in(world->rand, 6)) {
            named[i] |= top;
            g_string_append_printf(text, "top%u=%s ", i, on ? "on" : "off");
        }
        goal[i] =
            (goal[i] & ~named[i]) | ((code | (made ? ROW_BIT : 0) | (on ? top : 0)) & named[i]);
    }
    return patch_of(world->chip, text->str);
}

/* As a new program would find it. */
static void restart(World *world)
{
    g_autoptr(GString) text = g_string_new(NULL);
    mux_state_print(world->known, text);
    MuxState *parsed = mux_state_parse(world->chip, text->str, NULL);
    check(world, parsed && mux_state_equal(parsed, world->known),
          "a printed state reads back the same");
    mux_state_free(parsed);
    mux_state_lower_register_certainty(world->known, MUX_SOURCE_REMEMBERED);
}

static void check_success(World *world, const uint32_t *start, const uint32_t *goal,
                          const uint32_t *named, unsigned known)
{
    const Target *target = &world->target;
    for (unsigned i = 0; i < N; i++) {
        const uint32_t sure = known >> i & 1 ? UINT32_MAX : named[i] | SPARE_BIT;
        check(world, !((target->live[i] ^ goal[i]) & sure),
              "the named fields change and the others stay");
        /* Registers 0 and 1 share a rule. */
        check(world,
              named[i] || i < 2 || target->framing == BLOCK || target->staged || known != 0xf ||
                  !(target->written >> i & 1),
              "a register that is not needed is not written");
    }
    for (unsigned row = 0; known == 0xf && row < 1U << N; row++)
        check(world,
              !(target->rows >> row & 1) || !(row & ~get_row(start)) || !(row & ~get_row(goal)),
              "a row breaks before it makes");
}

static void try_step(World *world)
{
    Target *target = &world->target;
    if (one_in(world->rand, 5))
        restart(world);
    uint32_t start[N], goal[N], named[N] = { 0 };
    memcpy(start, target->live, sizeof start);
    memcpy(goal, start, sizeof goal);
    const MuxPatch *patch = pick_patch(world, goal, named);
    g_autoptr(GPtrArray) reads = mux_batch_new();
    mux_plan_reads_needed_for_patch(world->known, ADDRESS, patch, 0, reads);
    run(world, reads, SIZE_MAX);
    const unsigned known = check_truth(world, world->known, "what is read is so");

    g_autoptr(GPtrArray) batch = mux_plan_build(world->known, ADDRESS, patch, 0, NULL);
    check(world, known != 0xf || !batch == is_prohibited(goal),
          "just a prohibited goal is refused");
    if (!batch)
        return;
    g_autoptr(MuxState) stored = mux_state_copy(world->known);
    mux_observe_forget_what_batch_may_change(stored, ADDRESS, batch);
    const size_t refused =
        one_in(world->rand, 3) ? g_rand_int(world->rand) % (3 * batch->len + 1) : SIZE_MAX;
    target->written = target->rows = 0;
    const bool done = run(world, batch, refused);
    check(world, !target->violations, "no word makes a prohibited state");
    check_truth(world, world->known, "the state is so, or unknown");
    check_truth(world, stored, "so is the state that was stored before the writes");
    check(world, check_truth(world, world->simulated, "the simulator does as the target") == 0xf,
          "the simulator knows its state");
    world->troubles += !done;
    if (!done)
        return;

    world->done++;
    check_success(world, start, goal, named, known);
    g_ptr_array_set_size(reads, 0);
    mux_plan_read_back(world->chip, ADDRESS, batch, reads);
    run(world, reads, SIZE_MAX);
    g_autoptr(MuxWriteResults) results = mux_write_results_new(world->known, ADDRESS, batch);
    check(world, mux_write_results_check_read_back(results, "it", NULL), "the read-back agrees");
    check_truth(world, world->known, "what is read back is so");
}

static void try_framing(Framing framing)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(framing + 1);
    for (unsigned i = 0; i < CHIPS_PER_FRAMING; i++) {
        World world = { rand, invent(rand, framing) };
        g_autofree char *description = world.description = describe(&world.target);
        world.chip = chip_described(description);
        g_autoptr(MuxState) known = world.known = mux_state_new(world.chip, MUX_SOURCE_POWER_ON);
        g_autoptr(MuxState) simulated = world.simulated =
            mux_state_new(world.chip, MUX_SOURCE_SENT);
        g_autoptr(GHashTable) inputs = world.inputs = g_hash_table_new(g_str_hash, g_str_equal);
        for (unsigned step = 0; step < STEPS; step++)
            try_step(&world);
        CU_ASSERT_EQUAL(world.failures, 0);
        CU_ASSERT(world.done > STEPS / 3 && world.troubles > 0);
    }
}

static void every_framing(void)
{
    for (Framing framing = BLOCK; framing < N_FRAMINGS; framing++)
        try_framing(framing);
}

const CU_TestInfo tests[] = {
    { "plan, observe and the simulator agree with a target of every framing", every_framing },
    CU_TEST_INFO_NULL,
};
