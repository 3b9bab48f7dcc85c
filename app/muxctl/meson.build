muxctl_sources = files(
  'bus/adapters.c',
  'bus/devices.c',
  'bus/raw.c',
  'bus/scan.c',
  'bus/serve.c',
  'bus/sim.c',
  'chips/check.c',
  'chips/decode.c',
  'chips/describe-json.c',
  'chips/describe.c',
  'chips/dump.c',
  'chips/encode.c',
  'chips/fields.c',
  'chips/get.c',
  'chips/input.c',
  'chips/place.c',
  'chips/position.c',
  'chips/program.c',
  'chips/readings.c',
  'chips/reset.c',
  'chips/set.c',
  'chips/status.c',
  'chips/wiring.c',
  'chips/writes.c',
  'cli.c',
  'commands.c',
  'complete.c',
  'help.c',
  'holder.c',
  'json.c',
  'labels.c',
  'main.c',
  'messages.c',
  'progress.c',
  'signals.c',
)

muxctl_deps = [core_dep, transport_dep]

subdir('board')
subdir('logs')
subdir('presets')
