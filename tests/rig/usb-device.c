/* libusb's enumeration, handles and control transfers. */
#include "usb.h"

#include <stdlib.h>
#include <string.h>

libusb_device devices[2] = { { 2, "RIG00001" }, { 3, "RIG00002" } };

int libusb_init(libusb_context **ctx)
{
    port.announced = plugged();
    if (ctx)
        *ctx = &port.context;
    return 0;
}

void libusb_exit(libusb_context *ctx)
{
}

void libusb_set_debug(libusb_context *ctx, int level)
{
}

int libusb_set_option(libusb_context *ctx, enum libusb_option option, ...)
{
    return 0;
}

void libusb_set_log_cb(libusb_context *ctx, libusb_log_cb cb, int mode)
{
}

int libusb_setlocale(const char *locale)
{
    return 0;
}

int libusb_has_capability(uint32_t capability)
{
    return 1;
}

const struct libusb_version *libusb_get_version(void)
{
    static const struct libusb_version version = { 1, 0, 26, 0, "", "rig" };
    return &version;
}

const char *libusb_error_name(int errcode)
{
    static const char *const names[] = {
        "LIBUSB_SUCCESS",      "LIBUSB_ERROR_IO",         "LIBUSB_ERROR_INVALID_PARAM",
        "LIBUSB_ERROR_ACCESS", "LIBUSB_ERROR_NO_DEVICE",  "LIBUSB_ERROR_NOT_FOUND",
        "LIBUSB_ERROR_BUSY",   "LIBUSB_ERROR_TIMEOUT",    "LIBUSB_ERROR_OVERFLOW",
        "LIBUSB_ERROR_PIPE",   "LIBUSB_ERROR_INTERRUPTED"
    };
    return errcode <= 0 && errcode >= -10 ? names[-errcode] : "LIBUSB_ERROR_OTHER";
}

const char *libusb_strerror(int errcode)
{
    return libusb_error_name(errcode);
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    const int count = !plugged() ? 0 : fault("several") ? 2 : 1;
    *list = calloc(count + 1, sizeof **list);
    for (int i = 0; i < count; i++)
        (*list)[i] = &devices[i];
    return count;
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
    free(list);
}

libusb_device *libusb_ref_device(libusb_device *dev)
{
    return dev;
}

void libusb_unref_device(libusb_device *dev)
{
}

libusb_device *libusb_get_parent(libusb_device *dev)
{
    return NULL;
}

libusb_device *libusb_get_device(libusb_device_handle *dev_handle)
{
    return dev_handle->device;
}

uint8_t libusb_get_bus_number(libusb_device *dev)
{
    return 1;
}

uint8_t libusb_get_port_number(libusb_device *dev)
{
    return dev->port_number;
}

int libusb_get_port_numbers(libusb_device *dev, uint8_t *port_numbers, int port_numbers_len)
{
    *port_numbers = dev->port_number;
    return 1;
}

uint8_t libusb_get_device_address(libusb_device *dev)
{
    return (uint8_t)(4 + dev->port_number + port.plug);
}

int libusb_get_device_speed(libusb_device *dev)
{
    return chip_model()->mpsse ? LIBUSB_SPEED_HIGH : LIBUSB_SPEED_FULL;
}

int libusb_get_max_packet_size(libusb_device *dev, unsigned char endpoint)
{
    return chip_model()->packet;
}

int libusb_get_max_iso_packet_size(libusb_device *dev, unsigned char endpoint)
{
    return chip_model()->packet;
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
    *desc = (struct libusb_device_descriptor){ 18,
                                               1,
                                               0x200,
                                               0,
                                               0,
                                               0,
                                               64,
                                               FTDI_VENDOR,
                                               chip_model()->pid,
                                               chip_model()->bcd,
                                               1,
                                               2,
                                               fault("no-serial") ? 0 : 3,
                                               1 };
    return 0;
}

int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
                                 struct libusb_config_descriptor **config)
{
    static struct libusb_endpoint_descriptor endpoints[4][2];
    static struct libusb_interface_descriptor settings[4];
    static struct libusb_interface interfaces[4];
    static struct libusb_config_descriptor only;
    LOCKED;
    for (uint8_t i = 0; i < 4; i++) {
        endpoints[i][0] = (struct libusb_endpoint_descriptor){ 7, 5, (uint8_t)(0x81 + 2 * i), 2,
                                                               chip_model()->packet };
        endpoints[i][1] = (struct libusb_endpoint_descriptor){ 7, 5, (uint8_t)(0x02 + 2 * i), 2,
                                                               chip_model()->packet };
        settings[i] = (struct libusb_interface_descriptor){ 9,    4,    i,    0, 2,
                                                            0xff, 0xff, 0xff, 2, endpoints[i] };
        interfaces[i] = (struct libusb_interface){ &settings[i], 1 };
    }
    only = (struct libusb_config_descriptor){ 9, 2,    32, chip_model()->ports, 1,
                                              0, 0x80, 45, interfaces };
    *config = &only;
    return config_index ? LIBUSB_ERROR_NOT_FOUND : 0;
}

int libusb_get_active_config_descriptor(libusb_device *dev,
                                        struct libusb_config_descriptor **config)
{
    return libusb_get_config_descriptor(dev, 0, config);
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
}

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
    if (!plugged() || fault("denied"))
        return port.present ? LIBUSB_ERROR_ACCESS : LIBUSB_ERROR_NO_DEVICE;
    *dev_handle = calloc(1, sizeof **dev_handle);
    (*dev_handle)->device = dev;
    (*dev_handle)->plug = port.plug;
    return 0;
}

libusb_device_handle *libusb_open_device_with_vid_pid(libusb_context *ctx, uint16_t vendor_id,
                                                      uint16_t product_id)
{
    libusb_device_handle *h = NULL;
    if (vendor_id == FTDI_VENDOR && product_id == chip_model()->pid)
        libusb_open(devices, &h);
    return h;
}

void libusb_close(libusb_device_handle *dev_handle)
{
    if (dev_handle && dev_handle->claimed && alive(dev_handle))
        port.claims--;
    free(dev_handle);
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
    LOCKED;
    if (!alive(dev_handle))
        return LIBUSB_ERROR_NO_DEVICE;
    if (interface_number >= chip_model()->ports)
        return LIBUSB_ERROR_NOT_FOUND;
    if (dev_handle->claimed)
        return 0;
    if (fault("busy") || port.claims || (port.driver_bound && !dev_handle->auto_detach))
        return LIBUSB_ERROR_BUSY;
    port.driver_bound = false;
    dev_handle->claimed = true;
    port.claims++;
    return 0;
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
    LOCKED;
    if (!alive(dev_handle) || !dev_handle->claimed)
        return dev_handle->claimed ? LIBUSB_ERROR_NO_DEVICE : LIBUSB_ERROR_NOT_FOUND;
    dev_handle->claimed = false;
    port.claims--;
    port.driver_bound = dev_handle->auto_detach;
    return 0;
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    int result = port.driver_bound ? 0 : LIBUSB_ERROR_NOT_FOUND;
    port.driver_bound = false;
    return result;
}

int libusb_attach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    port.driver_bound |= !port.claims;
    return port.claims ? LIBUSB_ERROR_BUSY : 0;
}

int libusb_kernel_driver_active(libusb_device_handle *dev_handle, int interface_number)
{
    return port.driver_bound;
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle *dev_handle, int enable)
{
    dev_handle->auto_detach = enable;
    return 0;
}

int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
    *config = 1;
    return 0;
}

int libusb_set_configuration(libusb_device_handle *dev_handle, int configuration)
{
    return 0;
}

int libusb_set_interface_alt_setting(libusb_device_handle *dev_handle, int interface_number,
                                     int alternate_setting)
{
    return 0;
}

int libusb_clear_halt(libusb_device_handle *dev_handle, unsigned char endpoint)
{
    return 0;
}

int libusb_reset_device(libusb_device_handle *dev_handle)
{
    LOCKED;
    chip_power_on(now());
    pins_drive(now(), 0, 0);
    return 0;
}

static const char *string(const libusb_device_handle *h, int index)
{
    const char *strings[] = { NULL, "FTDI", chip_model()->product,
                              fault("no-serial") ? NULL : h->device->serial };
    return index < 4 ? strings[index] : NULL;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index,
                                       unsigned char *data, int length)
{
    if (!string(dev_handle, desc_index))
        return desc_index ? LIBUSB_ERROR_PIPE : LIBUSB_ERROR_INVALID_PARAM;
    snprintf((char *)data, length, "%s", string(dev_handle, desc_index));
    return (int)strlen((char *)data);
}

static int string_descriptor(const libusb_device_handle *h, int index, unsigned char *data,
                             int length)
{
    uint8_t descriptor[128] = { 4, 3, 0x09, 0x04 };
    if (index && !string(h, index))
        return LIBUSB_ERROR_PIPE;
    for (int i = 0; index && string(h, index)[i]; i++) {
        descriptor[2 + 2 * i] = string(h, index)[i];
        descriptor[3 + 2 * i] = 0;
        descriptor[0] = (uint8_t)(4 + 2 * i);
    }
    length = length < descriptor[0] ? length : descriptor[0];
    memcpy(data, descriptor, length);
    return length;
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
                            uint8_t bRequest, uint16_t wValue, uint16_t wIndex, unsigned char *data,
                            uint16_t wLength, unsigned timeout)
{
    nap(125 * US);
    LOCKED;
    if (!alive(dev_handle))
        return LIBUSB_ERROR_NO_DEVICE;
    if (request_type & LIBUSB_REQUEST_TYPE_VENDOR)
        return chip_control(now(), bRequest, wValue, wIndex, data, wLength);
    return bRequest == 6 && wValue >> 8 == 3
               ? string_descriptor(dev_handle, wValue & 0xff, data, wLength)
               : LIBUSB_ERROR_PIPE;
}
