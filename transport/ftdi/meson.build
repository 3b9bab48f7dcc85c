transport_sources += files(
  'controller.c',
  'device.c',
  'engine.c',
  'hotplug.c',
  'link.c',
  'mpsse.c',
  'pace.c',
  'sampler.c',
  'spare.c',
  'stopwatch.c',
  'transfer.c',
  'wiring.c',
)
