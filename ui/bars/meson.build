ui_sources += files('adapter-button.c', 'alarm-button.c', 'bar.c', 'file-title.c', 'message-bar.c')
