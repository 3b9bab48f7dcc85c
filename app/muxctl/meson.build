muxctl_sources = files(
  'adapter.c',
  'cli.c',
  'commands.c',
  'help.c',
  'main.c',
  'output.c',
  'raw.c',
  'signals.c',
)

muxctl_deps = [core_dep, transport_dep, dependency('json-glib-1.0', include_type: 'system')]

subdir('logs')
subdir('presets')
