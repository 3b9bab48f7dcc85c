core_sources += files(
  'waveform.c',
)
