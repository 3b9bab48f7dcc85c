core_sources += files(
  'board.c',
  'device.c',
  'pins.c',
  'switching.c',
)
