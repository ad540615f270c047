# What the patched Mesa asks for. It compiles the module itself, with its own flags and generated headers.

gallium_sources = files(
  'atlas.cpp',
  'bitmap.cpp',
  'client_image.cpp',
  'converters.cpp',
  'copy_pixels.cpp',
  'direct_state.cpp',
  'draw_image.cpp',
  'draw_pixels.cpp',
  'fixed_function.cpp',
  'fragment_inputs.cpp',
  'linking.cpp',
  'module.cpp',
  'quad_batch.cpp',
  'quad_draw.cpp',
  'quad_shaders.cpp',
  'raster_pos.cpp',
  'tile_scene.cpp',
  'user_shader.cpp',
  'vertex_draw.cpp',
)

meson.override_dependency(
  'rasterpos-hooks',
  declare_dependency(include_directories : hooks_include, link_args : static_runtime + sanitizer_args),
)
meson.override_dependency(
  'rasterpos-module',
  declare_dependency(
    sources : core_sources + gallium_sources,
    include_directories : src_include,
    compile_args : core_args + sanitizer_args + ['-Wextra'] + (get_option('werror') ? ['-Werror'] : []),
    dependencies : highway,
    variables : {'version_script' : version_script},
  ),
)
