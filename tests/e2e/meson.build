# Each test_NAME.py drives the built programs. Those named test_window* need the window.
listing = run_command('find', meson.current_source_dir(), '-maxdepth', '1', '-name', 'test_*.py',
  '-printf', '%f\n', check: true)
foreach file : listing.stdout().split()
  if get_option('gui') or not file.startswith('test_window')
    test(fs.stem(file).substring(5), python, args: files(file),
      env: test_env, suite: 'e2e', timeout: 600)
  endif
endforeach

if get_option('gui')
  executable('drive-models', 'drive-models.c', dependencies: [model_dep, transport_dep])
  executable('word-messages', 'word-messages.c', dependencies: model_dep)
  shared_module('newer-gtk', 'newer-gtk.c',
    dependencies: dependency('gtk4', include_type: 'system'))
endif
