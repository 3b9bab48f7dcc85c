transport_sources += files(
  'board.c',
  'sim.c',
  'status.c',
  'store.c',
)
