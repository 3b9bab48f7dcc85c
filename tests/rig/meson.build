usb_headers_dep = libusb_dep.partial_dependency(compile_args: true)

# Never sanitized: Python, which is not, has to load it too.
rig_lib = shared_library('usb-1.0',
  'bus.c', 'chip.c', 'eeprom.c', 'pins.c', 'plug.c', 'record.c', 'targets.c',
  'usb-device.c', 'usb-hotplug.c', 'usb-transfer.c',
  soversion: '0',
  c_args: ['-fno-sanitize=all'],
  link_args: ['-Wl,-Bsymbolic', '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
    '-fno-sanitize=all'],
  dependencies: [dependency('threads'), usb_headers_dep],
  override_options: ['optimization=2'],
)

shared_module('i2c-dev', 'i2c-dev.c',
  c_args: ['-fno-sanitize=all'],
  link_args: ['-fno-sanitize=all'],
)
