#include "formats/writer.h"

#include "base/files.h"
#include "formats/table.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define EXPORT_BUFFER 65536

struct MuxLogWriter {
    const MuxEncoder *encoder;
    void *state;
    char *path;
    GString *pending;
    unsigned loss;
    MuxFileDraft
        *draft; /* the file of an export; NULL in a recording, which uses the members below */
    int fd;
    off_t whole; /* the file's size after the last complete entry */
    int failure; /* the errno of the first failure, or 0 */
};

static const MuxEncoder *find_encoder(const char *path)
{
    const char *extension = strrchr(path, '.');
    if (!extension)
        return NULL;
    for (size_t i = 0; i < mux_n_formats; i++) {
        const MuxEncoder *encoder = mux_formats[i].encoder;
        if (encoder && g_ascii_strcasecmp(extension, encoder->extension) == 0)
            return encoder;
    }
    return NULL;
}

static bool report_recording_failure(const MuxLogWriter *writer, GError **error)
{
    if (!writer->failure)
        return true;
    if (writer->failure == EEXIST)
        return mux_fail(error, MUX_ERROR_EXISTS,
                        "%s already exists\n"
                        "Choose another name, or move that file away.",
                        writer->path);
    return mux_fail(
        error, MUX_ERROR_WRITE, "cannot write %s: %s\n%s", writer->path,
        g_strerror(writer->failure),
        writer->fd >= 0
            ? "The recording has stopped. The rows that were saved so far can be opened."
            : "Choose a folder that exists, is writable and has room.");
}

static bool open_recording(MuxLogWriter *writer, bool replace, GError **error)
{
    struct stat old;
    /* A pipe or a terminal has no contents that could be overwritten, so it is never refused as an
     * existing file. */
    const bool is_special =
        stat(writer->path, &old) == 0 && !S_ISREG(old.st_mode) && !S_ISBLK(old.st_mode);
    const int flags = is_special ? 0 : O_CREAT | (replace ? O_TRUNC : O_EXCL);
    writer->fd = open(writer->path, O_WRONLY | O_CLOEXEC | flags, 0666);
    writer->failure = writer->fd < 0 ? errno : 0;
    return report_recording_failure(writer, error);
}

static bool append_bytes_to_recording_file(MuxLogWriter *writer, const GString *bytes,
                                           GError **error)
{
    if (!writer->failure) {
        writer->failure = mux_write_all(writer->fd, bytes->str, bytes->len);
        /* After a failed write, truncate the file to its last complete entry, because other
         * programs refuse half an entry. A pipe cannot be truncated. */
        if (!writer->failure || ftruncate(writer->fd, writer->whole) != 0)
            writer->whole += (off_t)bytes->len;
    }
    return report_recording_failure(writer, error);
}

static bool flush_pending_text(MuxLogWriter *writer, GError **error)
{
    GString *pending = writer->pending;
    const bool written =
        writer->draft ? mux_file_draft_write(writer->draft, pending->str, pending->len, error)
                      : append_bytes_to_recording_file(writer, pending, error);
    g_string_truncate(pending, 0);
    return written;
}

MuxLogWriter *mux_log_writer_open(const char *path, MuxLogMode mode, bool replace, GError **error)
{
    g_return_val_if_fail(path, NULL);
    const MuxEncoder *encoder = find_encoder(path);
    if (!encoder && mode == MUX_LOG_EXPORT) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s: the file's extension is not a format that muxbench can write\n"
                 "Use .csv, .pcapng, .vcd, .i2c (a script to replay) or .txt (wire notation).",
                 path);
        return NULL;
    }
    encoder = encoder ? encoder : mux_formats[0].encoder;
    g_assert(encoder);
    g_autoptr(MuxLogWriter) writer = g_new(MuxLogWriter, 1);
    *writer = (MuxLogWriter){
        .encoder = encoder,
        .path = g_strdup(path),
        .pending = g_string_new(NULL),
        .fd = -1,
    };
    writer->state = g_malloc0(writer->encoder->state_size);
    if (mode == MUX_LOG_EXPORT)
        writer->draft = mux_file_draft_open(path, replace ? MUX_SAVE_REPLACE : MUX_SAVE_NEW, error);
    if (mode == MUX_LOG_EXPORT ? !writer->draft : !open_recording(writer, replace, error))
        return NULL;
    if (writer->encoder->begin)
        writer->encoder->begin(writer->pending);
    return flush_pending_text(writer, error) ? g_steal_pointer(&writer) : NULL;
}

bool mux_log_writer_needs_device_list_first(const MuxLogWriter *writer)
{
    g_return_val_if_fail(writer, false);
    return writer->encoder->learn != NULL;
}

void mux_log_writer_add_devices(MuxLogWriter *writer, const GPtrArray *devices)
{
    g_return_if_fail(writer && devices);
    if (writer->encoder->learn)
        writer->encoder->learn(writer->state, devices);
}

bool mux_log_writer_needs_pin_list_first(const MuxLogWriter *writer)
{
    g_return_val_if_fail(writer, false);
    return writer->encoder->learn_pin != NULL;
}

void mux_log_writer_add_pin(MuxLogWriter *writer, const char *name)
{
    g_return_if_fail(writer && name);
    if (writer->encoder->learn_pin)
        writer->encoder->learn_pin(writer->state, name);
}

bool mux_log_writer_add(MuxLogWriter *writer, const MuxEntry *entry, GError **error)
{
    g_return_val_if_fail(writer && entry, false);
    writer->loss |= writer->encoder->add(writer->state, entry, writer->pending);
    return (writer->draft && writer->pending->len < EXPORT_BUFFER) ||
           flush_pending_text(writer, error);
}

bool mux_log_writer_close(MuxLogWriter *writer, GError **error)
{
    g_return_val_if_fail(writer, false);
    if (writer->encoder->end)
        writer->encoder->end(writer->state, writer->pending);
    if (!flush_pending_text(writer, error))
        return false;
    if (writer->draft)
        return mux_file_draft_finish(writer->draft, error);
    /* EINVAL is no error here: a pipe does not support fsync. */
    if ((fsync(writer->fd) != 0 && errno != EINVAL) || close(g_steal_fd(&writer->fd)) != 0)
        writer->failure = errno;
    return report_recording_failure(writer, error);
}

char *mux_log_writer_describe_what_format_omits(const MuxLogWriter *writer)
{
    static const struct {
        MuxLoss loss;
        const char *words;
    } losses[] = {
        { MUX_LOSS_UNKNOWN_SWITCH,
          "transactions behind an unknown bus switch are exported only as comments, because they "
          "could reach the wrong chip (name the switch: muxctl log --chip CHIP@ADDRESS)" },
        { MUX_LOSS_PIN_NOT_DRIVEN, "pin changes are exported only as comments, because a script "
                                   "cannot drive pins (a board's sequence can)" },
        { MUX_LOSS_LATE_PIN, "a pin that first appears during the recording is left out (to "
                             "include every pin, record a .csv file and convert that)" },
        { MUX_LOSS_UNKNOWN_ACK,
          "an unknown ACK or NACK is exported as an undefined level (x), which sigrok shows as "
          "ACK; an extra channel called UNKNOWN marks those bits" },
        { MUX_LOSS_LONG_IDLE, "idle times are shortened to 10 ms" },
        { MUX_LOSS_CUT_BYTE, "incomplete bytes are left out" },
        { MUX_LOSS_DOUBTFUL, "the bytes of doubtful transactions are left out" },
        { MUX_LOSS_NOT_REPLAYED,
          "transactions that failed or were cut off are exported only as comments" },
        { MUX_LOSS_LONG_SLEEP, "idle times between transactions are shortened to 1 s" },
        { MUX_LOSS_NOTE, "markers and gaps are left out" },
        { MUX_LOSS_UNKNOWN_TIME, "unknown times are replaced by estimates" },
        { MUX_LOSS_UNKNOWN_PAUSE, "pauses are left out between rows that have no time" },
        { MUX_LOSS_UNKNOWN_STOP, "a STOP is added to each transaction whose ending is not known" },
        { MUX_LOSS_NEGATIVE_TIME,
          "times count from the first row, because this format has no negative times" },
    };
    if (!writer->loss)
        return NULL;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "In %s,", writer->path);
    for (size_t i = 0; i < G_N_ELEMENTS(losses); i++)
        if (writer->loss & losses[i].loss)
            g_string_append_printf(text, " %s;", losses[i].words);
    text->str[text->len - 1] = '.';
    return g_string_free(text, FALSE);
}

void mux_log_writer_free(MuxLogWriter *writer)
{
    if (!writer)
        return;
    if (writer->fd >= 0)
        close(writer->fd);
    mux_file_draft_free(writer->draft);
    if (writer->encoder->clear)
        writer->encoder->clear(writer->state);
    g_string_free(writer->pending, TRUE);
    g_free(writer->path);
    g_free(writer->state);
    g_free(writer);
}
