muxctl_sources += files(
  'board.c',
  'picture.c',
  'pin.c',
  'sequence.c',
  'route.c',
  'wiring.c',
)
