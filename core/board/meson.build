core_sources += files(
  'device.c',
  'switching.c',
)
