#include "base/files.h"
#include "suite.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOBODY 65534

/* FOLDER/file, holding "old". */
static char *make_old(const char *folder)
{
    g_autofree char *parent = suite_path(folder);
    char *path = g_build_filename(parent, "file", NULL);
    CU_ASSERT(mux_file_save(path, "old", MUX_SAVE_QUICK, NULL));
    return path;
}

static void check_holds(const char *path, const char *expected)
{
    g_autofree char *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    ASSERT_TEXT(text, expected);
}

static size_t count_neighbours(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    size_t count = 0;
    while (g_dir_read_name(listing))
        count++;
    return count - 1;
}

static void replaces_only_when_told_to(void)
{
    g_autofree char *path = make_old("replace");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(mux_file_save(path, "new", MUX_SAVE_NEW, &error));
    ASSERT_ERROR(error, MUX_ERROR_EXISTS, "exists already");
    check_holds(path, "old");
    CU_ASSERT(mux_file_save(path, "new", MUX_SAVE_REPLACE, NULL));
    check_holds(path, "new");
    CU_ASSERT_EQUAL(count_neighbours(path), 0);
}

static void keeps_links_and_permissions(void)
{
    g_autofree char *path = make_old("link"), *link = suite_path("shortcut");
    CU_ASSERT(chmod(path, 0640) == 0 && symlink("link/file", link) == 0);
    CU_ASSERT(mux_file_save(link, "new", MUX_SAVE_REPLACE, NULL));
    CU_ASSERT(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    check_holds(path, "new");
    struct stat info;
    CU_ASSERT(stat(path, &info) == 0 && (info.st_mode & 0777) == 0640);
}

static void names_a_missing_folder(void)
{
    g_autofree char *path = suite_path("absent/file");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(mux_file_save(path, "new", MUX_SAVE_NEW, &error));
    ASSERT_ERROR(error, MUX_ERROR_WRITE, "Create the folder first");
}

/* Saves in a child process that `hinder` has set up. It exits with 0 if the save fails with that
 * remedy. */
static int save_hindered(const char *path, bool (*hinder)(void), const char *remedy)
{
    const pid_t child = fork();
    if (child == 0) {
        GError *error = NULL;
        const bool failed = chdir(g_path_get_dirname(path)) == 0 && hinder() &&
                            !mux_file_save("file", "new and longer", MUX_SAVE_REPLACE, &error);
        _exit(!(failed && strstr(error->message, "The old file is unchanged") &&
                strstr(error->message, remedy)));
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

static bool fill_disk(void)
{
    signal(SIGXFSZ, SIG_IGN);
    return setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 5, 5 }) == 0;
}

static void a_full_disk_leaves_the_old_file(void)
{
    g_autofree char *path = make_old("full");
    CU_ASSERT_EQUAL(save_hindered(path, fill_disk, "Free some disk space"), 0);
    check_holds(path, "old");
    CU_ASSERT_EQUAL(count_neighbours(path), 0);
}

/* Permissions do not bind root. */
static bool become_a_user(void)
{
    return getuid() != 0 || setuid(NOBODY) == 0;
}

static void a_read_only_folder_or_file_is_left_alone(void)
{
    static const mode_t modes[][2] = { { 0555, 0666 }, { 0777, 0444 } };
    g_autofree char *path = make_old("locked"), *folder = suite_path("locked");
    for (size_t i = 0; i < G_N_ELEMENTS(modes); i++) {
        CU_ASSERT(chmod(folder, modes[i][0]) == 0 && chmod(path, modes[i][1]) == 0);
        CU_ASSERT_EQUAL(save_hindered(path, become_a_user, "writable"), 0);
        check_holds(path, "old");
    }
}

static void die(int number)
{
    raise(SIGKILL);
}

static bool die_after_five_bytes(void)
{
    return fill_disk() && signal(SIGXFSZ, die) != SIG_ERR;
}

static void a_kill_in_mid_write_leaves_the_old_file(void)
{
    g_autofree char *path = make_old("killed");
    const int status = save_hindered(path, die_after_five_bytes, "");
    CU_ASSERT(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    check_holds(path, "old");
}

const CU_TestInfo tests[] = {
    { "replaces only when told to", replaces_only_when_told_to },
    { "keeps links and permissions", keeps_links_and_permissions },
    { "names a missing folder", names_a_missing_folder },
    { "a full disk leaves the old file", a_full_disk_leaves_the_old_file },
    { "a read-only folder or file is left alone", a_read_only_folder_or_file_is_left_alone },
    { "a kill in mid-write leaves the old file", a_kill_in_mid_write_leaves_the_old_file },
    CU_TEST_INFO_NULL,
};
