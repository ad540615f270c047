# What the patched Mesa asks for. It compiles the module itself, with its own flags and generated headers.

gallium_sources = files(
  'bridge/driconf.cpp',
  'bridge/filters.cpp',
  'bridge/state_tracker.cpp',
  'calls/bitmap.cpp',
  'calls/client_image.cpp',
  'calls/copy_pixels.cpp',
  'calls/draw_image.cpp',
  'calls/draw_pixels.cpp',
  'calls/module.cpp',
  'calls/raster_pos.cpp',
  'fragments/direct_state.cpp',
  'fragments/fragment_stage.cpp',
  'fragments/image_shader.cpp',
  'geometry/line_setup.cpp',
  'geometry/rectangle_setup.cpp',
  'geometry/small_draw.cpp',
  'images/source_format.cpp',
  'images/transfer.cpp',
  'index/mode.cpp',
  'index/read_pixels.cpp',
  'index/shaders.cpp',
  'linking/resources.cpp',
  'linking/stages.cpp',
  'linking/versions.cpp',
  'llvmpipe/blit.cpp',
  'llvmpipe/driver.cpp',
  'llvmpipe/fragment_function.cpp',
  'llvmpipe/polygon_stage.cpp',
  'llvmpipe/target.cpp',
  'llvmpipe/tile_scene.cpp',
  'llvmpipe/vertex_draw.cpp',
  'llvmpipe/window_buffers.cpp',
  'process/glvnd.cpp',
  'process/guards.cpp',
  'process/swaps.cpp',
  'process/switches.cpp',
  'process/trap_guard.cpp',
  '../support/loaded_objects.cpp',
  'vertex/fixed_function.cpp',
  'vertex/picking.cpp',
  'vertex/stored_vertices.cpp',
  'vertex/user_shader.cpp',
)

# Old 32-bit programs align the stack to 4 bytes. Mesa's flag for that stops GCC from inlining into the vector writers.
realign_args = host_machine.cpu_family() == 'x86' ? ['-mno-stackrealign', '-mincoming-stack-boundary=2'] : []

meson.override_dependency(
  'rasterpos-hooks',
  declare_dependency(include_directories : hooks_include, link_args : static_runtime + sanitizer_args),
)
meson.override_dependency('rasterpos-libc', private_libc)
meson.override_dependency(
  'rasterpos-module',
  declare_dependency(
    sources : core_sources + gallium_sources,
    include_directories : src_include,
    compile_args : core_args + realign_args + checking_args + ['-Wextra'] + (get_option('werror') ? ['-Werror'] : []),
    dependencies : highway,
    variables : {'version_script' : version_script},
  ),
)
