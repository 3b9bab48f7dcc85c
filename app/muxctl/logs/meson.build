muxctl_sources += files(
  'compare.c',
  'listen.c',
  'log.c',
  'rows.c',
  'timing.c',
)
