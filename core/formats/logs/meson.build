core_sources += files(
  'csv-cells.c',
  'csv-read.c',
  'csv-rows.c',
  'csv-write.c',
  'pcapng.c',
  'readings-csv.c',
  'readings-table.c',
  'replay-switches.c',
  'script.c',
  'vcd.c',
  'wire.c',
)
