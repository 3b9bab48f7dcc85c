/* Preloaded, this is the kernel's /dev/i2c-7 for muxctl and i2c-tools alike. See README.md. */
#undef _FILE_OFFSET_BITS
#undef _FORTIFY_SOURCE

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
#include <sys/syscall.h>
#include <unistd.h>

#define PATH "/dev/i2c-7"
#define KERNEL_MESSAGE_MAX 8192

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

static int open_file(const char *path, int flags, va_list args)
{
    const mode_t mode =
        flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(args, mode_t) : 0;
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

/* A read gives 0xa0, 0xa1 and so on. */
static int transfer(const struct i2c_msg *messages, uint32_t count)
{
    bool answered = true;
    for (uint32_t i = 0; i < count; i++)
        if (count > I2C_RDWR_IOCTL_MAX_MSGS || messages[i].len > KERNEL_MESSAGE_MAX)
            return fail(EINVAL);
    for (uint32_t i = 0; i < count; i++) {
        const struct i2c_msg *message = &messages[i];
        const bool read = message->flags & I2C_M_RD;
        dprintf(bus_fd, "%s%c%u@%02x", i ? " " : "", read ? 'r' : 'w', message->len, message->addr);
        for (uint16_t k = 0; k < message->len; k++) {
            if (read)
                message->buf[k] = (uint8_t)(0xa0 + k);
            else
                dprintf(bus_fd, " %02x", message->buf[k]);
        }
        answered = answered && message->addr == setting("RIG_I2C_TARGET", 0x4a);
    }
    dprintf(bus_fd, "\n");
    const long code = setting("RIG_I2C_ERRNO", answered ? 0 : ENXIO);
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
    return transfer(messages + (read && bare), read && !bare ? 2 : 1) < 0 ? -1 : 0;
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
        *(unsigned long *)argument = setting("RIG_I2C_FUNCS", I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL);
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
