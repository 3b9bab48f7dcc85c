core_sources += files(
  'capture.c',
  'channels.c',
  'decoder.c',
  'doubts.c',
  'filter.c',
  'limits.c',
  'listen.c',
  'samples.c',
  'survey.c',
  'thresholds.c',
  'timing.c',
  'waveform.c',
)
