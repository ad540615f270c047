# What our GLX shares with Mesa's GLX and EGL.
x11_sources = files('window_watch.cpp')

meson.override_dependency(
  'rasterpos-x11',
  declare_dependency(
    include_directories : hooks_include,
    link_whole : static_library(
      'x11_hooks',
      [x11_sources, 'size_watch.cpp', '../../support/forks.cpp'],
      include_directories : src_include,
      cpp_args : '-fno-exceptions',
      gnu_symbol_visibility : 'hidden',
      dependencies : dependency('xcb'),
      pic : true,
    ),
    link_args : static_runtime,
  ),
)
