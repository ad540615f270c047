osmesa_dependency = declare_dependency(
  sources : files(
    'api.cpp',
    'binding.cpp',
    'bundled_libgl.cpp',
    'canvas.cpp',
    'context.cpp',
    'displaced.cpp',
    'formats.cpp',
    'forward.cpp',
    'request.cpp',
    'window_contexts.cpp',
  ),
  dependencies : frontend_dependency,
)

osmesa_exports = static_library(
  'osmesa_exports',
  custom_target(
    output : 'exports.cpp',
    input : export_generator,
    command : [python, '@INPUT0@', '--osmesa', '@OUTPUT@', '@INPUT1@', mesa_tree],
  ),
  include_directories : src_include,
  cpp_args : preload_args,
  gnu_symbol_visibility : 'inlineshidden',
  pic : true,
)
