muxctl_sources += files(
  'apply.c',
  'common.c',
  'diff.c',
  'export.c',
  'list.c',
  'save.c',
)
