# Each NAME is test_NAME.py, which drives the built programs.
e2e_tests = [
  'bash',
  'bytes',
  'captures',
  'dev',
  'docs',
  'ftdi',
  'install',
  'listen',
  'logs',
  'muxctl',
  'preset_export',
  'preset_files',
  'presets',
  'raw',
  'set',
  'shared_bus',
  'status',
  'tally',
]

if get_option('gui')
  e2e_tests += ['window', 'window_adapter', 'window_keys', 'window_log', 'window_presets']
endif

foreach name : e2e_tests
  test(name, python, args: files('test_@0@.py'.format(name)),
    env: test_env, suite: 'e2e', timeout: 600)
endforeach
