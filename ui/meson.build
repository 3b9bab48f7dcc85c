adwaita_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

ui_sources = []
subdir('log')

ui_resources = import('gnome').compile_resources('ui-resources', 'ui.gresource.xml', c_name: 'mux')

ui_lib = static_library('ui', ui_sources, ui_resources,
  dependencies: [core_dep, adwaita_deps, cc.find_library('m')],
)
# Whole, because nothing refers to the resources: they register themselves.
ui_dep = declare_dependency(
  link_whole: ui_lib,
  include_directories: '.',
  dependencies: [core_dep, adwaita_deps],
)
