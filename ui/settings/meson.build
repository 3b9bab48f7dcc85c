ui_sources += files(
  'settings.c',
)
