core_sources += files(
  'board.c',
  'bus.c',
  'script.c',
  'syntax.c',
  'txn.c',
)
