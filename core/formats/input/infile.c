#include "formats/input/infile.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <inttypes.h>
#include <unistd.h>

#define BLOCK_SIZE 65536
/* Input from a pipe is refused as endless, like /dev/zero, if it has this many bytes with no white
 * space. A real file never has that many. */
#define ENDLESS_WORD (16 << 20)
#define HEAD_SIZE (4 * BLOCK_SIZE)
#define DOS_END_OF_FILE '\x1a'
#define PROGRESS_STEP 0.005
#define NO_BREAK_SPACE "\xc2\xa0"
#define UTF8_MARK "\xef\xbb\xbf"

G_GNUC_PRINTF(3, 0)
static char *format_message(const MuxInfile *input, uint64_t line, const char *format, va_list args)
{
    /* Control characters are removed, because messages quote the file, and a terminal would act on
     * them. */
    g_autofree char *raw = g_strdup_vprintf(format, args);
    g_autofree char *valid = g_utf8_make_valid(raw, -1);
    GString *text = g_string_new(input->name);
    if (line)
        g_string_append_printf(text, ":%" PRIu64, line);
    g_string_append(text, ": ");
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(text, g_unichar_iscntrl(letter) && letter != '\n' ? '?' : letter);
    }
    return g_string_free(text, FALSE);
}

bool mux_infile_fail(MuxInfile *input, uint64_t line, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = format_message(input, line, format, args);
    va_end(args);
    if (!input->error)
        input->error = g_error_new_literal(MUX_ERROR, MUX_ERROR_INPUT, text);
    return false;
}

void mux_infile_notify(const MuxInfile *input, uint64_t line, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = format_message(input, line, format, args);
    va_end(args);
    if (input->options.notice && !input->error)
        input->options.notice(text, input->options.data);
}

void mux_infile_report_skipped(const MuxInfile *input, uint64_t first_line, uint64_t count)
{
    if (count == 1)
        mux_infile_notify(input, first_line,
                          "this line does not match the file's format, and is left out");
    else if (count)
        mux_infile_notify(input, first_line,
                          "this line and %" PRIu64
                          " more do not match the file's format, and are left out",
                          count - 1);
}

void mux_infile_begin_pass(MuxInfile *input, double share)
{
    input->pass_start = input->reported;
    input->pass_share = share * (1 - input->reported);
}

bool mux_infile_report_progress(MuxInfile *input, double fraction)
{
    const double done = input->pass_start + input->pass_share * MIN(fraction, 1);
    if (done >= MIN(input->reported + PROGRESS_STEP, 1) && done > input->reported) {
        input->reported = done;
        if (input->options.progress)
            input->options.progress(MIN(done, 1), input->options.data);
    }
    return !input->error &&
           !g_cancellable_set_error_if_cancelled(input->options.cancellable, &input->error);
}

bool mux_infile_clear_parse_error(MuxInfile *input)
{
    if (input->error && input->error->domain == MUX_ERROR)
        g_clear_error(&input->error);
    return !input->error;
}

static bool fail_to_read(MuxInfile *input, int code)
{
    const char *remedy = code == EISDIR   ? "Name a file in that folder."
                         : code == EACCES ? "Check its permissions."
                                          : "Check the name and the folder.";
    return mux_infile_fail(input, 0, "cannot be read: %s\n%s", g_strerror(code), remedy);
}

/* Returns the length of the last word in `bytes`. If the bytes have no space, the word began
 * earlier, and `before` (its length so far) is added. */
static size_t count_non_space_bytes_at_end(const char *bytes, size_t count, size_t before)
{
    size_t length = 0;
    while (length < count && g_ascii_isgraph(bytes[count - 1 - length]))
        length++;
    return length == count ? before + length : length;
}

/* Copies piped input to a temporary file. A pipe can be read only once and in order, but a zip
 * archive is read from its end, and a capture is read twice. */
static bool copy_pipe_to_file(MuxInfile *input, int pipe_fd)
{
    g_autofree char *path = NULL;
    input->fd = g_file_open_tmp("muxbench-XXXXXX", &path, &input->error);
    if (input->fd < 0)
        return false;
    g_unlink(path);
    GPollFD ready = { .fd = pipe_fd, .events = G_IO_IN };
    for (size_t word = 0; mux_infile_report_progress(input, 0);) {
        /* If the input seems endless, copying stops before it fills the disk. The reader later
         * reports that line as too long. */
        if (word > ENDLESS_WORD)
            return true;
        if (g_poll(&ready, 1, 100) <= 0)
            continue;
        const ssize_t count = read(pipe_fd, input->buffer, BLOCK_SIZE);
        if (count == 0)
            return true;
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            return fail_to_read(input, errno);
        if (count > 0 && write(input->fd, input->buffer, (size_t)count) != count)
            return mux_infile_fail(input, 0,
                                   "the folder %s has no room for a copy of the piped input\n"
                                   "Save the input to a file first, and open that file.",
                                   g_get_tmp_dir());
        input->size += (uint64_t)MAX(count, 0);
        word = count_non_space_bytes_at_end(input->buffer, (size_t)MAX(count, 0), word);
    }
    return false;
}

static bool open_file_or_stdin(MuxInfile *input, const char *path)
{
    int fd = g_str_equal(path, "-") ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0) {
        fail_to_read(input, errno);
    } else if (S_ISREG(status.st_mode)) {
        input->fd = g_steal_fd(&fd);
        input->size = (uint64_t)status.st_size;
    } else if (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) {
        copy_pipe_to_file(input, fd);
    } else if (S_ISDIR(status.st_mode)) {
        fail_to_read(input, EISDIR);
    } else {
        mux_infile_fail(input, 0,
                        "this is a device file, which cannot be read as a recording\n"
                        "Name an ordinary file, or send the recording through a pipe.");
    }
    if (fd >= 0)
        close(fd);
    return !input->error;
}

/* Detects UTF-16 by its byte-order mark, or by the zero bytes in the first two letters. */
static const char *find_wide_encoding(int fd)
{
    uint8_t head[4];
    if (pread(fd, head, sizeof head, 0) != sizeof head)
        return NULL;
    const bool has_little_endian_mark = head[0] == 0xff && head[1] == 0xfe;
    const bool odd_bytes_are_zero = head[0] && !head[1] && head[2] && !head[3];
    if (has_little_endian_mark || odd_bytes_are_zero)
        return "UTF-16LE";
    const bool has_big_endian_mark = head[0] == 0xfe && head[1] == 0xff;
    const bool even_bytes_are_zero = !head[0] && head[1] && !head[2] && head[3];
    if (has_big_endian_mark || even_bytes_are_zero)
        return "UTF-16BE";
    return NULL;
}

MuxInfile *mux_infile_open(const char *path, const MuxReadOptions *options, GError **error)
{
    g_autoptr(MuxInfile) input = g_new(MuxInfile, 1);
    *input = (MuxInfile){
        .name = g_filename_display_name(g_str_equal(path, "-") ? "standard input" : path),
        .fd = -1,
        .options = options ? *options : (MuxReadOptions){ 0 },
        /* UTF-16 text can grow by half when it becomes UTF-8. */
        .buffer = g_malloc(MUX_MAX_LINE + 2 * BLOCK_SIZE),
    };
    input->info = input->options.info ? input->options.info : &input->own_info;
    if (!open_file_or_stdin(input, path)) {
        g_propagate_error(error, g_steal_pointer(&input->error));
        return NULL;
    }
    input->encoding = find_wide_encoding(input->fd);
    mux_infile_rewind(input);
    return g_steal_pointer(&input);
}

void mux_infile_free(MuxInfile *input)
{
    if (!input)
        return;
    if (input->fd >= 0)
        close(input->fd);
    g_clear_error(&input->error);
    mux_file_info_clear(&input->own_info);
    g_free(input->buffer);
    g_free(input->name);
    g_free(input);
}

void mux_infile_rewind(MuxInfile *input)
{
    input->offset = 0;
    input->line = 0;
    input->line_ended = true;
    input->at = input->end = input->buffer;
    input->after_cr = false;
}

/* Reads the next block of the file, and stores its text at `end`. Returns the text's length, or 0
 * at the end of the file or on failure. */
static size_t read_block(MuxInfile *input)
{
    const ssize_t count = pread(input->fd, input->end, BLOCK_SIZE, (off_t)input->offset);
    if (count < 0)
        fail_to_read(input, errno);
    if (count <= 0)
        return 0;
    size_t used = (size_t)count, length = used;
    if (input->encoding) {
        g_autofree char *text =
            g_convert(input->end, count, "UTF-8", input->encoding, &used, &length, NULL);
        if (!text) {
            mux_infile_fail(input, 0,
                            "the file's UTF-16 text is damaged\n"
                            "Save the file again, as UTF-8.");
            return 0;
        }
        memcpy(input->end, text, length);
    }
    input->offset += used;
    return length;
}

/* Appends the block that was just read to the text, and converts its line ends to "\n". The block's
 * first `skipped` bytes are left out. */
static void unify_line_ends(MuxInfile *input, size_t skipped, size_t length)
{
    const char *block = input->end;
    if (!skipped && !input->after_cr && !memchr(block, '\r', length) && !memchr(block, 0, length) &&
        !memchr(block, DOS_END_OF_FILE, length)) {
        input->end += length;
        return;
    }
    char *to = input->end;
    bool after_cr = input->after_cr;
    for (size_t i = skipped; i < length; i++) {
        const char byte = block[i];
        if (byte == '\r')
            *to++ = '\n';
        else if (byte && byte != DOS_END_OF_FILE && !(byte == '\n' && after_cr))
            *to++ = byte;
        after_cr = byte == '\r';
    }
    input->after_cr = after_cr;
    input->end = to;
}

/* Reads the next block of the file into the buffer, after the text that has not been used yet.
 * Returns false at the end of the file, and after a failure. */
static bool read_next_block(MuxInfile *input)
{
    const size_t kept = (size_t)(input->end - input->at), mark = strlen(UTF8_MARK);
    input->at = memmove(input->buffer, input->at, kept);
    input->end = input->at + kept;
    if (!mux_infile_report_progress(input, (double)input->offset / (double)MAX(input->size, 1)))
        return false;
    const bool first = input->offset == 0;
    const size_t length = read_block(input);
    const bool marked = first && length >= mark && memcmp(input->end, UTF8_MARK, mark) == 0;
    unify_line_ends(input, marked ? mark : 0, length);
    return length > 0;
}

/* Returns a place between two words at which a very long line can be split. Fails and returns NULL
 * if there is none. */
static char *find_where_to_split_long_line(MuxInfile *input)
{
    if (input->splits_lines) {
        for (char *at = input->end - 1; at >= input->at; at--)
            if (*at == ' ' || *at == '\t')
                return at;
    }
    mux_infile_fail(input, input->line + input->line_ended,
                    "this line is too long: over a million characters\n"
                    "The file is damaged. Delete the line, or export the file again.");
    return NULL;
}

char *mux_infile_next_line(MuxInfile *input)
{
    char *end = NULL;
    while (!input->error && !(end = memchr(input->at, '\n', (size_t)(input->end - input->at)))) {
        if (input->end - input->at > MUX_MAX_LINE)
            end = find_where_to_split_long_line(input);
        else if (read_next_block(input))
            continue;
        else if (input->at < input->end)
            end = input->end;
        break;
    }
    if (!end || input->error)
        return NULL;
    char *line = input->at;
    input->line += input->line_ended;
    input->line_ended = end < input->end && *end == '\n';
    input->at = end < input->end ? end + 1 : end;
    *end = '\0';
    return line;
}

char *mux_infile_read_start_of_text(MuxInfile *input)
{
    mux_infile_rewind(input);
    while (input->offset < HEAD_SIZE && read_next_block(input))
        continue;
    return g_strndup(input->at, (size_t)(input->end - input->at));
}

char *mux_clean_pasted_line(char *line)
{
    char *to = line ? strpbrk(line, "\033\xc2") : NULL;
    if (!to)
        return line;
    for (const char *from = to; *from;) {
        const char *code_end =
            g_str_has_prefix(from, "\033[") ? from + 2 + strspn(from + 2, "0123456789;") : "";
        if (*code_end == 'm' || *code_end == 'K') {
            from = code_end + 1;
        } else if (g_str_has_prefix(from, NO_BREAK_SPACE)) {
            from += strlen(NO_BREAK_SPACE);
            *to++ = ' ';
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
    return line;
}
