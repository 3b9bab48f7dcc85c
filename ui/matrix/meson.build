ui_sources += files(
  'blockages.c',
  'crosspoint.c',
  'grid.c',
  'inputs.c',
  'matrix.c',
  'output.c',
  'unblock.c',
  'wires.c',
)
