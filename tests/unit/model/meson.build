area_tests = {'device-model': [model_dep]}

rig_env = test_env
rig_env.prepend('LD_LIBRARY_PATH', meson.project_build_root() / 'tests/rig')

# These run the bus thread, a file's thread and a second client beside the main loop.
fixture_lib = static_library('fixture', 'fixture.c', include_directories: '..',
  dependencies: [model_dep, transport_dep, cunit_dep])
foreach name : ['comparer', 'editor', 'models']
  program = executable('test-' + name, 'test-@0@.c'.format(name), include_directories: '..',
    link_with: [fixture_lib, suite_lib], dependencies: [model_dep, transport_dep, cunit_dep])
  thread_tests += program
  test(name, program,
    # The window looks for adapters, and must find only the rig.
    env: rig_env, depends: rig_lib, suite: ['unit', 'threads'], timeout: 120)
endforeach
