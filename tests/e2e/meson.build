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

foreach name : e2e_tests
  test(name, python, args: files('test_@0@.py'.format(name)),
    env: test_env, suite: 'e2e', timeout: 300)
endforeach
