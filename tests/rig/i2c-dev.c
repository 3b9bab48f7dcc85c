/* Preloaded, this is the kernel's /dev/i2c-7 for muxctl and i2c-tools alike. See README.md. */
#undef _FILE_OFFSET_BITS
#undef _FORTIFY_SOURCE

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

#define PATH "/dev/i2c-7"
#define KERNEL_MESSAGE_MAX 8192
#define SYSFS "/sys/class/i2c-dev/i2c-7/"

typedef enum {
    PLAIN,
    CP2112,
    CP2112_REV1,
    CH341,
    FT260,
    MCP2221,
    BCM2835,
    BCM2711,
    CP2615,
    MXS,
    TINY_USB
} Driver;

static const struct {
    const char *id, *name;
    int address_nack, data_nack;
    const char *uevent; /* of the parent device */
} drivers[] = {
    [PLAIN] = { "", NULL, ENXIO, EREMOTEIO },
    [CP2112] = { "cp2112", "CP2112 SMBus Bridge on hidraw0", ETIMEDOUT, ETIMEDOUT },
    [CP2112_REV1] = { "cp2112-rev1", "CP2112 SMBus Bridge on hidraw0", ETIMEDOUT, ETIMEDOUT },
    [CH341] = { "ch341", "CH341 I2C USB bus 001 device 004", ETIMEDOUT, ETIMEDOUT },
    [FT260] = { "ft260", "FT260 usb-i2c bridge", EIO, EIO },
    [MCP2221] = { "mcp2221", "MCP2221 usb-i2c bridge", ENXIO, ENXIO },
    [BCM2835] = { "bcm2835", "bcm2835 (i2c@7e804000)", EREMOTEIO, EREMOTEIO,
                  "DRIVER=i2c-bcm2835\nOF_COMPATIBLE_0=brcm,bcm2835-i2c" },
    [BCM2711] = { "bcm2711", "bcm2835 (i2c@7e804000)", EREMOTEIO, EREMOTEIO,
                  "DRIVER=i2c-bcm2835\nOF_COMPATIBLE_0=brcm,bcm2711-i2c\nOF_COMPATIBLE_1=brcm,"
                  "bcm2835-i2c" },
    [CP2615] = { "cp2615", "00A1B2C3", ENXIO, ENXIO, "DEVTYPE=usb_interface\nDRIVER=i2c-cp2615" },
    [MXS] = { "mxs", "MXS I2C adapter", ENXIO, ENXIO },
    [TINY_USB] = { "tiny-usb", "i2c-tiny-usb at bus 001 device 004", ENXIO, 0 },
};

static int bus_fd = -1;
static uint16_t target;

static long setting(const char *name, long otherwise)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 0) : otherwise;
}

static int fail(long code)
{
    errno = (int)code;
    return -1;
}

static Driver driver(void)
{
    const char *id = getenv("RIG_I2C_DRIVER");
    for (Driver each = PLAIN; each <= TINY_USB; each++)
        if (strcmp(drivers[each].id, id ? id : "") == 0)
            return each;
    fprintf(stderr, "rig: unknown RIG_I2C_DRIVER %s\n", id);
    exit(2);
}

static bool is_cp2112(void)
{
    return driver() == CP2112 || driver() == CP2112_REV1;
}

static int open_attribute(const char *name)
{
    const long hz = setting("RIG_I2C_CLOCK", 0);
    const uint32_t word = htobe32((uint32_t)hz);
    const int fd = memfd_create("sysfs", MFD_CLOEXEC);
    ssize_t length = 0;
    if (strcmp(name, "name") == 0 && drivers[driver()].name)
        length = dprintf(fd, "%s\n", drivers[driver()].name);
    else if (strcmp(name, "device/../uevent") == 0 && drivers[driver()].uevent)
        length = dprintf(fd, "%s\n", drivers[driver()].uevent);
    else if (strcmp(name, "device/../clock") == 0 && hz && driver() == FT260)
        length = dprintf(fd, "%ld\n", hz / 1000);
    else if (strcmp(name, "device/of_node/clock-frequency") == 0 && hz && driver() != FT260)
        length = write(fd, &word, sizeof word);
    if (length > 0 && lseek(fd, 0, SEEK_SET) == 0)
        return fd;
    close(fd);
    return fail(ENOENT);
}

static int open_file(const char *path, int flags, va_list args)
{
    const mode_t mode =
        flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(args, mode_t) : 0;
    if (strncmp(path, SYSFS, strlen(SYSFS)) == 0)
        return open_attribute(path + strlen(SYSFS));
    if (strcmp(path, PATH) != 0) {
        /* The machine's own buses stay out of reach. */
        return strncmp(path, "/dev/i2c", strlen("/dev/i2c")) == 0
                   ? fail(ENOENT)
                   : (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, mode);
    }
    if (setting("RIG_I2C_OPEN_ERRNO", 0))
        return fail(setting("RIG_I2C_OPEN_ERRNO", 0));
    char record[4096];
    snprintf(record, sizeof record, "%s/i2c.txt", getenv("RIG_OUT"));
    bus_fd = (int)syscall(SYS_openat, AT_FDCWD, record, O_WRONLY | O_CREAT | O_TRUNC, 0644);
    return bus_fd;
}

int open(const char *file, int oflag, ...)
{
    va_list args;
    va_start(args, oflag);
    const int fd = open_file(file, oflag, args);
    va_end(args);
    return fd;
}

int open64(const char *file, int oflag, ...) __attribute__((alias("open")));

/* What a fortified build calls in their place. */
int open_checked(const char *file, int oflag) __asm__("__open_2");
int open64_checked(const char *file, int oflag) __asm__("__open64_2");

int open_checked(const char *file, int oflag)
{
    return open(file, oflag, 0);
}

int open64_checked(const char *file, int oflag)
{
    return open(file, oflag, 0);
}

int stat64(const char *file, struct stat64 *buf)
{
    if (strcmp(file, PATH) != 0)
        return fstatat64(AT_FDCWD, file, buf, 0);
    const gid_t group = (gid_t)setting("RIG_I2C_GROUP", 0);
    *buf = (struct stat64){ .st_mode = S_IFCHR | (group ? 0660 : 0600), .st_gid = group };
    return 0;
}

int uname(struct utsname *name)
{
    const char *release = getenv("RIG_I2C_KERNEL");
    const int result = (int)syscall(SYS_uname, name);
    snprintf(name->release, sizeof name->release, "%s", release ? release : "6.12.0");
    return result;
}

/* The CP2112's driver cuts the length of a lone write to 8 bits. */
static uint16_t length_sent(const struct i2c_msg *message, uint32_t count)
{
    return is_cp2112() && count == 1 && !(message->flags & I2C_M_RD) ? message->len & 0xff
                                                                     : message->len;
}

/* The errno with which the driver refuses one message, or 0. */
static int check_message(const struct i2c_msg *message, uint32_t count, bool is_last)
{
    const bool read = message->flags & I2C_M_RD;
    const uint16_t length = length_sent(message, count);
    const uint16_t cp2112_most_written = count > 1 ? 16 : 61;
    if (message->len > KERNEL_MESSAGE_MAX ||
        (is_cp2112() && (read ? length < 1 || length > 512 : length > cp2112_most_written)))
        return EINVAL;
    const bool is_raspberry_pi = driver() == BCM2835 || driver() == BCM2711;
    const bool refuses_empty =
        driver() == CP2615 || driver() == MXS || setting("RIG_I2C_NO_EMPTY", 0);
    const bool is_refused = (is_raspberry_pi && read && !is_last) || (refuses_empty && !length) ||
                            (driver() == CP2615 && length > 54);
    return is_refused ? EOPNOTSUPP : 0;
}

/* The errno with which the driver refuses these before it sends anything, or 0. */
static int check_limits(const struct i2c_msg *messages, uint32_t count)
{
    const bool write_then_read = count == 2 && !(messages[0].flags & I2C_M_RD) &&
                                 messages[1].flags & I2C_M_RD &&
                                 messages[0].addr == messages[1].addr;
    const bool is_bridge =
        is_cp2112() || driver() == FT260 || driver() == MCP2221 || driver() == CP2615;
    if (count > I2C_RDWR_IOCTL_MAX_MSGS)
        return EINVAL;
    if (count > 1 && is_bridge &&
        (!write_then_read || driver() == CP2112_REV1 || (driver() == FT260 && messages[0].len > 2)))
        return EOPNOTSUPP;
    int code = 0;
    for (uint32_t i = 0; i < count && !code; i++)
        code = check_message(&messages[i], count, i + 1 == count);
    return code;
}

/* A read gives 0xa0, 0xa1 and so on. */
static int transfer(const struct i2c_msg *messages, uint32_t count)
{
    long code = check_limits(messages, count);
    if (code)
        return fail(code);
    for (uint32_t i = 0; i < count; i++) {
        const struct i2c_msg *message = &messages[i];
        const bool read = message->flags & I2C_M_RD;
        const uint16_t length = length_sent(message, count);
        dprintf(bus_fd, "%s%c%u@%02x", i ? " " : "", read ? 'r' : 'w', length, message->addr);
        for (uint16_t k = 0; k < length; k++) {
            if (read)
                message->buf[k] = (uint8_t)(0xa0 + k);
            else
                dprintf(bus_fd, " %02x", message->buf[k]);
        }
        if (!code && message->addr != setting("RIG_I2C_TARGET", 0x4a))
            code = drivers[driver()].address_nack;
        if (!code && !read && length && setting("RIG_I2C_REFUSES", 0))
            code = drivers[driver()].data_nack;
    }
    dprintf(bus_fd, "\n");
    code = setting("RIG_I2C_ERRNO", code);
    return code ? fail(code) : (int)count;
}

/* As the kernel makes messages of an SMBus request. */
static int emulate_smbus(const struct i2c_smbus_ioctl_data *request)
{
    union i2c_smbus_data *data = request->data;
    uint8_t bytes[2 + I2C_SMBUS_BLOCK_MAX] = { request->command };
    const uint8_t *payload = data ? data->block : bytes;
    uint16_t length = request->size == I2C_SMBUS_WORD_DATA ? 2 : 1;
    if (request->size == I2C_SMBUS_BLOCK_DATA)
        length = (uint16_t)(payload[0] + 1);
    else if (request->size > I2C_SMBUS_BLOCK_DATA)
        length = *payload++;
    const bool bare = request->size == I2C_SMBUS_BYTE, read = request->read_write == I2C_SMBUS_READ;
    struct i2c_msg messages[] = { { target, 0, 1, bytes },
                                  { target, I2C_M_RD, length, bytes + 1 } };
    if (!read && !bare) {
        memcpy(bytes + 1, payload, length);
        messages[0].len = (uint16_t)(1 + length);
    }
    if (transfer(messages + (read && bare), read && !bare ? 2 : 1) < 0)
        return -1;
    if (read && data)
        memcpy(data->block + (request->size > I2C_SMBUS_BLOCK_DATA), bytes + 1, length);
    return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list args;
    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);
    if (fd != bus_fd)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    const struct i2c_rdwr_ioctl_data *batch = argument;
    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument =
            setting("RIG_I2C_FUNCS", (I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL) &
                                         ~(is_cp2112() ? I2C_FUNC_SMBUS_QUICK : 0));
        return 0;
    case I2C_SLAVE:
        target = (uint16_t)(uintptr_t)argument;
        return target == setting("RIG_I2C_OWNED", -1) ? fail(EBUSY) : 0;
    case I2C_SLAVE_FORCE:
        target = (uint16_t)(uintptr_t)argument;
        return 0;
    case I2C_RDWR:
        return transfer(batch->msgs, batch->nmsgs);
    case I2C_SMBUS:
        return emulate_smbus(argument);
    default:
        return fail(ENOTTY);
    }
}
