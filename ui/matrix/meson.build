ui_sources += files(
  'cell.c',
  'chip-matrix.c',
  'crosspoint.c',
  'inputs.c',
  'matrix.c',
  'output.c',
  'routes-view.c',
)
