# Each target's source. Its seeds are in seeds/NAME; an input that once broke it belongs there too.
fuzz_targets = {
  'aardvark': 'fuzz-script.c',
  'adi': 'fuzz-script.c',
  'board': 'fuzz-board.c',
  'csv': 'fuzz-log.c',
  'description': 'fuzz-description.c',
  'ftrace': 'fuzz-log.c',
  'i2cdump': 'fuzz-log.c',
  'message': 'fuzz-message.c',
  'pcap': 'fuzz-log.c',
  'preset': 'fuzz-preset.c',
  'register-list': 'fuzz-register-list.c',
  'saleae-analyser': 'fuzz-log.c',
  'saleae-list': 'fuzz-log.c',
  'saleae-table': 'fuzz-log.c',
  'samples': 'fuzz-log.c',
  'script': 'fuzz-script.c',
  'sigrok': 'fuzz-sigrok.c',
  'sigrok-text': 'fuzz-log.c',
  'ti': 'fuzz-script.c',
  'vcd': 'fuzz-log.c',
  'wire': 'fuzz-log.c',
}

fuzz_deps = [transport_dep, json_dep, dependency('libzip', include_type: 'system')]
fuzz_lib = static_library('fuzz', 'fuzz.c', get_option('fuzz') ? [] : 'replay.c',
  dependencies: fuzz_deps)

foreach name, source : fuzz_targets
  target = executable('fuzz-' + name, source, link_with: fuzz_lib, dependencies: fuzz_deps,
    link_args: get_option('fuzz') ? '-fsanitize=fuzzer' : [])
  if not get_option('fuzz')
    test('seeds-' + name, target, args: meson.current_source_dir() / 'seeds' / name,
      env: test_env, suite: 'unit')
  endif
endforeach
