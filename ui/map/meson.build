ui_sources += files('hex-map.c', 'memory-page.c', 'plain-page.c', 'program-dialog.c')
