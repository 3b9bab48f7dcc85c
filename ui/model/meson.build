model_sources = files(
  'adapter-list.c',
  'alarms.c',
  'changes.c',
  'commands.c',
  'connection.c',
  'descriptions.c',
  'device-model.c',
  'editor.c',
  'entry-copy.c',
  'history.c',
  'import.c',
  'job-queue.c',
  'log-model.c',
  'losses.c',
  'mailbox.c',
  'messages.c',
  'models.c',
  'open-file.c',
  'poller.c',
  'preferences.c',
  'preview.c',
  'properties.c',
  'recorder.c',
  'script-preview.c',
  'sender.c',
  'shown-devices.c',
  'sim-controls.c',
  'write.c',
)

# The window without GTK.
model_lib = static_library('model', model_sources, include_directories: '..', dependencies: core_dep)
model_dep = declare_dependency(link_with: model_lib, include_directories: '..', dependencies: core_dep)
