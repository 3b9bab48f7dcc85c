core_sources += files(
  'bus.c',
  'path.c',
  'pins.c',
  'scan.c',
  'txn.c',
)
