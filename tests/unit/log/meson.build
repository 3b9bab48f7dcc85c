area_tests = {
  'log-readings': log_feed_dep,
  'log-store': log_feed_dep,
  'series': [],
}
if get_option('gui')
  area_tests += {'log-model': [log_feed_dep, model_dep]}
endif
