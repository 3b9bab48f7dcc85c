ui_sources += files(
  'adapter-button.c',
  'bar.c',
  'log-tools.c',
  'notices.c',
)
