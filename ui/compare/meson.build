ui_sources += files('compare-dialog.c', 'pair-list.c', 'result-view.c')
