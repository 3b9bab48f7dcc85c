# Never sanitized: Python, which is not, has to load it too.
rig_lib = shared_library('usb-1.0', 'bus.c', 'chip.c', 'usb.c',
  soversion: '0',
  c_args: ['-w', '-fno-sanitize=all'],
  link_args: ['-Wl,-Bsymbolic', '-fno-sanitize=all'],
  dependencies: [dependency('threads'), libusb_dep.partial_dependency(compile_args: true)],
  override_options: ['optimization=2'],
)
