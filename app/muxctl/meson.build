muxctl_sources = files(
  'adapter.c',
  'chips/change.c',
  'chips/decode.c',
  'chips/describe.c',
  'chips/describe-json.c',
  'chips/fields.c',
  'chips/get.c',
  'chips/input.c',
  'chips/place.c',
  'chips/status.c',
  'chips/writes.c',
  'cli.c',
  'commands.c',
  'complete.c',
  'help.c',
  'main.c',
  'output.c',
  'raw.c',
  'signals.c',
  'sim.c',
)

muxctl_deps = [core_dep, transport_dep, dependency('json-glib-1.0', include_type: 'system')]

subdir('logs')
subdir('presets')
