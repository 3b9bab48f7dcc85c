/* Programs a memory in four steps. It saves the old contents in a backup file, tests a write to one
 * cell, writes the pages that differ, and reads them back. */
#include "bench/calls/handlers.h"
#include "bench/calls/trial-write.h"

#include "base/files.h"

/* The backup covers whole blocks of this size. So a small memory is saved completely, and a small
 * change to a large memory is still quick. */
#define BACKUP_BLOCK 4096
#define MOST_BACKUPS_IN_A_SECOND 1000

typedef struct {
    MuxCellAccess access;
    /* `range` is the cells to program; `kept` is the cells in the backup */
    MuxCellRange range, kept;
    const uint8_t *data;
    uint8_t *old;
    /* the number of the first cell that is not written yet; 0 before the first write */
    uint32_t written_end;
    MuxProgramResult *result;
} Job;

static const uint8_t *get_new_bytes(const Job *job, uint32_t cell)
{
    return job->data + (cell - job->range.first);
}

static uint8_t *get_old_bytes(const Job *job, uint32_t cell)
{
    return job->old + (cell - job->kept.first);
}

static uint32_t get_range_end(MuxCellRange range)
{
    return range.first + range.count;
}

/* Returns the range of the data from cell `first` to the end of that page. */
static MuxCellRange get_range_to_end_of_page(const Job *job, uint32_t first)
{
    const uint32_t page = job->access.device->chip->memory->page;
    return (MuxCellRange){ .first = first,
                           .count = MIN(page - first % page, get_range_end(job->range) - first) };
}

static bool range_differs(const Job *job, MuxCellRange range)
{
    return memcmp(get_new_bytes(job, range.first), get_old_bytes(job, range.first), range.count) !=
           0;
}

static void count_total_and_differing_pages(const Job *job)
{
    for (MuxCellRange page = get_range_to_end_of_page(job, job->range.first); page.count;
         page = get_range_to_end_of_page(job, get_range_end(page))) {
        job->result->n_pages++;
        job->result->n_differing += range_differs(job, page);
    }
}

/* Returns an unused file name for the backup. Free it. */
static char *choose_backup_path(const Job *job, const char *folder)
{
    const MuxDevice *device = job->access.device;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y%m%d-%H%M%S");
    g_autofree char *offset =
        job->kept.first ? g_strdup_printf("-offset-0x%x", job->kept.first) : g_strdup("");
    char *path = NULL;
    for (unsigned n = 1; n <= MOST_BACKUPS_IN_A_SECOND; n++) {
        g_free(path);
        path = g_strdup_printf("%s/%s-0x%02x-%s-%u%s.bin", folder, device->chip->id,
                               device->path.address, time, n, offset);
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            break;
    }
    return path;
}

static bool save_backup_of_old_contents(const Job *job, GError **error)
{
    g_autofree char *folder = mux_dir_get_path(MUX_DIR_STATE, MUX_PROGRAM_BACKUPS);
    /* A failure here is reported later, when the file is saved. */
    g_mkdir_with_parents(folder, 0700);
    g_autofree char *path = choose_backup_path(job, folder);
    g_autoptr(MuxFileDraft) draft = mux_file_draft_open(path, MUX_SAVE_NEW, error);
    if (!draft || !mux_file_draft_write(draft, (const char *)job->old, job->kept.count, error) ||
        !mux_file_draft_finish(draft, error)) {
        g_prefix_error(error, "Nothing was written, because the old contents could not be saved: ");
        return false;
    }
    job->result->backup = g_steal_pointer(&path);
    job->result->backup_offset = job->kept.first;
    return true;
}

static bool trial_write_first_changed_cell(Job *job, bool *is_unchanged, GError **error)
{
    uint32_t cell = job->range.first;
    while (*get_new_bytes(job, cell) == *get_old_bytes(job, cell))
        cell++;
    if (!mux_memory_test_write_one_cell(&job->access, cell, *get_new_bytes(job, cell), is_unchanged,
                                        error))
        return false;
    *get_old_bytes(job, cell) = *get_new_bytes(job, cell);
    job->written_end = cell + 1;
    return true;
}

/* Writes one page. The write cannot be cancelled halfway, so it is always known which cells were
 * written. */
static bool write_page(Job *job, MuxCellRange page, GError **error)
{
    job->access.call->must_finish = true;
    const bool done =
        mux_cell_access_write(&job->access, page, get_new_bytes(job, page.first), error);
    job->access.call->must_finish = false;
    if (done)
        job->written_end = get_range_end(page);
    return done;
}

static bool write_pages(Job *job, GError **error)
{
    const MuxCall *call = job->access.call;
    for (MuxCellRange page = get_range_to_end_of_page(job, job->range.first); page.count;
         page = get_range_to_end_of_page(job, get_range_end(page))) {
        if (!range_differs(job, page))
            continue;
        if (g_cancellable_set_error_if_cancelled(mux_call_get_cancellable(call), error) ||
            !write_page(job, page, error))
            return false;
        mux_call_report_progress(call, MUX_STAGE_WRITING, get_range_end(page) - job->range.first,
                                 job->range.count);
    }
    job->written_end = get_range_end(job->range);
    return true;
}

static bool verify_cells(Job *job, GError **error)
{
    g_autofree uint8_t *now = g_malloc(job->range.count);
    if (!mux_cell_access_read_in_chunks(&job->access, job->range, MUX_STAGE_VERIFYING, now, error))
        return false;
    uint32_t n_wrong = 0, first_wrong = 0;
    bool has_kept_old = true;
    for (uint32_t i = job->range.count; i-- > 0;) {
        if (now[i] == job->data[i])
            continue;
        n_wrong++;
        first_wrong = i;
        has_kept_old = has_kept_old && now[i] == *get_old_bytes(job, job->range.first + i);
    }
    g_autofree char *name = mux_device_describe(job->access.device);
    return !n_wrong ||
           mux_fail(error, MUX_ERROR_MISMATCH,
                    "The %s did not store %u of %u bytes: the cell 0x%02x reads 0x%02x, not "
                    "0x%02x\n%s",
                    name, n_wrong, job->range.count, job->range.first + first_wrong,
                    now[first_wrong], job->data[first_wrong],
                    has_kept_old ? "Those cells kept their old values, so they seem to be "
                                   "write-protected. Check the chip's write-protect pin."
                                 : "The real chip may have smaller pages than this chip type. "
                                   "Check its part number, its supply and the wiring.");
}

/* Free the result. */
static char *describe_where_it_stopped(const Job *job)
{
    g_autofree char *name = mux_device_describe(job->access.device);
    GString *text = g_string_new(MUX_WORDS_PROGRAMMING_STOPPED);
    if (!job->written_end) {
        g_string_append_printf(text,
                               " before any write\n"
                               "The %s is unchanged.",
                               name);
        return g_string_free(text, FALSE);
    }
    const uint32_t end = get_range_end(job->range);
    const bool is_partial = job->written_end < end;
    g_string_append_printf(text,
                           ": the %s is %s\nThe cells 0x%02x to 0x%02x have the new bytes, but "
                           "are not verified.",
                           name, is_partial ? "partly written" : "written, but not verified",
                           job->range.first, job->written_end - 1);
    if (is_partial)
        g_string_append_printf(text, " The cells 0x%02x to 0x%02x were not written.",
                               job->written_end, end - 1);
    g_string_append_printf(text,
                           " Program the memory again to finish.\n"
                           "The old contents, from the cell 0x%02x on, are in %s",
                           job->kept.first, job->result->backup);
    return g_string_free(text, FALSE);
}

static void append_backup_location_to_error(const Job *job, bool is_unchanged, GError *error)
{
    g_autofree char *cause = error->message;
    error->message = g_strdup_printf(
        "%s\n%s The old contents, from the cell 0x%02x on, are in %s", cause,
        is_unchanged ? "The memory is unchanged." : "The memory may be partly written.",
        job->kept.first, job->result->backup);
}

static bool run_job(Job *job, GError **error)
{
    if (!mux_cell_access_read_in_chunks(&job->access, job->kept, MUX_STAGE_READING, job->old,
                                        error))
        return false;
    count_total_and_differing_pages(job);
    if (!job->result->n_differing || job->access.call->request->program.is_dry_run)
        return true;
    if (!save_backup_of_old_contents(job, error))
        return false;
    bool is_unchanged = false;
    if (trial_write_first_changed_cell(job, &is_unchanged, error) && write_pages(job, error) &&
        verify_cells(job, error))
        return true;
    append_backup_location_to_error(job, is_unchanged, *error);
    return false;
}

static MuxCellRange align_range_to_backup_blocks(MuxCellRange range, const MuxMemory *memory)
{
    const uint32_t first = range.first / BACKUP_BLOCK * BACKUP_BLOCK;
    const uint32_t end = (get_range_end(range) + BACKUP_BLOCK - 1) / BACKUP_BLOCK * BACKUP_BLOCK;
    return (MuxCellRange){ .first = first, .count = MIN(end, memory->size) - first };
}

bool mux_handle_program(MuxCall *call, GError **error)
{
    const MuxProgramRequest *request = &call->request->program;
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(request->data, &length);
    const MuxDevice *device = mux_call_find_or_add_device(call, request->device, error);
    if (!device ||
        !mux_program_check_data_fits_memory(device->chip, request->offset, length, error))
        return false;
    const MuxCellRange range = { .first = request->offset, .count = (uint32_t)length };
    const MuxCellRange kept = align_range_to_backup_blocks(range, device->chip->memory);
    g_autofree uint8_t *old = g_malloc(kept.count);
    call->reply->programming = g_new0(MuxProgramResult, 1);
    Job job = { .access = { .call = call, .device = device },
                .range = range,
                .kept = kept,
                .data = data,
                .old = old,
                .result = call->reply->programming };
    if (run_job(&job, error))
        return true;
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        g_free((*error)->message);
        (*error)->message = describe_where_it_stopped(&job);
    }
    return false;
}
