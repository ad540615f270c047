registries = []
foreach name : ['gl.xml', 'glx.xml']
  registries += '/usr/share/khronos-api' / name
  if not fs.exists(registries[-1])
    error('@0@ is missing. It is in the package khronos-api, which scripts/setup installs.'.format(registries[-1]))
  endif
endforeach

export_generator = files('preload/generate_exports.py', 'preload/unregistered.txt')
exports = custom_target(
  output : 'exports.cpp',
  input : [export_generator, registries],
  command : [python, '@INPUT0@', '@OUTPUT@', '@INPUT1@', '@INPUT2@', '@INPUT3@'],
)

# Old 32-bit programs align their stack to only 4 bytes. The module's flags for that would forbid tail calls here.
stack_args = host_machine.cpu_family() == 'x86' ? ['-mstackrealign'] : []

preload_args = ['-fno-exceptions', '-Wno-cast-function-type', stack_args]
preload_objects = static_library(
  'preload',
  ['preload/extension_queries.cpp', 'preload/forward.cpp', 'preload/glut.cpp', 'preload/names.cpp', 'preload/providers.cpp', 'preload/under_glvnd.cpp', 'preload/xlib.cpp'],
  ['../support/asan_default.cpp', '../support/imports.cpp', exports],
  include_directories : src_include,
  # Our dlopen relies on a tail call, also in a debug build.
  cpp_args : [preload_args, '-O2'],
  gnu_symbol_visibility : 'inlineshidden',
  dependencies : x11.partial_dependency(compile_args : true, includes : true),
  pic : true,
)

# The launcher preloads this one, in front of whichever libGL the program has.
guest = shared_library(
  'rasterpos_guest',
  link_whole : preload_objects,
  link_args : small_library_args,
  link_depends : version_script,
  install : true,
  install_dir : private_dir / 'preload',
)

# It has nothing of its own. In the library path as libGLX.so.0, it leads to the guest, and brings libX11 as glvnd's does.
guest_as_libglx = custom_target(
  output : 'libGLX_guest.so',
  input : guest,
  command : [
    meson.get_compiler('c').cmd_array(), '-nostdlib', '-shared', '-o', '@OUTPUT@',
    '-Wl,-z,noexecstack,-soname,libGLX.so.0,--no-as-needed', '@INPUT@', '-lX11',
  ],
  build_by_default : true,
  install : true,
  install_dir : private_dir / 'preload',
)

# The same functions, for where there may be no libGL, and for use without the launcher.
preload_libgl = shared_library(
  'GL',
  'preload/as_libgl.cpp',
  soversion : '1',
  include_directories : src_include,
  cpp_args : preload_args,
  gnu_symbol_visibility : 'inlineshidden',
  link_whole : preload_objects,
  link_args : small_library_args + ['-Wl,--disable-new-dtags'],
  link_depends : version_script,
  # The second is for when the launcher names it in a platform folder.
  build_rpath : '$ORIGIN:$ORIGIN/libraries',
  install_rpath : '$ORIGIN:$ORIGIN/libraries',
  install : true,
  install_dir : private_dir / 'preload',
)

preload_runtime = [guest, guest_as_libglx, preload_libgl]
foreach name : ['libGLX.so', 'libGLX.so.0', 'libOpenGL.so', 'libOpenGL.so.0']
  preload_runtime += custom_target(
    output : name,
    input : preload_libgl,
    command : link_command,
    build_by_default : true,
  )
  install_symlink(name, pointing_to : 'libGL.so.1', install_dir : private_dir / 'preload')
endforeach
