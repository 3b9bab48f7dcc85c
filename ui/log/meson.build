ui_sources += files(
  'log-bits.c',
  'log-detail.c',
  'log-filters.c',
  'log-list.c',
  'log-paint.c',
  'log-row.c',
  'log-view.c',
  'log-wave.c',
)
