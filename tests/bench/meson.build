executable('time-bus', 'time-bus.c', dependencies: transport_dep)
executable('time-routes', 'time-routes.c', dependencies: core_dep)
if get_option('gui')
  executable('time-log', 'time-log.c', dependencies: [ui_dep, log_feed_dep])
  executable('time-window', 'time-window.c', dependencies: [ui_dep, transport_dep])
  executable('empty-window', 'empty-window.c', dependencies: adwaita_deps)
endif
