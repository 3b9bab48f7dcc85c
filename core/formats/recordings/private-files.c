#include "formats/recordings/private-files.h"

#include <unistd.h>
#include <zip.h>

typedef struct {
    const char *extension, *name;
    /* the file names that identify such a zip archive; NULL if the format is not an archive */
    const char *members[2];
    const char *remedy;
} PrivateFormat;

static const PrivateFormat formats[] = {
    { .extension = ".sal",
      .name = "Saleae Logic 2 capture (.sal)",
      .members = { "meta.json", "digital-0.bin" },
      .remedy = "In Logic 2, export the raw data of SCL and SDA as CSV, and open digital.csv. The "
                "export of the I²C analyser's table opens too." },
    { .extension = ".logicdata",
      .name = "Saleae Logic 1 capture (.logicdata)",
      .remedy = "In Logic 1, export the data of SCL and SDA as VCD or CSV, and open that." },
    { .extension = ".dsl",
      .name = "DSView capture (.dsl)",
      .members = { "header", "session" },
      .remedy = "In DSView, export the capture as VCD or CSV, and open that." },
};

static const PrivateFormat *find_by_extension(const char *extension)
{
    if (!extension)
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

static bool zip_contains_file(zip_t *zip, const char *name)
{
    return zip && name && zip_name_locate(zip, name, 0) >= 0;
}

/* Returns the proprietary format that the file has, or NULL. `zip` is NULL if the file is not a
 * valid zip archive. */
static const PrivateFormat *find_format(zip_t *zip, const char *name)
{
    const bool is_sigrok_session = zip_contains_file(zip, "metadata");
    if (is_sigrok_session)
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (zip_contains_file(zip, formats[i].members[0]) &&
            zip_contains_file(zip, formats[i].members[1]))
            return &formats[i];
    return find_by_extension(strrchr(name, '.'));
}

bool mux_is_proprietary_file_extension(const char *extension)
{
    return find_by_extension(extension) != NULL;
}

bool mux_refuse_proprietary_file(MuxInfile *input)
{
    const int fd = dup(input->fd);
    zip_t *zip = zip_fdopen(fd, 0, NULL);
    const PrivateFormat *format = find_format(zip, input->name);
    if (zip)
        zip_discard(zip);
    else if (fd >= 0)
        close(fd);
    if (!format)
        return false;
    input->info->format_id = format->extension + 1;
    input->info->format = format->name;
    mux_infile_fail(input, 0, "this is a %s, which muxbench cannot read\n%s", format->name,
                    format->remedy);
    return true;
}
