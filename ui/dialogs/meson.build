ui_sources += files(
  'add-chip.c',
  'aim.c',
  'doctor.c',
  'files.c',
  'labels.c',
  'prompt.c',
  'save-preset.c',
  'sheet.c',
  'shortcuts.c',
  'wiring.c',
)
