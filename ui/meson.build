adwaita_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

subdir('model')

ui_sources = files('actions.c', 'appearance.c', 'board-actions.c',
  'check-actions.c', 'empty-page.c', 'file-actions.c', 'mode.c',
  'panes.c', 'quit.c', 'window.c')
foreach subject : [
  'bars', 'board', 'bytes', 'common', 'compare', 'dialogs', 'log', 'map', 'matrix', 'picture',
  'pins', 'registers', 'sequences', 'settings', 'sidebar', 'status',
]
  subdir(subject)
endforeach

ui_resources = import('gnome').compile_resources('ui-resources', 'ui.gresource.xml',
  c_name: 'mux', source_dir: ['.', 'icons', '../data/icons'])

ui_lib = static_library('ui', ui_sources, ui_resources,
  dependencies: [model_dep, adwaita_deps, cc.find_library('m')],
)
# Whole, because nothing refers to the resources: they register themselves.
ui_dep = declare_dependency(
  link_whole: ui_lib,
  include_directories: '.',
  dependencies: [model_dep, adwaita_deps],
)
