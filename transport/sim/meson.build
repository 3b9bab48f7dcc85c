transport_sources += files(
  'controls.c',
  'memory.c',
  'pins.c',
  'sim.c',
  'store.c',
)
