core_sources += files(
  'bits.c',
  'chunk.c',
  'entry.c',
  'filter.c',
  'format.c',
  'lanes.c',
  'row.c',
  'store.c',
  'summary.c',
)
