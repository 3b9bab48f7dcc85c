plan_text_dep = declare_dependency(sources: files('plan-text.c'))
area_tests = {
  'catalog': [declare_dependency(sources: files('../chip-text.c'))],
  'cells': [],
  'chip-load': [declare_dependency(sources: files('../chip-text.c'))],
  'chips': [declare_dependency(sources: files('../chip-facts.c'))],
  'codecs': [fake_dep],
  'combinations': [fake_dep, plan_text_dep],
  'explain': [fake_dep],
  'guesses': [fake_dep, plan_text_dep],
  'observe': [fake_dep],
  'plan': [fake_dep],
  'properties': [fake_dep],
  'route': [fake_dep],
  'settings': [fake_dep, plan_text_dep],
  'shapes': [fake_dep, plan_text_dep],
  'state': [fake_dep, plan_text_dep],
  'values': [fake_dep, plan_text_dep],
}
