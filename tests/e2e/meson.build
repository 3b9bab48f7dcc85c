# Each NAME is test_NAME.py, which drives the built programs.
e2e_tests = [
  'captures',
  'docs',
  'listen',
  'logs',
  'bash',
  'dev',
  'docs',
  'install',
  'preset_export',
  'preset_files',
  'presets',
  'ftdi',
  'raw',
  'bytes',
  'docs',
  'muxctl',
  'preset_export',
  'preset_files',
  'presets',
  'set',
  'status',
  'tally',
]

foreach name : e2e_tests
  test(name, python, args: files('test_@0@.py'.format(name)),
    env: test_env, suite: 'e2e', timeout: 300)
endforeach
