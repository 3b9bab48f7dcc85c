core_sources += files(
  'chunk.c',
  'store.c',
)
