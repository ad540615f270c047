# The preload's GLX frontend. Mesa links it, with its own flags, into libGL_rasterpos.so.

# These need neither Mesa nor a server.
glx_core_sources = files(
  'choose.cpp',
  'colormap.cpp',
  'config.cpp',
  'config_table.cpp',
  'context_request.cpp',
  'frame.cpp',
  'pixel_codec.cpp',
)

glx_sources = files(
  'api_configs.cpp',
  'api_contexts.cpp',
  'api_drawables.cpp',
  'api_fonts.cpp',
  'api_frames.cpp',
  'api_strings.cpp',
  'canvas.cpp',
  'connection.cpp',
  'context.cpp',
  'emulated_colormaps.cpp',
  'emulated_windows.cpp',
  'image_memory.cpp',
  'presenter.cpp',
  'renderer.cpp',
  'server.cpp',
  'targets.cpp',
  'visuals.cpp',
)

meson.override_dependency(
  'rasterpos-glx',
  declare_dependency(
    sources : glx_core_sources + glx_sources,
    include_directories : src_include,
    compile_args : checking_args + ['-Wextra'] + (get_option('werror') ? ['-Werror'] : []),
    link_args : '-Wl,--version-script=' + version_script,
    dependencies : [x11, dependency('x11-xcb'), dependency('xcb'), dependency('xcb-shm')],
  ),
)
