core_sources += files(
  'apply.c',
  'bench.c',
  'failure.c',
  'memory.c',
  'traffic.c',
)
