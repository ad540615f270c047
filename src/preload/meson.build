registries = []
foreach name : ['gl.xml', 'glx.xml']
  registries += '/usr/share/khronos-api' / name
  if not fs.exists(registries[-1])
    error('@0@ is missing. It is in the package khronos-api, which scripts/setup installs.'.format(registries[-1]))
  endif
endforeach

exports = custom_target(
  output : 'exports.cpp',
  input : ['generate_exports.py', 'unregistered.txt', registries],
  command : [python, '@INPUT0@', '@OUTPUT@', '@INPUT1@', '@INPUT2@', '@INPUT3@'],
)

# Old 32-bit programs align their stack to only 4 bytes. The module's flags for that would forbid tail calls here.
stack_args = host_machine.cpu_family() == 'x86' ? ['-mstackrealign'] : []

# libX11 is linked although no symbol needs it: the Xlib calls go on to it, and old programs take it for granted.
xlib = '-lX11'
optional_xlib = []
if host_machine.cpu_family() == 'x86'
  # A 32-bit helper must start where there is no 32-bit libX11. The loader skips a missing auxiliary library, but searches
  # a present one before its owner, so the owner is an empty library that comes after ours.
  optional_xlib = custom_target(
    output : 'libX11_optional.so',
    command : [
      meson.get_compiler('c').cmd_array(), '-nostdlib', '-shared', '-x', 'c', '/dev/null', '-o', '@OUTPUT@',
      '-Wl,-z,noexecstack,-soname,libX11_optional.so,--auxiliary,libX11.so.6',
    ],
    install : true,
    install_dir : private_dir / 'preload',
  )
  xlib = optional_xlib.full_path()
endif

preload_libgl = shared_library(
  'GL',
  ['forward.cpp', 'xlib.cpp', exports],
  soversion : '1',
  include_directories : src_include,
  cpp_args : ['-fno-exceptions', '-Wno-cast-function-type', stack_args],
  gnu_symbol_visibility : 'inlineshidden',
  dependencies : x11.partial_dependency(compile_args : true, includes : true),
  link_args : small_library_args + ['-Wl,--disable-new-dtags', '-Wl,--no-as-needed', xlib, '-Wl,--as-needed'],
  link_depends : [version_script, optional_xlib],
  # The second is for when the launcher names it in a platform folder.
  build_rpath : '$ORIGIN:$ORIGIN/libraries',
  install_rpath : '$ORIGIN:$ORIGIN/libraries',
  install : true,
  install_dir : private_dir / 'preload',
)

preload_runtime = [preload_libgl]
foreach name : ['libGLX.so', 'libGLX.so.0', 'libOpenGL.so', 'libOpenGL.so.0']
  preload_runtime += custom_target(
    output : name,
    input : preload_libgl,
    command : link_command,
    build_by_default : true,
  )
  install_symlink(name, pointing_to : 'libGL.so.1', install_dir : private_dir / 'preload')
endforeach
runtime += preload_runtime
