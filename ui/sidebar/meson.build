ui_sources += files(
  'chip-list.c',
  'preset-list.c',
)
