ui_sources += files('bar.c', 'preview.c')
