muxctl_sources += files(
  'apply.c',
  'common.c',
  'diff.c',
  'export.c',
  'from.c',
  'list.c',
  'save.c',
  'verify.c',
)
