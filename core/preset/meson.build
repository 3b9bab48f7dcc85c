core_sources += files(
  'aim.c',
  'diff.c',
  'export-c.c',
  'export.c',
  'library.c',
  'load.c',
  'preset.c',
  'save.c',
)
