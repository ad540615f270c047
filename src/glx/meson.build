# The preload's GLX frontend.

# These need neither Mesa nor a server.
glx_core_sources = files(
  '../support/imports.cpp',
  'config/choose.cpp',
  'config/config.cpp',
  'config/config_table.cpp',
  'config/context_request.cpp',
  'pixels/colormap.cpp',
  'pixels/frame.cpp',
  'pixels/index_runs.cpp',
  'pixels/indices.cpp',
  'pixels/pixel_codec.cpp',
  'pixels/scroll.cpp',
  'pixels/update.cpp',
)

glx_sources = files(
  '../xserver/shared_memory.cpp',
  'api/configs.cpp',
  'api/contexts.cpp',
  'api/drawables.cpp',
  'api/fonts.cpp',
  'api/frames.cpp',
  'api/strings.cpp',
  'display/index_windows.cpp',
  'display/real_xlib.cpp',
  'display/server.cpp',
  'display/targets.cpp',
  'display/visuals.cpp',
  'present/connection.cpp',
  'present/flight.cpp',
  'present/image_memory.cpp',
  'present/painter.cpp',
  'present/presenter.cpp',
  'present/read_back.cpp',
  'present/refresh_rate.cpp',
  'render/binding.cpp',
  'render/canvas.cpp',
  'render/context.cpp',
  'render/renderer.cpp',
  'xlib/colored_gc.cpp',
  'xlib/colormaps.cpp',
  'xlib/drawing.cpp',
  'xlib/flushing.cpp',
  'xlib/images.cpp',
  'xlib/pixmaps.cpp',
  'xlib/resizing.cpp',
  'xlib/visuals.cpp',
  'xlib/windows.cpp',
)

glx_dependency = declare_dependency(
  sources : glx_core_sources + glx_sources,
  dependencies : [
    frontend_dependency,
    x11,
    dependency('x11-xcb'),
    dependency('xcb'),
    dependency('xcb-randr'),
    dependency('xcb-shm'),
  ],
)
