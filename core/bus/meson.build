core_sources += files(
  'board.c',
  'bus.c',
  'txn.c',
)
