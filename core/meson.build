gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')

core_sources = []
foreach subject : ['base', 'i2c', 'chip', 'board', 'log', 'preset', 'formats', 'bench']
  subdir(subject)
endforeach

core_lib = static_library('core', core_sources,
  c_args: '-DMUX_DATA_DIR="@0@"'.format(get_option('prefix') / shipped_dir),
  dependencies: [
    gio_dep,
    dependency('yaml-0.1', include_type: 'system'),
    dependency('libzip', include_type: 'system'),
    dependency('libdeflate', include_type: 'system'),
    dependency('libpcap', include_type: 'system'),
    cc.find_library('m'),
  ],
)
core_dep = declare_dependency(link_with: core_lib, include_directories: '.', dependencies: gio_dep)
