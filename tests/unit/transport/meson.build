ftdi_headers_dep = dependency('libftdi1', include_type: 'system').partial_dependency(compile_args: true)

area_tests = {
  'connector': [declare_dependency(link_with: rig_lib), transport_dep, usb_headers_dep],
  'ftdi': [transport_dep, usb_headers_dep],
  'spare-pins': [declare_dependency(link_with: rig_lib), transport_dep, usb_headers_dep, ftdi_headers_dep],
  'stretch': [declare_dependency(link_with: rig_lib), transport_dep, usb_headers_dep, ftdi_headers_dep],
  'txn': [],
}
