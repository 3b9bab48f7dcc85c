core_sources += files(
  'bits.c',
  'chunk.c',
  'entry.c',
  'filter.c',
  'format.c',
  'lanes.c',
  'readings.c',
  'row.c',
  'series.c',
  'store.c',
  'summary.c',
)
