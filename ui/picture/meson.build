ui_sources += files(
  'canvas.c',
  'export.c',
  'picture.c',
  'renderer.c',
)
