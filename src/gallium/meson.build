# What the patched Mesa asks for. It compiles the module itself, with its own flags and generated headers.

gallium_sources = files(
  '../fragments/atlas.cpp',
  '../calls/bitmap.cpp',
  '../calls/client_image.cpp',
  '../fragments/converters.cpp',
  '../calls/copy_pixels.cpp',
  '../fragments/direct_state.cpp',
  '../calls/draw_image.cpp',
  '../calls/draw_pixels.cpp',
  '../vertex/fixed_function.cpp',
  '../fragments/fragment_inputs.cpp',
  '../vertex/linking.cpp',
  '../calls/module.cpp',
  '../fragments/quad_batch.cpp',
  '../fragments/quad_draw.cpp',
  '../fragments/quad_shaders.cpp',
  '../calls/raster_pos.cpp',
  '../llvmpipe/tile_scene.cpp',
  '../vertex/user_shader.cpp',
  '../llvmpipe/vertex_draw.cpp',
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
