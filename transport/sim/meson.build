transport_sources += files(
  'controls.c',
  'memory.c',
  'pins.c',
  'sim.c',
  'store-board.c',
  'store.c',
)
