muxctl_sources += files(
  'compare.c',
  'listen.c',
  'log-readings.c',
  'log.c',
  'rows.c',
  'timing.c',
)
