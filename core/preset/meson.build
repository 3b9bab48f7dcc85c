core_sources += files(
  'addresses.c',
  'board-presets.c',
  'c-text.c',
  'diff.c',
  'export-c.c',
  'export.c',
  'library.c',
  'load.c',
  'preset.c',
  'save.c',
  'steps.c',
)
