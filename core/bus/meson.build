core_sources += files(
  'bus.c',
  'txn.c',
)
