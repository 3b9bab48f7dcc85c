core_sources += files(
  'board.c',
  'device.c',
  'labels.c',
  'load/devices.c',
  'load/limits.c',
  'load/load.c',
  'load/pins.c',
  'load/reader.c',
  'load/sequences.c',
  'load/wiring.c',
  'pins.c',
  'switching.c',
)
