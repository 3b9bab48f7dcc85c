/* Finds out which status bytes a chip sends when a field has a given value. It works by trial: it
 * decodes invented answers with mux_observe, and looks at the field's value. So this file needs no
 * code of its own for framing, byte order or inverted bits. */
#include "bench/status-test.h"

#include "board/pins.h"
#include "chip/condition.h"
#include "chip/observe.h"
#include "chip/pins.h"
#include "chip/plan.h"

/* For a field of up to this many bits, every possible code is tried. */
#define MOST_TRIED_BITS 16
#define MOST_PATTERNS 64

typedef struct {
    const MuxSequenceStep *step;
    const MuxDevice *device;
    const MuxField *field;
    const GPtrArray *reads;
    size_t length; /* the number of bytes that are read */
    /* for each bit of the field's code, its position among the bits that are read */
    size_t places[MUX_MAX_WIDTH];
} SimulatedRead;

/* Returns the state that the chip would have if its reads had returned `bytes`. Free the result. */
static MuxState *get_state_for_read_bytes(const SimulatedRead *trial, const uint8_t *bytes)
{
    MuxState *state = mux_state_copy(trial->device->state);
    for (size_t i = 0; i < trial->reads->len; i++) {
        g_autoptr(MuxTxn) txn = mux_txn_copy(trial->reads->pdata[i]);
        txn->outcome = MUX_OUTCOME_DONE;
        for (size_t m = 0; m < txn->n_messages; m++) {
            MuxMessage *message = &txn->messages[m];
            message->address_ack = MUX_ACK_YES;
            memset(message->acks, MUX_ACK_YES, message->length);
            if (message->read) {
                memcpy(message->data, bytes, message->length);
                bytes += message->length;
            }
        }
        mux_observe(state, trial->device->path.address, txn, NULL, NULL);
    }
    return state;
}

static void find_bit_positions(SimulatedRead *trial)
{
    for (size_t place = 0; place < 8 * trial->length; place++) {
        g_autofree uint8_t *bytes = g_malloc0(trial->length);
        bytes[place / 8] = (uint8_t)(1U << place % 8);
        g_autoptr(MuxState) state = get_state_for_read_bytes(trial, bytes);
        const uint32_t code = mux_state_get_code(state, trial->field);
        if (code)
            trial->places[g_bit_nth_lsf(code, -1)] = place;
    }
}

/* Returns the bytes of a status read in which the field has `code`, and all other bits are 0. Free
 * the result. */
static uint8_t *make_status_bytes_for_code(const SimulatedRead *trial, uint32_t code)
{
    uint8_t *bytes = g_malloc0(trial->length);
    for (size_t bit = 0; bit < trial->field->width; bit++)
        bytes[trial->places[bit] / 8] |= (uint8_t)((code >> bit & 1) << trial->places[bit] % 8);
    return bytes;
}

static bool meets_condition(const SimulatedRead *trial, const uint8_t *bytes)
{
    g_autoptr(MuxState) state = get_state_for_read_bytes(trial, bytes);
    if (!trial->step->pins->len)
        return mux_condition_is_true(trial->step->condition, state);
    const MuxPinSetting wanted = g_array_index(trial->step->pins, MuxPinSetting, 0);
    bool is_high = false;
    return mux_chip_pin_get_level(state, wanted.pin->expander_pin, &is_high) &&
           mux_pin_is_on(wanted.pin, is_high ? MUX_PIN_HIGH : MUX_PIN_LOW) ==
               (wanted.is_on ? MUX_YES : MUX_NO);
}

/* Stores in `test` the byte patterns that meet the step's condition. If fewer patterns fail the
 * condition than meet it, it stores the failing patterns instead, and marks the test as negated. */
static bool find_byte_patterns_for_condition(const SimulatedRead *trial, MuxStatusTest *test,
                                             GError **error)
{
    g_autoptr(GPtrArray) awaited = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func(g_free);
    const bool tries_all = trial->field->width <= MOST_TRIED_BITS || trial->step->pins->len;
    const uint32_t first = tries_all ? 0 : trial->step->condition.value->code;
    const uint32_t count = tries_all ? 1U << MIN(trial->field->width, MOST_TRIED_BITS) : 1;
    for (uint32_t i = 0; i < count; i++) {
        uint8_t *bytes = make_status_bytes_for_code(trial, first + i);
        g_ptr_array_add(meets_condition(trial, bytes) ? awaited : others, bytes);
    }
    if (!awaited->len)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "this step would wait forever: with the settings from the earlier steps, "
                        "the status can never have that value\n"
                        "In an earlier step, set the fields that this status depends on.");
    test->is_negated = others->len && others->len < awaited->len;
    test->patterns = g_ptr_array_ref(test->is_negated ? others : awaited);
    return test->patterns->len <= MOST_PATTERNS ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "this \"until\" step cannot be exported as C, because too many different bit "
                    "patterns would meet its condition\n"
                    "Make the step wait for another field.");
}

static size_t count_bytes_read(const GPtrArray *batch)
{
    size_t length = 0;
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        for (size_t m = 0; m < txn->n_messages; m++)
            length += txn->messages[m].read ? txn->messages[m].length : 0;
    }
    return length;
}

static const MuxField *find_field(const MuxSequenceStep *step, const MuxChip *chip)
{
    if (!step->pins->len)
        return step->condition.field;
    const MuxBoardPin *pin = g_array_index(step->pins, MuxPinSetting, 0).pin;
    return mux_chip_pin_get_input_status_field(chip, pin->expander_pin);
}

MuxStatusTest *mux_status_test_new_for_until_step(const MuxSequenceStep *step,
                                                  const MuxDevice *device, GError **error)
{
    g_return_val_if_fail(step && device, NULL);
    g_autoptr(MuxStatusTest) test = g_new(MuxStatusTest, 1);
    *test = (MuxStatusTest){ .reads = mux_batch_new(), .mask = g_byte_array_new() };
    const MuxField *field = find_field(step, device->chip);
    g_autofree bool *flags = g_new0(bool, device->chip->n_registers + 1);
    if (field) {
        for (size_t i = 0; i < field->n_indexes; i++)
            flags[field->indexes[i]] = true;
    }
    mux_plan_read_marked_registers(device->chip, device->path.address, flags, test->reads);

    SimulatedRead trial = { .step = step,
                            .device = device,
                            .field = field,
                            .reads = test->reads,
                            .length = count_bytes_read(test->reads) };
    if (!field || !trial.length) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the %s cannot report the field that this step waits for\n"
                 "Replace the step with a wait of a fixed time.",
                 device->chip->name);
        return NULL;
    }
    find_bit_positions(&trial);
    g_autofree uint8_t *mask = make_status_bytes_for_code(&trial, UINT32_MAX);
    g_byte_array_append(test->mask, mask, (guint)trial.length);
    return find_byte_patterns_for_condition(&trial, test, error) ? g_steal_pointer(&test) : NULL;
}

void mux_status_test_free(MuxStatusTest *test)
{
    g_ptr_array_unref(test->reads);
    g_byte_array_unref(test->mask);
    g_clear_pointer(&test->patterns, g_ptr_array_unref);
    g_free(test);
}
