#include "share/stream.h"

#include <errno.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

#define MOST_UNSENT (64 << 20)
#define READ_SIZE 65536
/* This limits the memory for parsing a line. The number of JSON values in a line may be at most the
 * maximum line length divided by this number. */
#define BYTES_PER_VALUE 8

struct MuxStream {
    int fd, wake;
    int gate; /* an epoll set that contains only `fd`; the stream's thread waits on it for input */
    MuxStreamReader reader;
    GThread *thread;

    GMutex read_lock; /* protects the next three members */
    GString *line;
    char *bytes;
    bool has_ended;

    GMutex lock; /* protects the next two members */
    GString *unsent;
    size_t n_sent; /* the bytes at the start of `unsent` that were already sent */
};

/* Sends as much of the unsent data as the socket accepts. Returns whether all of it was sent. The
 * caller must hold the lock. */
static bool send_queued_output(MuxStream *stream)
{
    GString *unsent = stream->unsent;
    const size_t length = unsent->len - stream->n_sent;
    const ssize_t count =
        length ? send(stream->fd, unsent->str + stream->n_sent, length, MSG_NOSIGNAL) : 0;
    if (count >= 0)
        stream->n_sent += (size_t)count;
    else if (errno != EAGAIN && errno != EINTR)
        stream->n_sent = unsent->len; /* the other end has gone; the next read will report that */
    if (stream->n_sent > unsent->len / 2) {
        g_string_erase(unsent, 0, (gssize)stream->n_sent);
        stream->n_sent = 0;
    }
    return unsent->len == 0;
}

void mux_stream_send(MuxStream *stream, GString *message)
{
    g_return_if_fail(stream && message);
    g_string_append(message, "}\n");
    g_mutex_lock(&stream->lock);
    const size_t n_waiting = stream->unsent->len - stream->n_sent;
    if (n_waiting > MOST_UNSENT) {
        shutdown(stream->fd, SHUT_RDWR);
    } else {
        g_string_append_len(stream->unsent, message->str, (gssize)message->len);
        if (n_waiting == 0 && !send_queued_output(stream))
            eventfd_write(stream->wake, 1);
    }
    g_mutex_unlock(&stream->lock);
}

/* Waits until there is something to read. Meanwhile it sends any unsent data. */
static void wait_for_input(MuxStream *stream)
{
    enum { GATE, SOCKET, WAKE };
    /* If the epoll descriptor could not be created, wait on the socket itself. That works too, but
     * is slower. */
    const int gate = stream->gate >= 0 ? stream->gate : stream->fd;
    struct pollfd fds[] = { [GATE] = { .fd = gate, .events = POLLIN },
                            [SOCKET] = { .fd = stream->fd },
                            [WAKE] = { .fd = stream->wake, .events = POLLIN } };
    while (!fds[GATE].revents && !(fds[SOCKET].revents & ~POLLOUT)) {
        g_mutex_lock(&stream->lock);
        fds[SOCKET].events = send_queued_output(stream) ? 0 : POLLOUT;
        g_mutex_unlock(&stream->lock);
        eventfd_t count;
        if (poll(fds, G_N_ELEMENTS(fds), -1) > 0 && fds[WAKE].revents)
            eventfd_read(stream->wake, &count);
    }
}

/* Adds `bytes` to `line`, and passes on each line that they complete. */
static bool split_input_into_lines(const MuxStreamReader *reader, GString *line, const char *bytes,
                                   const char *end, GError **error)
{
    while (bytes < end) {
        const char *newline = memchr(bytes, '\n', end - bytes);
        g_string_append_len(line, bytes, (newline ? newline : end) - bytes);
        if (line->len > reader->longest_line)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "The message is over %zu MiB\nSend it in smaller parts.",
                            reader->longest_line >> 20);
        if (!newline)
            break;
        JsonObject *message = mux_parse_json_line(line->str, line->len,
                                                  reader->longest_line / BYTES_PER_VALUE, error);
        if (!message)
            return false;
        reader->received(message, reader->data);
        g_string_truncate(line, 0);
        bytes = newline + 1;
    }
    return true;
}

/* Reads the input that is available, without waiting. Returns false once the stream has ended. */
static bool read_input(MuxStream *stream)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&stream->read_lock);
    if (stream->has_ended)
        return false;
    g_autoptr(GError) fault = NULL;
    char *bytes = stream->bytes;
    const ssize_t count = recv(stream->fd, bytes, READ_SIZE, 0);
    const bool is_open = count > 0 ? split_input_into_lines(&stream->reader, stream->line, bytes,
                                                            bytes + count, &fault)
                                   : count < 0 && (errno == EAGAIN || errno == EINTR);
    stream->has_ended = !is_open;
    if (!is_open)
        stream->reader.ended(fault, stream->reader.data);
    return is_open;
}

static void *run_stream(void *data)
{
    MuxStream *stream = data;
    do
        wait_for_input(stream);
    while (read_input(stream));
    return NULL;
}

/* Changes the events in the epoll set. That takes effect at once, with no need to wake the stream's
 * thread. */
static void change_watched_events(const MuxStream *stream, int operation, uint32_t events)
{
    epoll_ctl(stream->gate, operation, stream->fd, &(struct epoll_event){ .events = events });
}

void mux_stream_read_on_this_thread(MuxStream *stream, int stop, int timeout_ms)
{
    g_return_if_fail(stream);
    struct pollfd fds[] = { { .fd = stream->fd, .events = POLLIN },
                            { .fd = stop, .events = POLLIN } };
    change_watched_events(stream, EPOLL_CTL_MOD, 0);
    if (poll(fds, G_N_ELEMENTS(fds), timeout_ms) > 0 && fds[0].revents)
        read_input(stream);
    change_watched_events(stream, EPOLL_CTL_MOD, EPOLLIN);
}

MuxStream *mux_stream_new(int fd, const MuxStreamReader *reader)
{
    g_return_val_if_fail(fd >= 0 && reader, NULL);
    MuxStream *stream = g_new0(MuxStream, 1);
    stream->fd = fd;
    stream->wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    stream->gate = epoll_create1(EPOLL_CLOEXEC);
    change_watched_events(stream, EPOLL_CTL_ADD, EPOLLIN);
    stream->reader = *reader;
    stream->line = g_string_new(NULL);
    stream->bytes = g_malloc(READ_SIZE);
    g_mutex_init(&stream->read_lock);
    stream->unsent = g_string_new(NULL);
    g_mutex_init(&stream->lock);
    stream->thread = g_thread_new("share-stream", run_stream, stream);
    return stream;
}

void mux_stream_free(MuxStream *stream)
{
    if (!stream)
        return;
    shutdown(stream->fd, SHUT_RDWR);
    g_thread_join(stream->thread);
    close(stream->fd);
    close(stream->wake);
    close(stream->gate);
    g_string_free(stream->line, TRUE);
    g_free(stream->bytes);
    g_mutex_clear(&stream->read_lock);
    g_string_free(stream->unsent, TRUE);
    g_mutex_clear(&stream->lock);
    g_free(stream);
}
