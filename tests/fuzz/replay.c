/* In place of libFuzzer: runs a target once on each file in the folders that it is given. */
#include "fuzz.h"

int main(int argc, char **argv)
{
    unsigned count = 0;
    for (int i = 1; i < argc; i++) {
        g_autoptr(GDir) folder = g_dir_open(argv[i], 0, NULL);
        g_assert_nonnull(folder);
        for (const char *name; (name = g_dir_read_name(folder)); count++) {
            g_autofree char *path = g_build_filename(argv[i], name, NULL);
            g_autofree char *bytes = NULL;
            gsize size = 0;
            g_print("%s\n", path);
            g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
            LLVMFuzzerTestOneInput((const uint8_t *)bytes, size);
        }
    }
    return count ? 0 : 1;
}
