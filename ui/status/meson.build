ui_sources += files(
  'keep-button.c',
  'meters.c',
  'placer.c',
  'reading-card.c',
  'readings-panel.c',
  'signals.c',
  'sim-inputs.c',
  'status-panel.c',
  'trace.c',
)
