/* A bus of the Linux kernel, /dev/i2c-N. It says only whether a whole transaction went through. */
#pragma once

#include "i2c/bus.h"

/* Whether `adapter` is of the form /dev/i2c-N. */
bool mux_i2c_dev_is_adapter(const char *adapter);
/* Returns the paths of the /dev/i2c-N devices, sorted by number. It opens none of them. Free the
 * result with g_strfreev. */
char **mux_i2c_dev_list(void);
/* "Linux i2c-1: bcm2835 (i2c@7e804000)". Free the result. */
char *mux_i2c_dev_format_label(const char *path);
/* Checks whether the bus can be used, without opening it. */
bool mux_i2c_dev_check_access(const char *path, GError **error);

MuxBus *mux_i2c_dev_open(const char *path, GError **error);
