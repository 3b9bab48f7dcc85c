ui_sources += files(
  'bits.c',
  'choice.c',
  'mark-icon.c',
  'paint.c',
  'widgets.c',
)
