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

meson.override_dependency(
  'rasterpos-remote',
  declare_dependency(
    include_directories : hooks_include,
    link_whole : static_library(
      'remote',
      [wire_sources, remote_sources, 'egl_window.cpp', '../../support/loaded_objects.cpp'],
      include_directories : src_include,
      cpp_args : checking_args,
      gnu_symbol_visibility : 'hidden',
      dependencies : [dependency('xcb'), dependency('x11-xcb')],
      pic : true,
    ),
    link_args : [sanitizer_args, '-Wl,--exclude-libs=libstdc++.a:libgcc_eh.a:libgcc.a'],
  ),
)
