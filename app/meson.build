subdir('muxctl')
