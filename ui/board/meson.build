ui_sources += files(
  'board-matrix.c',
  'board-page.c',
  'export-picture.c',
  'route-cell.c',
  'route-hint.c',
  'signal-text.c',
)
