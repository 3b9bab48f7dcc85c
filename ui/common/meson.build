ui_sources += files(
  'bits.c',
  'choice.c',
  'legend.c',
  'mark-icon.c',
  'paint.c',
  'pinned.c',
  'widgets.c',
)
