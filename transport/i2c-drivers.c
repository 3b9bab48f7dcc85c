#include "i2c-drivers.h"

#include <errno.h>
#include <linux/i2c-dev.h>

#define KERNEL_MESSAGE_MAX 8192
#define REMEDY \
    "\n"       \
    "Split the transaction, or use an FTDI adapter."

/* The first entry that matches is used. */
static const MuxI2cDriver drivers[] = {
    /* This driver truncates a write's length to 8 bits before it checks it. So a write of 257 bytes
     * would send 1 byte and report success. */
    { .name = "The CP2112",
      .sysfs_name = "cp2112",
      .nack_code = ETIMEDOUT,
      .most_written = 61,
      .most_read = 512,
      .only_write_then_read = true,
      .most_written_before_read = 16 },
    { .name = "The CH341", .sysfs_name = "ch341", .nack_code = ETIMEDOUT },
    /* This adapter's name in sysfs is only its serial number. */
    { .name = "The CP2615",
      .uevent = "driver=i2c-cp2615",
      .most_written = 54,
      .most_read = 54,
      .only_write_then_read = true,
      .no_empty_write = true },
    /* This driver splits a longer message into pieces, each with its own START and STOP. The chip
     * would take the first byte of each piece as a register number. */
    { .name = "Before Linux 6.2, the FT260",
      .sysfs_name = "ft260",
      .last_kernel = MUX_KERNEL(6, 1),
      .nack_code = EIO,
      .khz_file = "device/../clock",
      .most_written = 60,
      .most_read = 60,
      .only_write_then_read = true,
      .most_written_before_read = 2 },
    { .name = "The FT260",
      .sysfs_name = "ft260",
      .nack_code = EIO,
      .khz_file = "device/../clock",
      .only_write_then_read = true,
      .most_written_before_read = 2 },
    { .name = "The MCP2221",
      .sysfs_name = "mcp2221",
      .clock_hz = 400000,
      .only_write_then_read = true },
    { .name = "The i.MX23 or i.MX28 controller", .sysfs_name = "mxs i2c", .no_empty_write = true },
    /* In sysfs, this controller has the same name as the one in older Raspberry Pi models. So it is
     * recognised by its uevent file instead. */
    { .name = "The Raspberry Pi 4's controller",
      .uevent = "=brcm,bcm2711-i2c",
      .read_must_be_last = true },
    { .name = "The Raspberry Pi's controller",
      .sysfs_name = "bcm2835",
      .read_must_be_last = true,
      .cannot_wait_for_clock = true },
    { .name = "The i2c-tiny-usb", .sysfs_name = "i2c-tiny-usb", .hides_data_nack = true },
};

static bool contains_ignoring_case(const char *text, const char *part)
{
    g_autofree char *lower_case = g_ascii_strdown(text ? text : "", -1);
    return part && strstr(lower_case, part);
}

const MuxI2cDriver *mux_i2c_driver_find(const char *sysfs_name, const char *uevent, unsigned kernel)
{
    static const MuxI2cDriver other = { .name = "This adapter" };
    for (size_t i = 0; i < G_N_ELEMENTS(drivers); i++) {
        const MuxI2cDriver *driver = &drivers[i];
        const bool is_named = contains_ignoring_case(sysfs_name, driver->sysfs_name) ||
                              contains_ignoring_case(uevent, driver->uevent);
        if (is_named && (!driver->last_kernel || kernel <= driver->last_kernel))
            return driver;
    }
    return &other;
}

static bool check_length(const char *who, size_t most, const char *where, size_t length,
                         GError **error)
{
    return !most || length <= most ||
           mux_fail(error, MUX_ERROR_INPUT, "%s takes at most %zu bytes in %s, not %zu" REMEDY, who,
                    most, where, length);
}

static bool check_message(const MuxI2cDriver *driver, const MuxMessage *message, bool is_last,
                          GError **error)
{
    if (driver->read_must_be_last && message->read && !is_last)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s can read only in the last message of a transaction" REMEDY,
                        driver->name);
    if (driver->most_read && message->read && message->length == 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s does not support a read of zero bytes\n"
                        "Read at least one byte.",
                        driver->name);
    return check_length(driver->name, message->read ? driver->most_read : driver->most_written,
                        message->read ? "a read" : "a write", message->length, error) &&
           check_length("Linux", KERNEL_MESSAGE_MAX, "a message", message->length, error);
}

static bool check_driver_allows_message_sequence(const MuxI2cDriver *driver, const MuxTxn *txn,
                                                 GError **error)
{
    const MuxMessage *messages = txn->messages;
    if (txn->n_messages > I2C_RDWR_IOCTL_MAX_MSGS)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "Linux takes at most %d messages in a transaction" REMEDY,
                        I2C_RDWR_IOCTL_MAX_MSGS);
    if (!driver->only_write_then_read || txn->n_messages < 2)
        return true;
    if (txn->n_messages > 2 || messages[0].read || !messages[1].read ||
        messages[0].address != messages[1].address)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "%s supports only one message, or a write and then a read at one address" REMEDY,
            driver->name);
    return check_length(driver->name, driver->most_written_before_read, "a write before a read",
                        messages[0].length, error);
}

bool mux_i2c_driver_check(const MuxI2cDriver *driver, const MuxTxn *txn, GError **error)
{
    g_return_val_if_fail(driver && txn, false);
    if (txn->wait_for_clock && driver->cannot_wait_for_clock)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s cannot wait for a target that stretches the clock\n"
                        "Use a software bus (dtoverlay=i2c-gpio), or an FTDI adapter.",
                        driver->name);
    for (size_t i = 0; i < txn->n_messages; i++)
        if (!check_message(driver, &txn->messages[i], i + 1 == txn->n_messages, error))
            return false;
    return check_driver_allows_message_sequence(driver, txn, error);
}
