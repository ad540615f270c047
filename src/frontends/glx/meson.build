# The preload's GLX frontend.

# These need neither Mesa nor a server.
glx_core_sources = files(
  '../../support/imports.cpp',
  'cells/colormap.cpp',
  'cells/index_runs.cpp',
  'cells/indices.cpp',
  'config/choose.cpp',
  'config/config.cpp',
  'config/config_table.cpp',
  'config/context_request.cpp',
  'wire/frame.cpp',
  'wire/pixel_codec.cpp',
  'wire/scroll.cpp',
  'wire/update.cpp',
)

glx_sources = files(
  '../../xserver/shared_memory.cpp',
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
  'pseudocolor/colored_gc.cpp',
  'pseudocolor/colormaps.cpp',
  'pseudocolor/drawing.cpp',
  'pseudocolor/flushing.cpp',
  'pseudocolor/images.cpp',
  'pseudocolor/pixmaps.cpp',
  'pseudocolor/resizing.cpp',
  'pseudocolor/visuals.cpp',
  'pseudocolor/windows.cpp',
  'render/binding.cpp',
  'render/canvas.cpp',
  'render/context.cpp',
  'render/renderer.cpp',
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
