/* How Linux I²C drivers differ from each other, as their source shows. */
#pragma once

#include "i2c/txn.h"

#define MUX_KERNEL(major, minor) ((major)*1000U + (minor))

/* A limit of 0 means that only the kernel's own limit applies. */
typedef struct {
    const char *name;       /* for people */
    const char *sysfs_name; /* a part of the adapter's name in sysfs, in lower case */
    /* another way to recognise it: a lower-case text in its parent device's uevent file */
    const char *uevent;
    unsigned last_kernel; /* the entry applies only up to this MUX_KERNEL version */
    int nack_code;        /* an errno that means a NACK, besides ENXIO and EREMOTEIO */
    uint32_t clock_hz;    /* the clock rate, if the driver always uses the same one */
    /* a sysfs file that gives the SCL rate in kHz, if the rate is not fixed */
    const char *khz_file;
    uint32_t most_written, most_read;
    /* the only transaction with several messages that the driver can send is a write and then a
     * read */
    bool only_write_then_read;
    size_t most_written_before_read;
    bool read_must_be_last;
    bool cannot_wait_for_clock;
    bool hides_data_nack;
    bool no_empty_write; /* the driver cannot make an empty write, although it claims SMBus Quick */
} MuxI2cDriver;

/* The driver of the adapter that has this name in sysfs, and whose parent device has this uevent
 * file. Either text may be NULL. `kernel` is a MUX_KERNEL version, or 0 if it is not known. A
 * driver that is not known has no limits. The result is static. */
const MuxI2cDriver *mux_i2c_driver_find(const char *sysfs_name, const char *uevent,
                                        unsigned kernel);

/* Whether the kernel and the driver would send all of `txn` as it is. */
bool mux_i2c_driver_check(const MuxI2cDriver *driver, const MuxTxn *txn, GError **error);
