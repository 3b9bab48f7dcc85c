/* Checksums would stop nearly every change to a real archive, so the input is the members, with
 * "@@NAME\n" before each, and is zipped here. */
#include "fuzz.h"

#include <zip.h>

#define MARK "@@"
#define MOST_MEMBERS 8

static void add_members(zip_t *zip, const char *at, const char *end)
{
    for (int count = 0; count < MOST_MEMBERS; count++) {
        const char *mark = memmem(at, (size_t)(end - at), MARK, strlen(MARK));
        const char *line_end = mark ? memchr(mark, '\n', (size_t)(end - mark)) : NULL;
        if (!line_end)
            return;
        g_autofree char *name = g_strndup(mark, (size_t)(line_end - mark));
        const char *body = line_end + 1;
        at = memmem(body, (size_t)(end - body), MARK, strlen(MARK));
        at = at ? at : end;
        zip_source_t *source = zip_source_buffer(zip, body, (zip_uint64_t)(at - body), 0);
        const zip_int64_t index = zip_file_add(zip, name + strlen(MARK), source, ZIP_FL_ENC_CP437);
        if (index < 0)
            zip_source_free(source);
        else
            zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    zip_source_t *archive = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(archive, ZIP_TRUNCATE, NULL);
    zip_source_keep(archive);
    add_members(zip, (const char *)data, (const char *)data + size);
    if (zip_close(zip) != 0)
        zip_discard(zip);

    zip_stat_t status;
    if (zip_source_stat(archive, &status) == 0 && zip_source_open(archive) == 0) {
        g_autofree uint8_t *bytes = g_malloc(status.size + 1);
        const zip_int64_t length = zip_source_read(archive, bytes, status.size);
        zip_source_close(archive);
        fuzz_read_log(bytes, (size_t)MAX(length, 0));
    }
    zip_source_free(archive);
    return 0;
}
