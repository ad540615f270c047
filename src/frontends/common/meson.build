# What our GLX and OSMesa share. They reach Mesa through src/module/bridge, which lies in libgallium_rasterpos.so.
mesa_headers = mesa.get_variable('dep_rasterpos_headers').partial_dependency(
  compile_args : true,
  includes : true,
  sources : true,
).as_system()
frontend_dependency = declare_dependency(
  sources : files('../../support/forks.cpp', '../../support/loaded_objects.cpp', 'screen.cpp'),
  include_directories : src_include,
  # Gallium's interface needs Mesa's definitions.
  compile_args : mesa.get_variable('pre_args'),
  link_with : mesa.get_variable('libgallium_dri'),
  dependencies : [mesa_headers, dependency('threads')],
)
