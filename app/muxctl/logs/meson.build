muxctl_sources += files(
  'listen.c',
  'log.c',
  'rows.c',
)
