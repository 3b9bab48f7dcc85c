suite_lib = static_library('suite', 'suite.c', dependencies: [core_dep, cunit_dep])

subdir('fake')

# Each NAME is test-NAME.c, with what it needs besides the core.
unit_tests = {
  'catalog': [declare_dependency(sources: 'chip-text.c')],
  'chip-load': [declare_dependency(sources: 'chip-text.c')],
  'chips': [declare_dependency(sources: 'chip-facts.c')],
  'files': [],
  'library': [],
  'preset': [],
  'bench': [fake_dep],
  'explain': [fake_dep],
  'memory': [fake_dep],
  'observe': [fake_dep],
  'plan': [fake_dep],
  'properties': [fake_dep],
  'route': [fake_dep],
  'txn': [],
  'words': [],
  'yaml': [],
}

foreach name, needs : unit_tests
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name),
      link_with: suite_lib, dependencies: [core_dep, cunit_dep, needs]),
    env: test_env, suite: 'unit', timeout: 120)
endforeach
