# Each FOLDER/test_NAME.py drives the built programs. Those named test_window* need the window.
listing = run_command('find', meson.current_source_dir(), '-name', 'test_*.py', '-printf', '%P\n',
  check: true)
foreach file : listing.stdout().split()
  name = fs.stem(file).substring(5)
  if get_option('gui') or not name.startswith('window')
    test(name, python, args: files(file), env: test_env, suite: 'e2e', timeout: 600)
  endif
endforeach

if get_option('gui')
  executable('drive-models', 'support/drive-models.c', dependencies: [model_dep, transport_dep])
  executable('word-messages', 'support/word-messages.c', dependencies: model_dep)
  shared_module('newer-gtk', 'support/newer-gtk.c',
    dependencies: dependency('gtk4', include_type: 'system'))
endif
