# The preload's GLX frontend. Mesa links it, with its own flags, into libGL_rasterpos.so.

# These need neither Mesa nor a server.
glx_core_sources = files(
  'config/choose.cpp',
  'config/config.cpp',
  'config/config_table.cpp',
  'config/context_request.cpp',
  'pixels/colormap.cpp',
  'pixels/frame.cpp',
  'pixels/pixel_codec.cpp',
)

glx_sources = files(
  '../bridge/state_tracker.cpp',
  'api/configs.cpp',
  'api/contexts.cpp',
  'api/drawables.cpp',
  'api/fonts.cpp',
  'api/frames.cpp',
  'api/strings.cpp',
  'display/real_xlib.cpp',
  'display/server.cpp',
  'display/targets.cpp',
  'display/visuals.cpp',
  'present/connection.cpp',
  'present/image_memory.cpp',
  'present/presenter.cpp',
  'render/canvas.cpp',
  'render/context.cpp',
  'render/renderer.cpp',
  'xlib/colormaps.cpp',
  'xlib/windows.cpp',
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
