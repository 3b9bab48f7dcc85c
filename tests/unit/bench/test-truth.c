/* Seeded random changes through NACKs, faults and restarts. The board never loses power here, so
 * even what a bench only assumes must be true. */
#include "program.h"
#include "suite.h"

#define ADDRESS 0x48
#define STEPS 200
#define INVENTED_CHIPS 30

typedef struct {
    GRand *rand;
    FakeBoard board;
    FakeChip *fake;
    MuxDevice *device;
    unsigned failures, troubles;
} World;

static void check(World *world, bool holds, const char *claim)
{
    if (!holds && !world->failures++)
        g_printerr("\n%s: not so that %s\n", world->device->chip->path, claim);
}

static bool one_in(World *world, int n)
{
    return g_rand_int_range(world->rand, 0, n) == 0;
}

/* Returns the bits of the registers that the bench claims to know. */
static uint64_t check_truth(World *world, const Program *program)
{
    g_autoptr(MuxDevice) device =
        mux_bench_refresh_device_state(program->bench, world->device, 0, NULL);
    uint64_t known = 0;
    for (size_t i = 0; i < world->fake->model.n_registers; i++) {
        if (mux_state_get_register_source(device->state, i) == MUX_SOURCE_UNKNOWN)
            continue;
        known |= model_register_mask(i);
        check(world, mux_state_get_register(device->state, i) == model_byte(world->fake->state, i),
              "the state is so, or unknown");
    }
    return known;
}

/* Changes `goal`; `touched` gets the bits of the fields that it names. */
static MuxPatch *pick_patch(World *world, uint64_t *goal, uint64_t *touched)
{
    const Model *model = &world->fake->model;
    const int share = one_in(world, 3) ? 1 : one_in(world, 2) ? 3 : (int)model->n_fields;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < model->n_fields; i++) {
        const ModelField *field = &model->fields[i];
        if (!one_in(world, share))
            continue;
        const unsigned code = model_pick_code(field, world->rand);
        *goal = model_put(field, *goal, code);
        *touched |= field->mask;
        g_string_append_printf(text, "%s=%s ", field->id, field->values[code]);
    }
    return patch_of(world->device->chip, text->str);
}

static void try_step(World *world, Program *program)
{
    const Model *model = &world->fake->model;
    FakeBoard *board = &world->board;
    const uint64_t known = check_truth(world, program);
    uint64_t goal = world->fake->state, touched = 0;
    g_autoptr(GPtrArray) changes = mux_changes_new();
    mux_changes_add(changes, world->device, pick_patch(world, &goal, &touched));
    const unsigned writes = board->writes;
    board->trouble_in =
        one_in(world, 2) ? g_rand_int_range(world->rand, 1, model->readable ? 40 : 12) : 0;
    board->trouble = g_rand_int(world->rand) % FAKE_N_TROUBLES;
    board->blind = one_in(world, 4);
    const char *failure = program_apply(program, changes);
    board->trouble_in = 0;

    check(world, !board->violations, "no byte makes a prohibited state");
    check(world, !strstr(failure, "Nothing was written") || writes == board->writes,
          "nothing was written, if it says so");
    world->troubles += *failure != '\0';
    for (size_t i = 0; !*failure && i < model->n_fields; i++) {
        const ModelField *field = &model->fields[i];
        if (field->mask & touched || !(field->mask & ~known))
            check(world, model_get(field, world->fake->state) == model_get(field, goal),
                  "the named fields change and the others stay");
    }
}

/* Two programs take turns, and each is now and then started anew. Returns how many steps failed. */
static unsigned try_steps(GRand *rand, const Model *model, const MuxChip *chip, unsigned count)
{
    g_autofree World *world = g_new0(World, 1);
    g_autoptr(MuxDevice) device = mux_device_new(NULL, chip, &(MuxPath){ .address = ADDRESS });
    g_autofree char *adapter = g_strdup_printf("fake:%u", g_rand_int(rand));
    world->rand = rand;
    world->device = device;
    world->fake = fake_board_fit(&world->board, model, ADDRESS);
    Program *programs[2] = { NULL };
    for (unsigned step = 0; step < count; step++) {
        Program **program = &programs[one_in(world, 4)];
        if (!*program)
            *program = program_open(&world->board, adapter);
        try_step(world, *program);
        if (g_error_matches((*program)->error, MUX_ERROR, MUX_ERROR_GONE) || one_in(world, 8))
            g_clear_pointer(program, program_free);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++)
        g_clear_pointer(&programs[i], program_free);
    CU_ASSERT_EQUAL(world->failures, 0);
    return world->troubles;
}

static void shipped_chips(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        Model model;
        model_init(&model, facts->id);
        const unsigned troubles = try_steps(rand, &model, chip_named(facts->id), STEPS);
        CU_ASSERT(troubles > STEPS / 20 && troubles < STEPS / 2);
    }
}

static void invented_chips(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    for (unsigned i = 0; i < INVENTED_CHIPS; i++) {
        Model model;
        g_autofree char *description = model_invent(&model, rand, i % 2);
        try_steps(rand, &model, chip_described(description), STEPS / 8);
    }
}

const CU_TestInfo tests[] = {
    { "a bench stays truthful through NACKs, faults and restarts", shipped_chips },
    { "so does one of invented chips", invented_chips },
    CU_TEST_INFO_NULL,
};
