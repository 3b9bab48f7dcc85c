suite_lib = static_library('suite', 'suite.c', dependencies: [core_dep, cunit_dep])

# What `./dev test --threads` builds.
thread_tests = [rig_lib]

subdir('fake')
log_feed_dep = declare_dependency(sources: files('log-feed.c'), include_directories: '.')

# Each folder sets area_tests. A NAME there is test-NAME.c, with what it needs besides the core.
areas = ['base', 'bench', 'board', 'chip', 'formats', 'log', 'preset', 'routes', 'scripts', 'transport']
if get_option('gui')
  areas += ['model']
endif
# These run under ThreadSanitizer too.
threaded = ['decoder', 'stored-state']
foreach area : areas
  subdir(area)
  foreach name, needs : area_tests
    program = executable('test-' + name, area / 'test-@0@.c'.format(name),
      link_with: suite_lib, dependencies: [core_dep, cunit_dep, needs])
    test(name, program,
      env: test_env, suite: name in threaded ? ['unit', 'threads'] : 'unit', timeout: 120)
    if name in threaded
      thread_tests += program
    endif
  endforeach
endforeach

program = executable('test-share', 'share/test-share.c',
  link_with: suite_lib, dependencies: [transport_dep, cunit_dep])
test('share', program, env: test_env, suite: ['unit', 'threads'], timeout: 120)
alias_target('thread-tests', thread_tests, program)

xvfb_run = find_program('xvfb-run', required: false)
if get_option('gui') and xvfb_run.found()
  test('log-view', xvfb_run,
    args: ['-a', '-s', '-screen 0 1920x1080x24',
      # The toolkit and its font libraries keep memory until the program ends.
      'env', 'ASAN_OPTIONS=detect_leaks=0', 'GDK_BACKEND=x11', 'GSK_RENDERER=cairo', 'GTK_A11Y=test',
      'ADW_DISABLE_PORTAL=1', 'GSETTINGS_BACKEND=memory',
      executable('test-log-view', 'test-log-view.c',
        link_with: suite_lib, dependencies: [ui_dep, cunit_dep, log_feed_dep])],
    env: test_env, suite: 'unit', timeout: 120)
endif
