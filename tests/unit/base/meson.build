area_tests = {
  'files': [],
  'json': [],
  'words': [],
  'yaml': [],
}
