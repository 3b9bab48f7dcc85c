muxctl_sources += files(
  'apply.c',
  'common.c',
  'diff.c',
  'export.c',
  'labels.c',
  'list.c',
  'save.c',
)
