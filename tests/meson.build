fs = import('fs')
# Debian's own Python, which is the one that has pyatspi and pyftdi.
python = find_program('/usr/bin/python3', 'python3')
cunit_dep = dependency('cunit', include_type: 'system')
if get_option('b_sanitize') == 'thread'
  cunit_dep = declare_dependency(sources: files('threads/glib-locks.c'), dependencies: cunit_dep)
endif

test_env = environment({
  'MUXBENCH_BUILD': meson.project_build_root(),
  'MUXBENCH_DATA_DIR': meson.project_source_root() / 'data',
  'MUXBENCH_TESTS': meson.current_source_dir(),
  'G_DEBUG': 'fatal-warnings',
  'PYTHONPATH': ':'.join([meson.current_source_dir() / 'e2e/support',
    meson.current_source_dir() / 'e2e']),
  'PYTHONDONTWRITEBYTECODE': '1',
})

subdir('rig')
subdir('unit')
subdir('fuzz')
subdir('e2e')
subdir('bench')

foreach name : ['bench', 'boards', 'install', 'memories', 'presets', 'protocol', 'recordings',
  'rules', 'sampling', 'sharing', 'unplug', 'verify']
  test('python-' + name, python,
    args: ['-m', 'pytest', '-v', '-p', 'no:cacheprovider',
      files('../app/python/tests/test_@0@.py'.format(name))],
    env: test_env, suite: 'python', timeout: 300)
endforeach
