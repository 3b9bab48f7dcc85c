#include "i2c-dev.h"

#include "i2c-drivers.h"
#include "i2c/scan.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#define PREFIX "/dev/i2c-"

typedef struct {
    MuxBus bus;
    int fd;
    const MuxI2cDriver *driver;
    bool told_of_probes, told_of_hidden_nacks;
} I2cDev;

bool mux_i2c_dev_is_adapter(const char *adapter)
{
    return g_str_has_prefix(adapter, PREFIX) &&
           g_ascii_string_to_unsigned(adapter + strlen(PREFIX), 10, 0, INT_MAX, NULL, NULL);
}

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

char **mux_i2c_dev_list(void)
{
    glob_t found;
    if (glob(PREFIX "[0-9]*", GLOB_NOSORT, NULL, &found) != 0)
        return g_new0(char *, 1);
    char **paths = g_strdupv(found.gl_pathv);
    qsort(paths, found.gl_pathc, sizeof *paths, compare_paths);
    globfree(&found);
    return paths;
}

static char *read_attribute(const char *path, const char *attribute, gsize *length)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *file = g_build_filename("/sys/class/i2c-dev", name, attribute, NULL);
    char *contents = NULL;
    g_file_get_contents(file, &contents, length, NULL);
    return contents;
}

char *mux_i2c_dev_format_label(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *raw = read_attribute(path, "name", NULL);
    g_autofree char *driver = raw ? g_utf8_make_valid(g_strstrip(raw), -1) : NULL;
    return g_strconcat("Linux ", name, driver ? ": " : NULL, driver, NULL);
}

/* Reads the bus speed from sysfs. Returns 0 if it is not known. */
static uint32_t read_bus_speed_hz_from_sysfs(const char *path, const MuxI2cDriver *driver)
{
    guint64 khz = 0;
    g_autofree char *text = driver->khz_file ? read_attribute(path, driver->khz_file, NULL) : NULL;
    if (text && g_ascii_string_to_unsigned(g_strstrip(text), 10, 1, G_MAXUINT16, &khz, NULL))
        return (uint32_t)khz * 1000;
    /* The device tree stores the bus frequency as one big-endian 32-bit number. */
    gsize length = 0;
    g_autofree char *raw = read_attribute(path, "device/of_node/clock-frequency", &length);
    uint32_t hz = 0;
    if (raw && length == sizeof hz)
        memcpy(&hz, raw, sizeof hz);
    return driver->clock_hz ? driver->clock_hz : GUINT32_FROM_BE(hz);
}

/* Returns the running kernel's version in the form of MUX_KERNEL, or 0 if it is not known. */
static unsigned read_kernel_version(void)
{
    struct utsname system;
    if (uname(&system) != 0)
        return 0;
    char *rest = NULL;
    const unsigned major = (unsigned)g_ascii_strtoull(system.release, &rest, 10);
    return *rest == '.' ? MUX_KERNEL(major, (unsigned)g_ascii_strtoull(rest + 1, NULL, 10)) : 0;
}

static const MuxI2cDriver *find_driver(const char *path)
{
    g_autofree char *name = read_attribute(path, "name", NULL);
    g_autofree char *uevent = read_attribute(path, "device/../uevent", NULL);
    return mux_i2c_driver_find(name, uevent, read_kernel_version());
}

/* Sets a permission error whose remedy names the group that owns the device file. That group
 * differs between Linux distributions, and some have none. */
static bool fail_for_permission(const char *path, GError **error)
{
    const mode_t group_access = S_IRGRP | S_IWGRP;
    struct stat status;
    struct group entry, *group = NULL;
    char strings[16384];
    if (stat(path, &status) == 0 && status.st_gid != 0 &&
        (status.st_mode & group_access) == group_access)
        getgrgid_r(status.st_gid, &entry, strings, sizeof strings, &group);
    if (group)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "No permission to open %s\n"
                        "Join its group with 'sudo usermod -aG %s $USER', and log in again.",
                        path, group->gr_name);
    return mux_fail(
        error, MUX_ERROR_ADAPTER,
        "No permission to open %s\n"
        "The file has no group that you could join. Run 'sudo chown $USER %s', which lasts until "
        "the next restart, or add the udev rule from the manual's page on wiring.",
        path, path);
}

static bool fail_to_open(const char *path, int code, GError **error)
{
    if (code == EACCES || code == EPERM)
        return fail_for_permission(path, error);
    if (code == ENOENT || code == ENODEV || code == ENXIO)
        return mux_fail(error, MUX_ERROR_NO_ADAPTER,
                        "There is no %s\nLoad the driver with 'sudo modprobe i2c-dev'; 'muxctl "
                        "adapters' then lists the buses.",
                        path);
    return mux_fail(error, MUX_ERROR_ADAPTER,
                    "%s could not be opened: %s\n'muxctl adapters' lists the buses.", path,
                    g_strerror(code));
}

bool mux_i2c_dev_check_access(const char *path, GError **error)
{
    return access(path, R_OK | W_OK) == 0 || fail_to_open(path, errno, error);
}

static bool is_address_only(const MuxTxn *txn)
{
    return txn->n_messages == 1 && txn->messages[0].length == 0;
}

static bool is_owned_by_kernel_driver(MuxBus *bus, uint8_t address)
{
    return ioctl(((const I2cDev *)bus)->fd, I2C_SLAVE, (unsigned long)address) < 0 &&
           errno == EBUSY;
}

static bool check_txn(MuxBus *bus, const MuxTxn *txn, GError **error)
{
    /* The I2C_RDWR ioctl would send even to an address that a kernel driver owns, so that is
     * checked here. */
    for (size_t i = 0; i < txn->n_messages; i++)
        if (is_owned_by_kernel_driver(bus, txn->messages[i].address) && !is_address_only(txn))
            return mux_fail(error, MUX_ERROR_ADAPTER,
                            "A kernel driver owns the address 0x%02x on %s\n"
                            "Unbind that driver first, under /sys/bus/i2c/drivers.",
                            txn->messages[i].address, bus->id);
    return mux_i2c_driver_check(((const I2cDev *)bus)->driver, txn, error);
}

/* Whether the errno `code` says that the driver sent nothing, because it cannot do what was asked.
 */
static bool is_unsupported_request(int code)
{
    return code == EOPNOTSUPP || code == EINVAL;
}

/* Whether the errno `code` means that the target did not acknowledge. */
static bool is_nack(const I2cDev *self, const MuxTxn *txn, int code)
{
    const MuxMessage *first = &txn->messages[0];
    /* Some drivers report a NACK on the address as EIO. A probe sends only the address, so for a
     * probe EIO must mean a NACK. */
    const bool is_probe = txn->n_messages == 1 && first->length <= (first->read ? 1 : 0);
    return code == ENXIO || code == EREMOTEIO || code == self->driver->nack_code ||
           (code == EIO && is_probe);
}

/* Sets the outcome of `txn` from the errno `code`. Returns true if it was a NACK, which is a normal
 * result. Returns false for a fault. */
static bool record_failure(const I2cDev *self, MuxTxn *txn, int code, GError **error)
{
    MuxMessage *first = &txn->messages[0];
    const bool is_single = txn->n_messages == 1;
    if (is_nack(self, txn, code)) {
        txn->outcome = MUX_OUTCOME_NACK;
        /* The kernel's error code does not reliably say whether the address or a data byte got the
         * NACK. So the address is marked as the cause only if no data byte could be. */
        if (is_single && (first->read || first->length == 0 || self->driver->hides_data_nack))
            first->address_ack = MUX_ACK_NO;
        return true;
    }
    if (is_unsupported_request(code))
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "The driver of %s does not support this transaction\n"
                        "%sTry fewer or shorter messages, or an FTDI adapter.",
                        self->bus.id,
                        is_single ? "" : "The driver may not support a repeated START. ");
    txn->outcome = MUX_OUTCOME_FAULT;
    if (code == ENODEV || code == ESHUTDOWN)
        return mux_fail(error, MUX_ERROR_GONE,
                        "%s no longer exists\n"
                        "Plug its adapter in again.",
                        self->bus.id);
    return mux_fail(error, MUX_ERROR_WIRING,
                    "The transaction failed on %s: %s\nCheck the address, the board's power, the "
                    "pull-ups, that no line is " MUX_WORDS_HELD_LOW
                    ", and that no other controller is using the bus.",
                    self->bus.id, g_strerror(code));
}

/* Changes an empty write into a one-byte read. It changes the transaction itself, so that the log
 * shows what was on the wire. */
static void probe_by_reading(I2cDev *self, MuxTxn *txn)
{
    txn->messages[0].read = true;
    mux_message_resize(&txn->messages[0], 1);
    if (!self->told_of_probes)
        mux_scan_notify_probing_by_read(&self->bus);
    self->told_of_probes = true;
}

static void warn_of_hidden_nacks(I2cDev *self, const MuxTxn *txn)
{
    if (!self->driver->hides_data_nack)
        return;
    for (size_t i = 0; i < txn->n_messages; i++) {
        if (self->told_of_hidden_nacks)
            break;
        if (txn->messages[i].read || txn->messages[i].length == 0)
            continue;
        mux_bus_notify(&self->bus,
                       "Warning: %s does not report the NACK of a data byte, so only a read-back "
                       "can prove that a write worked",
                       self->bus.id);
        self->told_of_hidden_nacks = true;
    }
}

/* Passes the transaction to the kernel. Returns 0 or an errno. */
static int transfer_txn(const I2cDev *self, MuxTxn *txn)
{
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    for (size_t i = 0; i < txn->n_messages; i++)
        messages[i] = (struct i2c_msg){
            .addr = txn->messages[i].address,
            .flags = txn->messages[i].read ? I2C_M_RD : 0,
            .len = (uint16_t)txn->messages[i].length,
            .buf = txn->messages[i].data,
        };
    struct i2c_rdwr_ioctl_data request = { .msgs = messages, .nmsgs = (uint32_t)txn->n_messages };
    txn->time_ns = g_get_real_time() * 1000;
    const int done = ioctl(self->fd, I2C_RDWR, &request);
    if (done < 0)
        return errno;
    return done == (int)txn->n_messages ? 0 : EIO;
}

/* Sends one transaction. It is never retried if it may have reached the bus, because an interrupted
 * write may already have taken effect. */
static bool run_txn(I2cDev *self, MuxTxn *txn, GError **error)
{
    if (is_address_only(txn) && self->bus.no_empty_write)
        probe_by_reading(self, txn);
    warn_of_hidden_nacks(self, txn);
    int code = transfer_txn(self, txn);
    /* Some drivers say that they support SMBus Quick, but then refuse a write with no data. */
    if (is_unsupported_request(code) && is_address_only(txn)) {
        self->bus.no_empty_write = true;
        probe_by_reading(self, txn);
        code = transfer_txn(self, txn);
    }
    if (code == 0) {
        /* The kernel reported success, so the outcome is DONE. The acknowledge of each byte stays
         * unknown, because the kernel does not report it. */
        txn->outcome = MUX_OUTCOME_DONE;
        return true;
    }
    return record_failure(self, txn, code, error);
}

static bool run_txns(MuxBus *bus, MuxTxn *const *txns, size_t count, GError **error)
{
    for (size_t i = 0; i < count; i++)
        if (!run_txn((I2cDev *)bus, txns[i], error))
            return false;
    return true;
}

static void close_bus(MuxBus *bus)
{
    close(((I2cDev *)bus)->fd);
}

MuxBus *mux_i2c_dev_open(const char *path, GError **error)
{
    static const MuxBusClass class = { .run = run_txns,
                                       .close = close_bus,
                                       .check = check_txn,
                                       .is_owned = is_owned_by_kernel_driver };
    const int fd = open(path, O_RDWR | O_CLOEXEC);
    if (fd < 0) {
        fail_to_open(path, errno, error);
        return NULL;
    }
    unsigned long functions = 0;
    if (ioctl(fd, I2C_FUNCS, &functions) < 0 || !(functions & I2C_FUNC_I2C)) {
        close(fd);
        mux_fail(error, MUX_ERROR_ADAPTER,
                 "%s cannot make plain I²C transactions\nAn adapter that has only SMBus, such as "
                 "a PC's own controller, cannot be used: choose another bus, or an FTDI adapter.",
                 path);
        return NULL;
    }
    I2cDev *self = g_new0(I2cDev, 1);
    self->fd = fd;
    self->driver = find_driver(path);
    const bool lacks_quick =
        !(functions & I2C_FUNC_SMBUS_QUICK) && (functions & I2C_FUNC_SMBUS_READ_BYTE);
    self->bus = (MuxBus){
        .class = &class,
        .id = g_strdup(path),
        .label = mux_i2c_dev_format_label(path),
        .clock_hz = read_bus_speed_hz_from_sysfs(path, self->driver),
        .clock_is_fixed = true,
        .most_read = self->driver->most_read,
        .no_empty_write = lacks_quick || self->driver->no_empty_write,
    };
    return &self->bus;
}
