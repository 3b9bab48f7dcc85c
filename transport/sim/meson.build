transport_sources += files(
  'controls.c',
  'pins.c',
  'sim.c',
  'store.c',
)
