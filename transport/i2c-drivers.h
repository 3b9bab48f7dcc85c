/* The limits and quirks of Linux I²C drivers, taken from their source code. */
#pragma once

#include "i2c/txn.h"

#define MUX_KERNEL(major, minor) ((major)*1000U + (minor))

/* What one driver can and cannot do. A limit of 0 means that only the kernel's own limit
 * applies. */
typedef struct {
    const char *name;       /* for people */
    const char *sysfs_name; /* a part of the adapter's name in sysfs, in lower case */
    /* another way to recognise it: a lower-case text in its parent device's uevent file */
    const char *uevent;
    unsigned last_kernel; /* the entry applies only up to this kernel version; see MUX_KERNEL */
    int nack_code;        /* an errno that means a NACK, besides ENXIO and EREMOTEIO */
    uint32_t clock_hz;    /* the clock rate, if the driver always uses the same one */
    /* a sysfs file that gives the SCL rate in kHz, if the rate is not fixed */
    const char *khz_file;
    uint32_t most_written, most_read;
    /* true if the driver can join messages only as one write followed by one read */
    bool only_write_then_read;
    size_t most_written_before_read;
    bool read_must_be_last;
    bool cannot_wait_for_clock;
    bool hides_data_nack;
    /* true if the driver cannot send a write with no data, although it says that it supports SMBus
     * Quick */
    bool no_empty_write;
} MuxI2cDriver;

/* Identifies an adapter's driver from the adapter's name in sysfs and its parent device's uevent
 * file. Either text may be NULL. `kernel` is the kernel's version from MUX_KERNEL, or 0 if unknown.
 * For an unknown driver, the result has no limits. Do not free the result. */
const MuxI2cDriver *mux_i2c_driver_find(const char *sysfs_name, const char *uevent,
                                        unsigned kernel);

/* Fails if the kernel or the driver would refuse `txn`, or would send it in a changed form. */
bool mux_i2c_driver_check(const MuxI2cDriver *driver, const MuxTxn *txn, GError **error);
