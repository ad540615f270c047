# The way to a server without shared memory. Our GLX has a copy, and so has Mesa's EGL.
wire_sources = files('../wire/ink.cpp', '../wire/link.cpp', '../wire/rough.cpp', '../wire/scroll.cpp', '../wire/update.cpp')
remote_sources = files(
  'backlog.cpp',
  'enlarger.cpp',
  'mirror.cpp',
  'outbox.cpp',
  'pacer.cpp',
  'painter.cpp',
  'reads.cpp',
  'refresher.cpp',
  'resources.cpp',
  'wire_presenter.cpp',
)
