# What Mesa's EGL links of ours.
meson.override_dependency(
  'rasterpos-egl',
  declare_dependency(
    include_directories : hooks_include,
    link_whole : static_library(
      'egl',
      ['devices.cpp', 'screen_dpi.cpp', 'window.cpp', wire_sources, remote_sources, '../../support/loaded_objects.cpp'],
      include_directories : src_include,
      cpp_args : checking_args,
      gnu_symbol_visibility : 'hidden',
      dependencies : [dependency('xcb'), dependency('x11-xcb')],
      pic : true,
    ),
    link_args : [sanitizer_args, '-Wl,--exclude-libs=libstdc++.a:libgcc_eh.a:libgcc.a'],
  ),
)
