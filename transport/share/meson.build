transport_sources += files(
  'fields.c',
  'json.c',
  'messages.c',
  'objects.c',
  'peer.c',
  'remote.c',
  'requests.c',
  'server.c',
  'services.c',
  'simulate.c',
  'socket.c',
  'stream.c',
)
