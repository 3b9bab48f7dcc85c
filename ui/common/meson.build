ui_sources += files(
  'bits.c',
  'choice.c',
  'device-view.c',
  'heading.c',
  'hint.c',
  'interaction.c',
  'mark.c',
  'paint.c',
  'scrollable.c',
  'value-entry.c',
  'view-state.c',
  'widgets.c',
)
