ui_sources += files(
  'byte-view.c',
  'register.c',
)
