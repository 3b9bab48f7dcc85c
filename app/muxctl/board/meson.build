muxctl_sources += files(
  'board.c',
  'pin.c',
)
