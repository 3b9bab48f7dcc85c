core_sources += files(
  'error.c',
  'files.c',
  'json.c',
  'text.c',
  'tokens.c',
  'words.c',
  'yaml-edit.c',
  'yaml-read.c',
  'yaml-tree.c',
)
