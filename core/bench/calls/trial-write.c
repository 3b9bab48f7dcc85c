/* Detects a memory that is smaller than the type that the user named. A simple read-back cannot
 * detect that, because the read goes to the same wrong cell as the write. So the test writes one
 * cell, and then checks two other cells. The first is the mirror cell, whose number differs only in
 * the highest bit. A smaller memory ignores that bit, so the write changes the mirror cell too. The
 * second is the neighbour cell, whose number differs only in the lowest bit. A memory with one-byte
 * addresses ignores that byte of the address, so the neighbour reads the same as the written cell.
 * If such a memory is not blank, reads alone detect it, before any write. */
#include "bench/calls/trial-write.h"

#include "chip/memory.h"

/* The number of bytes to try. It is a multiple of the page size of every memory that has one-byte
 * addresses. */
#define SAMPLE_LENGTH 16

typedef struct {
    uint8_t cell, neighbour, mirror;
} CheckedCells;

typedef struct {
    MuxCellAccess *access;
    uint32_t cell;
    /* If the memory may use one-byte cell numbers, the trial write would hit other cells. The
     * members below keep the old contents of those cells. */
    bool may_be_narrow;
    uint8_t narrow_cells[SAMPLE_LENGTH];
} TrialWrite;

static const MuxMemory narrow_memory = { .number_bits = 8 };

static bool read_cell(MuxCellAccess *access, uint32_t cell, uint8_t *value, GError **error)
{
    return mux_cell_access_read(access, (MuxCellRange){ .first = cell, .count = 1 }, value, error);
}

static bool read_cells_that_a_wrong_write_could_hit(const TrialWrite *trial, CheckedCells *watched,
                                                    GError **error)
{
    const uint32_t highest_bit = trial->access->device->chip->memory->size / 2;
    return read_cell(trial->access, trial->cell, &watched->cell, error) &&
           read_cell(trial->access, trial->cell ^ 1, &watched->neighbour, error) &&
           read_cell(trial->access, trial->cell ^ highest_bit, &watched->mirror, error);
}

static bool fail_memory_is_smaller(const TrialWrite *trial, const char *sign, GError **error)
{
    g_autofree char *name = mux_device_describe(trial->access->device);
    return mux_fail(error, MUX_ERROR_MISMATCH,
                    "The %s seems to be a smaller part: %s\n"
                    "Read the part number on the chip, and use that as the chip type.",
                    name, sign);
}

static bool fail_memory_has_one_byte_addresses(const TrialWrite *trial, GError **error)
{
    return fail_memory_is_smaller(trial, "the chip takes memory addresses of one byte, not two",
                                  error);
}

/* Returns the number of the first cell that the trial write could damage, if the memory uses
 * one-byte cell numbers. */
static uint32_t get_start_cell_for_one_byte_address_test(const TrialWrite *trial)
{
    const uint32_t high_byte = trial->cell >> 8 & UINT8_MAX;
    return high_byte - high_byte % SAMPLE_LENGTH;
}

static bool read_with_one_byte_address(const TrialWrite *trial, uint8_t cells[SAMPLE_LENGTH],
                                       GError **error)
{
    g_autoptr(MuxTxn) txn =
        mux_memory_new_read(&narrow_memory, trial->access->device->path.address,
                            get_start_cell_for_one_byte_address_test(trial), SAMPLE_LENGTH);
    return mux_cell_access_send(trial->access, txn, cells, error);
}

/* Checks that the memory uses two-byte addresses. If it does, a read that starts one cell later
 * returns the same bytes, shifted by one. */
static bool check_memory_takes_two_byte_addresses(TrialWrite *trial, GError **error)
{
    const uint32_t first = trial->cell - trial->cell % SAMPLE_LENGTH;
    const MuxCellRange sample = { .first = first, .count = SAMPLE_LENGTH };
    const MuxCellRange later = { .first = first + 1, .count = SAMPLE_LENGTH - 1 };
    uint8_t cells[SAMPLE_LENGTH] = { 0 }, later_cells[SAMPLE_LENGTH - 1] = { 0 };
    if (!mux_cell_access_read(trial->access, sample, cells, error) ||
        !mux_cell_access_read(trial->access, later, later_cells, error))
        return false;
    if (memcmp(cells + 1, later_cells, sizeof later_cells) != 0)
        return fail_memory_has_one_byte_addresses(trial, error);
    trial->may_be_narrow = memcmp(cells, later_cells, sizeof later_cells) == 0;
    return !trial->may_be_narrow || read_with_one_byte_address(trial, trial->narrow_cells, error);
}

static bool restore_memory_with_one_byte_addresses(const TrialWrite *trial)
{
    uint8_t now[SAMPLE_LENGTH] = { 0 };
    bool done = read_with_one_byte_address(trial, now, NULL);
    for (uint32_t i = 0; i < SAMPLE_LENGTH; i++) {
        if (!done)
            break;
        g_autoptr(MuxTxn) txn = mux_memory_new_write(
            &narrow_memory, trial->access->device->path.address,
            get_start_cell_for_one_byte_address_test(trial) + i, &trial->narrow_cells[i], 1);
        if (now[i] != trial->narrow_cells[i])
            done = mux_cell_access_send(trial->access, txn, NULL, NULL);
    }
    return done && read_with_one_byte_address(trial, now, NULL) &&
           memcmp(now, trial->narrow_cells, sizeof now) == 0;
}

static bool write_cell(const TrialWrite *trial, uint8_t value, GError **error)
{
    const MuxCellRange range = { .first = trial->cell, .count = 1 };
    return mux_cell_access_write(trial->access, range, &value, error);
}

static bool restore_cell(const TrialWrite *trial, uint8_t old)
{
    uint8_t now = 0;
    return write_cell(trial, old, NULL) && read_cell(trial->access, trial->cell, &now, NULL) &&
           now == old;
}

static bool check_trial_result(const TrialWrite *trial, CheckedCells before, CheckedCells after,
                               uint8_t value, bool *is_unchanged, GError **error)
{
    if (trial->may_be_narrow && after.neighbour != before.neighbour) {
        *is_unchanged = restore_memory_with_one_byte_addresses(trial);
        return fail_memory_has_one_byte_addresses(trial, error);
    }
    if (after.cell == value && before.mirror == before.cell && after.mirror == value) {
        *is_unchanged = restore_cell(trial, before.cell);
        return fail_memory_is_smaller(
            trial, "a write to one half of the memory also changed the other half", error);
    }
    if (after.cell == value)
        return true;
    *is_unchanged = after.cell == before.cell;
    g_autofree char *name = mux_device_describe(trial->access->device);
    return mux_fail(
        error, MUX_ERROR_MISMATCH,
        "The %s acknowledged a write and did not store it, so it seems to be write-protected\n"
        "Check its write-protect pin, and the part number on the chip.",
        name);
}

bool mux_memory_test_write_one_cell(MuxCellAccess *access, uint32_t cell, uint8_t value,
                                    bool *is_unchanged, GError **error)
{
    TrialWrite trial = { .access = access, .cell = cell };
    CheckedCells before = { 0 }, after = { 0 };
    const bool has_wide_numbers = access->device->chip->memory->number_bits > 8;
    *is_unchanged = true;
    if ((has_wide_numbers && !check_memory_takes_two_byte_addresses(&trial, error)) ||
        !read_cells_that_a_wrong_write_could_hit(&trial, &before, error))
        return false;
    *is_unchanged = false;
    /* The trial cannot be cancelled, because stopping halfway could leave a wrong cell changed. */
    access->call->must_finish = true;
    const bool done = write_cell(&trial, value, error) &&
                      read_cells_that_a_wrong_write_could_hit(&trial, &after, error) &&
                      check_trial_result(&trial, before, after, value, is_unchanged, error);
    access->call->must_finish = false;
    return done;
}
