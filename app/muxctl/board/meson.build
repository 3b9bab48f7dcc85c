muxctl_sources += files(
  'board.c',
  'picture.c',
  'pin.c',
  'route.c',
  'sequence.c',
)
