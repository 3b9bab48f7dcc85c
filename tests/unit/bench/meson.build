program_dep = declare_dependency(sources: files('program.c'), dependencies: fake_dep)
area_tests = {
  'align': [],
  'bench': [program_dep],
  'parts': [fake_dep],
  'sample': [program_dep],
  'stored-state': [program_dep],
  'truth': [program_dep],
}
