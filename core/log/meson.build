core_sources += files(
  'format.c',
  'formats/csv-cells.c',
  'formats/csv-write.c',
  'formats/pcapng.c',
  'formats/script.c',
  'formats/vcd.c',
  'formats/wire.c',
  'writer.c',
  'chunk.c',
  'store.c',
)
