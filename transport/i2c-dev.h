/* Implements MuxBus for a Linux I²C device, /dev/i2c-N. The kernel reports only whether a whole
 * transaction succeeded. */
#pragma once

#include "i2c/bus.h"

/* Whether `adapter` is of the form /dev/i2c-N. */
bool mux_i2c_dev_is_adapter(const char *adapter);
/* Returns the paths of the /dev/i2c-N devices, sorted by number. It opens none of them. Free the
 * result with g_strfreev. */
char **mux_i2c_dev_list(void);
/* Returns a label such as "Linux i2c-1: bcm2835 (i2c@7e804000)". Free the result. */
char *mux_i2c_dev_format_label(const char *path);
/* Checks whether the bus can be used, without opening it. */
bool mux_i2c_dev_check_access(const char *path, GError **error);

MuxBus *mux_i2c_dev_open(const char *path, GError **error);
