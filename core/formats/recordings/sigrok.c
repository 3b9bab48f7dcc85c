/* Reads a sigrok session file. That is a zip archive with the members "version" and "metadata", and
 * the samples. In version 1 the samples are one member, and in version 2 they are numbered chunks.
 * Analog channels have separate members. */
#include "formats/recordings/recordings.h"
#include "formats/signals/capture.h"
#include "formats/signals/samples.h"

#include <inttypes.h>
#include <libdeflate.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

#define NEWEST_VERSION 2
#define MAX_METADATA 1048576
#define MAX_UNIT 1024
/* the limit on a chunk's size; sigrok's chunks are smaller */
#define MAX_BUFFER ((size_t)5 << 20)
#define HUGE_PAGE ((size_t)2 << 20)
#define DAMAGE_REMEDY \
    "\n"              \
    "Copy the file again, or save the capture again."

typedef struct {
    MuxSignalTrace trace;
    zip_t *zip;
    GStringChunk *names;
    size_t unit;
    GArray *chunks;   /* of zip_stat_t, in order */
    bool chunks_lost; /* true if a chunk is missing in the middle of the archive */
    double size;      /* the size of all chunks together */
    size_t room;      /* the buffer size for reading a chunk */
} Session;

typedef struct {
    MuxSampler sampler;
    uint8_t *buffer;
    size_t held; /* the buffer starts with this many bytes of an incomplete sample */
    double done;
    struct libdeflate_decompressor *inflater;
} SampleReader;

static bool fail_damaged(const Session *session, const char *cause)
{
    return mux_infile_fail(session->trace.input, 0, "the capture is damaged: %s" DAMAGE_REMEDY,
                           cause);
}

/* Reads from a file in the zip archive until the buffer is full or the file ends. At the end of the
 * file, libzip also checks its checksum. */
static bool read_fully(const Session *session, zip_file_t *file, void *buffer, size_t room,
                       size_t *length)
{
    zip_int64_t count = 1;
    for (*length = 0; *length < room && count > 0; *length += (size_t)count) {
        count = zip_fread(file, (uint8_t *)buffer + *length, room - *length);
        if (count < 0)
            return fail_damaged(session, zip_file_strerror(file));
    }
    return true;
}

static char *read_text(const Session *session, const char *member)
{
    zip_stat_t status;
    if (zip_stat(session->zip, member, 0, &status) != 0) {
        mux_infile_fail(session->trace.input, 0,
                        "this zip archive is not a sigrok capture: it has no \"%s\"\n"
                        "Save a capture as .sr or .vcd, and a spreadsheet as CSV.",
                        member);
        return NULL;
    }
    zip_file_t *file = zip_fopen(session->zip, member, 0);
    if (!file) {
        fail_damaged(session, zip_strerror(session->zip));
        return NULL;
    }
    const size_t room = (size_t)MIN(status.size, MAX_METADATA) + 1;
    g_autofree char *text = g_malloc(room);
    size_t length = 0;
    const bool whole = read_fully(session, file, text, room, &length) &&
                       (length < room || fail_damaged(session, "the metadata file is too long"));
    zip_fclose(file);
    return whole ? g_utf8_make_valid(text, (gssize)length) : NULL;
}

static bool check_version(const Session *session)
{
    g_autofree char *text = read_text(session, "version");
    guint64 version = 0;
    if (!text)
        return false;
    if (!g_ascii_string_to_unsigned(g_strstrip(text), 10, 1, G_MAXUINT32, &version, NULL))
        return fail_damaged(session, "the format version is not a number");
    return version <= NEWEST_VERSION ||
           mux_infile_fail(
               session->trace.input, 0,
               "the capture is in version %s of sigrok's format, newer than muxbench knows\n"
               "Export the capture as a VCD.",
               text);
}

/* Returns the key's value, trimmed. Its escapes are decoded if they are valid. */
static char *get_key(GKeyFile *metadata, const char *group, const char *key)
{
    char *text = g_key_file_get_string(metadata, group, key, NULL);
    text = text ? text : g_key_file_get_value(metadata, group, key, NULL);
    return text ? g_strstrip(text) : NULL;
}

/* Reads the channels' names. A channel that was switched off has no name. If no channel has a name,
 * they are numbered, as in sigrok. */
static void read_channels(Session *session, GKeyFile *metadata, const char *group)
{
    GArray *channels = session->trace.channels;
    for (int pass = 0; pass < 2; pass++) {
        if (channels->len)
            break;
        for (uint32_t bit = 0; bit < 8 * session->unit; bit++) {
            g_autofree char *key = g_strdup_printf("probe%" PRIu32, bit + 1);
            g_autofree char *given = get_key(metadata, group, key);
            if (!given && !pass)
                continue;
            g_autofree char *name =
                given && *given ? g_strdup(given) : g_strdup_printf("%" PRIu32, bit);
            const MuxChannel channel = { .name = g_string_chunk_insert(session->names, name),
                                         .scope = NULL,
                                         .source = bit };
            g_array_append_val(channels, channel);
        }
    }
}

static bool add_chunk(Session *session, const char *member)
{
    zip_stat_t chunk;
    if (zip_stat(session->zip, member, 0, &chunk) != 0)
        return false;
    g_array_append_val(session->chunks, chunk);
    session->size += (double)chunk.size;
    session->room = MAX(session->room, (size_t)MIN(chunk.size, MAX_BUFFER) + 1);
    return true;
}

static bool find_chunks(Session *session, const char *base)
{
    if (add_chunk(session, base))
        return true;
    g_autoptr(GString) member = g_string_new(NULL);
    do
        g_string_printf(member, "%s-%u", base, session->chunks->len + 1);
    while (add_chunk(session, member->str));

    g_string_printf(member, "%s-", base);
    size_t count = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(session->zip, 0); i++) {
        const char *name = zip_get_name(session->zip, (zip_uint64_t)i, 0);
        count += name && g_str_has_prefix(name, member->str);
    }
    session->chunks_lost = count > session->chunks->len;
    return session->chunks->len || fail_damaged(session, "the samples are missing");
}

static bool read_device(Session *session, GKeyFile *metadata, const char *group)
{
    g_autofree char *base = get_key(metadata, group, "capturefile");
    g_autofree char *unit = get_key(metadata, group, "unitsize");
    g_autofree char *rate = get_key(metadata, group, "samplerate");
    guint64 bytes = 0;
    if (!unit || !g_ascii_string_to_unsigned(unit, 10, 1, MAX_UNIT, &bytes, NULL))
        return fail_damaged(session, "the size of one sample is missing or is not valid");
    session->unit = (size_t)bytes;
    read_channels(session, metadata, group);
    if (rate && !mux_parse_sample_rate(rate, &session->trace.tick_ns))
        return fail_damaged(session, "the sample rate is not valid");
    return base && find_chunks(session, base);
}

static bool read_metadata(Session *session)
{
    g_autofree char *text = read_text(session, "metadata");
    g_autoptr(GKeyFile) metadata = g_key_file_new();
    if (!text)
        return false;
    if (!g_key_file_load_from_data(metadata, text, strlen(text), G_KEY_FILE_NONE, NULL))
        return fail_damaged(session, "the metadata is not valid");
    g_auto(GStrv) groups = g_key_file_get_groups(metadata, NULL);
    for (GStrv group = groups; *group; group++)
        if (g_key_file_has_key(metadata, *group, "capturefile", NULL))
            return read_device(session, metadata, *group);
    return mux_infile_fail(
        session->trace.input, 0,
        "the capture has no logic channels\nIts analog channels are not decoded: "
        "export them as CSV, or convert them to logic in PulseView.");
}

static bool feed_samples(const Session *session, SampleReader *reader, size_t length)
{
    const size_t total = reader->held + length, count = total / session->unit;
    if (!mux_sampler_feed(&reader->sampler, reader->buffer, count))
        return false;
    reader->held = total % session->unit;
    memmove(reader->buffer, reader->buffer + total - reader->held, reader->held);
    reader->done += (double)length;
    return true;
}

static bool stream_sample_chunk_from_zip(const Session *session, SampleReader *reader,
                                         const zip_stat_t *chunk, bool only_check)
{
    zip_file_t *file = zip_fopen_index(session->zip, chunk->index, 0);
    if (!file)
        return fail_damaged(session, zip_strerror(session->zip));
    bool going = true;
    for (size_t length = session->room; length == session->room;) {
        going =
            read_fully(session, file, reader->buffer + reader->held, session->room, &length) &&
            (length <= chunk->size ||
             fail_damaged(session, "a file in the archive is longer than its stated size")) &&
            (only_check || feed_samples(session, reader, length)) &&
            mux_infile_report_progress(session->trace.input, reader->done / MAX(session->size, 1));
        if (!going)
            break;
    }
    zip_fclose(file);
    return going;
}

/* Unpacks a chunk with libdeflate, which is three times as fast as libzip. That works only for a
 * chunk that is deflated and fits in memory, which is the usual case. */
static bool inflate_chunk(const Session *session, SampleReader *reader, const zip_stat_t *chunk)
{
    zip_file_t *file = zip_fopen_index(session->zip, chunk->index, ZIP_FL_COMPRESSED);
    if (!file)
        return fail_damaged(session, zip_strerror(session->zip));
    g_autofree void *packed = g_malloc((size_t)chunk->comp_size + 1);
    size_t length = 0;
    const bool is_read = read_fully(session, file, packed, (size_t)chunk->comp_size, &length);
    zip_fclose(file);
    uint8_t *samples = reader->buffer + reader->held;
    const size_t size = (size_t)chunk->size;
    if (!is_read ||
        libdeflate_deflate_decompress(reader->inflater, packed, length, samples, size, NULL) !=
            LIBDEFLATE_SUCCESS ||
        libdeflate_crc32(0, samples, size) != chunk->crc)
        return fail_damaged(session, "a block of samples does not match its checksum");
    return feed_samples(session, reader, size) &&
           mux_infile_report_progress(session->trace.input, reader->done / MAX(session->size, 1));
}

static bool decode_chunk(const Session *session, SampleReader *reader, const zip_stat_t *chunk)
{
    const bool fits = chunk->size < session->room;
    if (fits && reader->inflater && chunk->comp_method == ZIP_CM_DEFLATE &&
        chunk->comp_size < MAX_BUFFER)
        return inflate_chunk(session, reader, chunk);
    /* The whole chunk is checked before any of it is decoded, because damage shows only at the
     * chunk's end. */
    return (fits || stream_sample_chunk_from_zip(session, reader, chunk, true)) &&
           stream_sample_chunk_from_zip(session, reader, chunk, false);
}

static uint64_t decode_session(MuxSignalTrace *trace, const MuxWatch *watch)
{
    const Session *session = (Session *)trace;
    const size_t pages = (session->room + MAX_UNIT) / HUGE_PAGE + 1;
    SampleReader reader = { .sampler = { .watch = *watch, .unit = session->unit },
                            .buffer = g_aligned_alloc(pages, HUGE_PAGE, HUGE_PAGE),
                            .inflater = libdeflate_alloc_decompressor() };
    /* Huge pages are requested. With small pages, reading a short capture spends a fifth of its
     * time on page faults. */
    if (pages > 1)
        madvise(reader.buffer, pages * HUGE_PAGE, MADV_HUGEPAGE);
    size_t done = 0;
    while (done < session->chunks->len &&
           decode_chunk(session, &reader, &g_array_index(session->chunks, zip_stat_t, done)))
        done++;
    if (done == session->chunks->len && session->chunks_lost)
        fail_damaged(session, "a block of samples is missing");
    libdeflate_free_decompressor(reader.inflater);
    g_aligned_free(reader.buffer);
    return reader.sampler.tick;
}

static bool open_archive(Session *session)
{
    int code = ZIP_ER_OPEN;
    const int fd = dup(session->trace.input->fd);
    session->zip = zip_fdopen(fd, 0, &code);
    if (session->zip)
        return true;
    if (fd >= 0)
        close(fd);
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    fail_damaged(session, code == ZIP_ER_NOZIP ? "the end of the file is missing"
                                               : zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

static void read_file(MuxInfile *input)
{
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(MuxChannel));
    g_autoptr(GArray) chunks = g_array_new(FALSE, FALSE, sizeof(zip_stat_t));
    g_autoptr(GStringChunk) names = g_string_chunk_new(256);
    Session session = {
        .trace = { .input = input, .channels = channels, .walk = decode_session },
        .names = names,
        .chunks = chunks,
    };
    if (open_archive(&session) && check_version(&session) && read_metadata(&session))
        mux_capture_decode(&session.trace);
    if (session.zip)
        zip_discard(session.zip);
}

const MuxReader mux_sigrok_reader = {
    .id = "sigrok",
    .name = "sigrok session (.sr)",
    .magics = (const char *const[]){ "PK\3\4", "PK\5\6", NULL },
    .read = read_file,
};
