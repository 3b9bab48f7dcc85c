core_sources += files(
  'apply.c',
  'bench.c',
  'failure.c',
  'fates.c',
  'memory.c',
  'traffic.c',
  'whereabouts.c',
)
