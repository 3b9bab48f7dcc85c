/* The Unix socket through which programs share an adapter. The names of the socket and of its lock
 * file include the computer's identity. The reason is that several computers may share one home
 * folder: they see each other's lock files, but cannot use each other's sockets. Older releases use
 * a socket name without that identity, called the plain name here. For them, the holder makes the
 * plain name a link to its own socket, if no other program has locked it. */
#include "share/socket.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define FOLDER "sockets"
#define LONGEST_NAME 64

struct MuxListener {
    int folder, lock, plain_lock, fd;
    /* The paths of the socket and of its link. Each stays empty unless this program has created
     * that file, and so must remove it. */
    struct sockaddr_un address, plain_address;
};

/* Opens the folder at `path`. Returns -1 and sets errno if that fails, or if another user owns the
 * folder. */
static int open_folder(const char *path)
{
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    struct stat status;
    if (folder < 0 || (fstat(folder, &status) == 0 && status.st_uid == geteuid()))
        return folder;
    close(folder);
    errno = EPERM;
    return -1;
}

/* Returns the socket's address. A socket's path may have only 107 bytes, so the folder is given in
 * the short form /proc/self/fd/N. */
static struct sockaddr_un make_address(int folder, const char *id, const char *extension)
{
    g_autofree char *escaped = g_uri_escape_string(id, ":", FALSE);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, id, -1);
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    g_snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/%s.%s", folder,
               strlen(escaped) <= LONGEST_NAME ? escaped : hash, extension);
    return address;
}

/* Builds the socket's address. The name contains a hash of this computer's host name and machine
 * id, because several computers may share the state folder. Both values are used, because either
 * one alone is often not unique. */
static struct sockaddr_un make_socket_address_with_machine_id(int folder, const char *id,
                                                              const char *extension)
{
    g_autofree char *machine_id = NULL;
    g_file_get_contents("/etc/machine-id", &machine_id, NULL, NULL);
    g_autofree char *machine = g_strconcat(g_get_host_name(), " ", machine_id, NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, machine, -1);
    g_autofree char *ending = g_strdup_printf("%.8s.%s", hash, extension);
    return make_address(folder, id, ending);
}

/* Returns `fd` if the program at its other end belongs to the same user. Otherwise it closes `fd`
 * and returns -1. */
static int close_socket_unless_same_user(int fd)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (fd < 0 ||
        (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == geteuid()))
        return fd;
    close(fd);
    return -1;
}

/* Connects to the socket at `address`. Returns -1 if nothing listens there. */
static int connect_to(struct sockaddr_un address)
{
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0 || connect(fd, (const struct sockaddr *)&address, sizeof address) == 0)
        return fd;
    close(fd);
    return -1;
}

/* Opens and locks `file`, and sets `fd`. The caller must close `fd`, even if this fails. */
static bool take_lock(struct sockaddr_un file, int *fd)
{
    *fd = open(file.sun_path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return *fd >= 0 && flock(*fd, LOCK_EX | LOCK_NB) == 0;
}

/* For older releases, creates a link to this socket under the old socket name, which has no machine
 * id. It fails with EWOULDBLOCK only if another holder on this computer is using that name. */
static bool link_old_socket_name_to_socket(MuxListener *listener, const char *id)
{
    const struct sockaddr_un plain = make_address(listener->folder, id, "sock");
    if (take_lock(make_address(listener->folder, id, "lock"), &listener->plain_lock)) {
        g_autofree char *name = g_path_get_basename(listener->address.sun_path);
        unlink(plain.sun_path);
        if (symlink(name, plain.sun_path) == 0)
            listener->plain_address = plain;
        return true;
    }
    const int other = connect_to(plain);
    if (other < 0)
        return true;
    close(other);
    errno = EWOULDBLOCK;
    return false;
}

/* Takes the lock, and then creates the socket. If a holder dies, the kernel frees its lock. So any
 * old socket is unused once the lock is taken, and can be replaced. */
static bool start_listening(MuxListener *listener, const char *path, const char *id)
{
    if (g_mkdir_with_parents(path, S_IRWXU) != 0)
        return false;
    listener->folder = open_folder(path);
    if (listener->folder < 0 || fchmod(listener->folder, S_IRWXU) != 0)
        return false;
    if (!take_lock(make_socket_address_with_machine_id(listener->folder, id, "lock"),
                   &listener->lock))
        return false;
    listener->address = make_socket_address_with_machine_id(listener->folder, id, "sock");
    unlink(listener->address.sun_path);
    if (!link_old_socket_name_to_socket(listener, id))
        return false;
    listener->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return listener->fd >= 0 &&
           bind(listener->fd, (struct sockaddr *)&listener->address, sizeof listener->address) ==
               0 &&
           chmod(listener->address.sun_path, S_IRUSR | S_IWUSR) == 0 &&
           listen(listener->fd, SOMAXCONN) == 0;
}

MuxListener *mux_listener_new(const char *id, GError **error)
{
    g_return_val_if_fail(id, NULL);
    g_autofree char *path = mux_dir_get_path(MUX_DIR_STATE, FOLDER);
    MuxListener *listener = g_new(MuxListener, 1);
    *listener = (MuxListener){ .folder = -1, .lock = -1, .plain_lock = -1, .fd = -1 };
    if (start_listening(listener, path, id))
        return listener;
    if (errno == EWOULDBLOCK)
        mux_fail(error, MUX_ERROR_ADAPTER,
                 "Another program already shares %s\n"
                 "Use the adapter through that program, or end that program.",
                 id);
    else
        mux_fail(error, MUX_ERROR_WRITE,
                 "Cannot create a socket in %s: %s\n"
                 "Make sure that you own that folder and can write to it, or set XDG_STATE_HOME to "
                 "another folder.",
                 path, g_strerror(errno));
    mux_listener_free(listener);
    return NULL;
}

void mux_listener_free(MuxListener *listener)
{
    if (!listener)
        return;
    if (*listener->plain_address.sun_path)
        unlink(listener->plain_address.sun_path);
    if (*listener->address.sun_path)
        unlink(listener->address.sun_path);
    const int fds[] = { listener->fd, listener->plain_lock, listener->lock, listener->folder };
    for (size_t i = 0; i < G_N_ELEMENTS(fds); i++)
        if (fds[i] >= 0)
            close(fds[i]);
    g_free(listener);
}

int mux_listener_get_fd(const MuxListener *listener)
{
    return listener->fd;
}

int mux_listener_accept(MuxListener *listener)
{
    return close_socket_unless_same_user(
        accept4(listener->fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK));
}

int mux_socket_connect(const char *id)
{
    g_return_val_if_fail(id, -1);
    g_autofree char *path = mux_dir_get_path(MUX_DIR_STATE, FOLDER);
    const int folder = open_folder(path);
    if (folder < 0)
        return -1;
    int fd = connect_to(make_socket_address_with_machine_id(folder, id, "sock"));
    if (fd < 0)
        fd = connect_to(make_address(folder, id, "sock"));
    close(folder);
    return close_socket_unless_same_user(fd);
}
