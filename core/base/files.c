#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_LINKS 40

struct MuxFileDraft {
    char *path;
    MuxSaveMode mode;
    bool has_old;
    /* `temporary` is written, and then renamed to `target`; it is NULL for a pipe or a device */
    char *target, *temporary;
    int fd;
    int failure; /* the errno of the first failure, or 0 */
};

static char *find_shipped_data_folder(void)
{
    const char *chosen = g_getenv("MUXBENCH_DATA_DIR");
    if (chosen && *chosen)
        return g_strdup(chosen);

    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    if (program) {
        g_autofree char *folder = g_path_get_dirname(program);
        /* A program that runs from the build folder finds the data folder through this small file,
         * which Meson writes. That keeps the path of the source tree out of the compiled
         * programs. */
        g_autofree char *pointer = g_build_filename(folder, "uninstalled-data-dir", NULL);
        char *source = NULL;
        if (g_file_get_contents(pointer, &source, NULL, NULL))
            return g_strchomp(source);

        g_autofree char *beside = g_canonicalize_filename("../share/muxbench/shipped", folder);
        if (g_file_test(beside, G_FILE_TEST_IS_DIR))
            return g_steal_pointer(&beside);
    }
    return g_strdup(MUX_DATA_DIR);
}

char *mux_dir_get_path(MuxDir dir, const char *relative)
{
    if (dir == MUX_DIR_SHIPPED) {
        g_autofree char *shipped = find_shipped_data_folder();
        return g_build_filename(shipped, relative, NULL);
    }
    const char *home = dir == MUX_DIR_DATA ? g_get_user_data_dir() : g_get_user_state_dir();
    return g_build_filename(home, "muxbench", relative, NULL);
}

bool mux_folder_lock(const char *folder, int *fd)
{
    const int flags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;
    *fd = open(folder, flags);
    if (*fd < 0 && g_mkdir_with_parents(folder, 0777) == 0)
        *fd = open(folder, flags);
    const int64_t end_us = g_get_monotonic_time() + 2 * G_TIME_SPAN_SECOND;
    while (*fd >= 0 && flock(*fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        if (g_get_monotonic_time() > end_us) {
            close(*fd);
            *fd = -1;
            return false;
        }
        g_usleep(G_TIME_SPAN_MILLISECOND);
    }
    return true;
}

/* Returns the path after following symbolic links, even if no file is there yet. */
static char *follow_symbolic_links(const char *path)
{
    char *target = g_strdup(path);
    for (int i = 0; i < MOST_LINKS; i++) {
        g_autofree char *next = g_file_read_link(target, NULL);
        if (!next)
            break;
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
    }
    return target;
}

int mux_write_all(int fd, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t count = write(fd, bytes + done, length - done);
        if (count < 0 && errno != EINTR)
            return errno;
        done += (size_t)MAX(count, 0);
    }
    return 0;
}

/* Renames the file, unless the new name is taken. Like the next three functions, it returns 0 or an
 * errno. */
static int rename_if_free(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return 0;
    if (errno != EINVAL && errno != ENOSYS)
        return errno;
    /* Network file systems do not support RENAME_NOREPLACE, so the check is a separate step
     * there. */
    if (access(to, F_OK) == 0)
        return EEXIST;
    return rename(from, to) == 0 ? 0 : errno;
}

static int copy_permissions(int fd, const struct stat *old)
{
    /* Give the new file the old file's owner. Only root may do that, so if it fails, set at least
     * the group. */
    bool owned = fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, -1, old->st_gid) == 0;
    mode_t mode = old->st_mode & (owned ? 07777 : 0777);
    /* These errors are ignored, because a FAT file system has no permissions. */
    return fchmod(fd, mode) == 0 || errno == EPERM || errno == ENOTSUP ? 0 : errno;
}

static int open_temporary(MuxFileDraft *draft, const struct stat *old)
{
    draft->target = follow_symbolic_links(draft->path);
    g_autofree char *folder = g_path_get_dirname(draft->target);
    const bool durable = draft->mode != MUX_SAVE_QUICK;
    if (!durable && !old && g_mkdir_with_parents(folder, 0777) != 0)
        return errno;
    /* Check the file's permission here. The rename at the end would replace even a file that the
     * user has made read-only. */
    if (durable && old && access(draft->target, W_OK) != 0)
        return errno;

    g_autofree char *temporary = g_build_filename(folder, ".muxbench-XXXXXX", NULL);
    draft->fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
    if (draft->fd < 0)
        return errno;
    draft->temporary = g_steal_pointer(&temporary);
    return old ? copy_permissions(draft->fd, old) : 0;
}

static int close_and_rename(MuxFileDraft *draft)
{
    const bool durable = draft->temporary && draft->mode != MUX_SAVE_QUICK;
    if ((durable && fsync(draft->fd) != 0 && errno != EINVAL) || close(g_steal_fd(&draft->fd)) != 0)
        return errno;
    if (!draft->temporary)
        return 0;
    const int code = draft->mode == MUX_SAVE_NEW ? rename_if_free(draft->temporary, draft->target)
                     : rename(draft->temporary, draft->target) == 0 ? 0
                                                                    : errno;
    if (code != 0)
        return code;
    g_clear_pointer(&draft->temporary, g_free);

    g_autofree char *folder = g_path_get_dirname(draft->target);
    const int folder_fd = durable ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder_fd >= 0) {
        fsync(folder_fd);
        close(folder_fd);
    }
    return 0;
}

static const char *get_advice_for_errno(int code)
{
    switch (code) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return "Free some disk space, or save the file somewhere else.";
    case EACCES:
    case EPERM:
    case EROFS:
        return "Make the file and its folder writable, or save the file somewhere else.";
    case ENOENT:
        return "Create the folder first, or save the file somewhere else.";
    default:
        return "Save the file under another name, or somewhere else.";
    }
}

static bool report_save_failure(const MuxFileDraft *draft, GError **error)
{
    const int code = draft->failure;
    if (code == 0)
        return true;
    g_autofree char *name = g_filename_display_name(draft->path);
    if (code == EEXIST && draft->mode == MUX_SAVE_NEW)
        return mux_fail(error, MUX_ERROR_EXISTS, "%s exists already, and was not changed", name);
    return mux_fail(error, MUX_ERROR_WRITE, "%s could not be saved: %s\n%s%s", name,
                    g_strerror(code), draft->has_old ? "The old file is unchanged. " : "",
                    get_advice_for_errno(code));
}

MuxFileDraft *mux_file_draft_open(const char *path, MuxSaveMode mode, GError **error)
{
    g_return_val_if_fail(path, NULL);
    struct stat old;
    const int code = stat(path, &old) == 0 ? 0 : errno;
    g_autoptr(MuxFileDraft) draft = g_new(MuxFileDraft, 1);
    *draft = (MuxFileDraft){ .path = g_strdup(path),
                             .mode = mode,
                             .has_old = code == 0 && S_ISREG(old.st_mode),
                             .fd = -1,
                             .failure = code };
    if (draft->has_old && mode == MUX_SAVE_NEW) {
        draft->failure = EEXIST;
    } else if (draft->has_old || code == ENOENT) {
        draft->failure = open_temporary(draft, draft->has_old ? &old : NULL);
    } else if (code == 0) {
        /* Write directly to a pipe or a device. It must not be replaced by a regular file. */
        draft->fd = open(path, O_WRONLY | O_CLOEXEC);
        draft->failure = draft->fd < 0 ? errno : 0;
    }
    return report_save_failure(draft, error) ? g_steal_pointer(&draft) : NULL;
}

bool mux_file_draft_write(MuxFileDraft *draft, const char *bytes, size_t length, GError **error)
{
    g_return_val_if_fail(draft, false);
    if (!draft->failure)
        draft->failure = mux_write_all(draft->fd, bytes, length);
    return report_save_failure(draft, error);
}

bool mux_file_draft_finish(MuxFileDraft *draft, GError **error)
{
    g_return_val_if_fail(draft, false);
    if (!draft->failure)
        draft->failure = close_and_rename(draft);
    return report_save_failure(draft, error);
}

void mux_file_draft_free(MuxFileDraft *draft)
{
    if (!draft)
        return;
    if (draft->fd >= 0)
        close(draft->fd);
    if (draft->temporary)
        unlink(draft->temporary);
    g_free(draft->temporary);
    g_free(draft->target);
    g_free(draft->path);
    g_free(draft);
}

bool mux_file_save(const char *path, const char *text, MuxSaveMode mode, GError **error)
{
    g_return_val_if_fail(text, false);
    g_autoptr(MuxFileDraft) draft = mux_file_draft_open(path, mode, error);
    return draft && mux_file_draft_write(draft, text, strlen(text), error) &&
           mux_file_draft_finish(draft, error);
}
