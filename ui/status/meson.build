ui_sources += files(
  'board-panel.c',
  'placer.c',
  'signals.c',
  'status-panel.c',
)
