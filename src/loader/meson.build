export_generator = files('preload/generate_exports.py', 'preload/unregistered.txt')
exports = custom_target(
  output : 'exports.cpp',
  input : export_generator,
  command : [python, '@INPUT0@', '@OUTPUT@', '@INPUT1@', mesa_tree],
)

# Old 32-bit programs align their stack to only 4 bytes. The module's flags for that would forbid tail calls here.
stack_args = host_machine.cpu_family() == 'x86' ? ['-mstackrealign'] : []

# Our dlopen relies on a tail call, and the stand-ins that ask for their caller do too, also in a debug build.
preload_args = ['-fno-exceptions', '-Wno-cast-function-type', '-O2', stack_args]
compiling = {
  'include_directories' : src_include,
  'gnu_symbol_visibility' : 'inlineshidden',
  'dependencies' : x11.partial_dependency(compile_args : true, includes : true),
}

stub = static_library(
  'stub',
  ['stub/asan_default.cpp', 'stub/frontend.cpp', 'stub/next_definition.cpp'],
  ['../support/forks.cpp', '../support/imports.cpp', '../support/index_mode.cpp', '../support/loaded_objects.cpp'],
  cpp_args : [preload_args, '-ffunction-sections'],
  pic : true,
  kwargs : compiling,
)
stand_in_sources = files('xlib/extension_queries.cpp', 'xlib/glut.cpp', 'xlib/reads.cpp', 'xlib/xlib.cpp')
stand_ins = static_library('stand_ins', stand_in_sources, cpp_args : preload_args, pic : true, kwargs : compiling)
forwarders = static_library(
  'forwarders',
  ['preload/forward.cpp', 'preload/names.cpp', 'preload/under_glvnd.cpp', exports],
  cpp_args : [preload_args, '-isystem', mesa_tree / 'include'],
  pic : true,
  kwargs : compiling,
)

# These load into every child process, whatever runtime that brings. Each segment and each start-up call slows a shell.
small_library_args = [
  '-nostartfiles',
  # pthread_atfork needs this name from the start files. Any address of the library's will do.
  '-Wl,--defsym=__dso_handle=_DYNAMIC',
  '-static-libstdc++',
  '-static-libgcc',
  '-Wl,-Bsymbolic-functions,--gc-sections,-z,nodelete,-z,noseparate-code',
]
stand_in_script = meson.current_source_dir() / 'xlib/version.map'
stand_in_args = ['-Wl,--exclude-libs=libstdc++.a:libgcc_eh.a:libgcc.a', '-Wl,--version-script=' + stand_in_script]
installing = {'link_depends' : [version_script, stand_in_script], 'install' : true, 'install_dir' : private_dir / 'preload'}

foreach name, parts : {
  'vendor' : ['kVendor', 'vendor/glvnd_questions.cpp', stand_ins],
  'driver' : ['kDriver', [], []],
}
  runtime += shared_module(
    'rasterpos_' + name,
    ['vendor/vendor.cpp', parts[1]],
    cpp_args : [preload_args, '-DRASTERPOS_ROUTE=' + parts[0]],
    link_whole : [stub, parts[2]],
    link_args : [small_library_args, stand_in_args, '-Wl,-soname,libGLX_rasterpos.so.0'],
    kwargs : compiling + installing,
  )
endforeach

# The launcher preloads this one in front of whichever libGL the program has.
guest = shared_library(
  'rasterpos_guest',
  link_whole : [stub, stand_ins, forwarders],
  link_args : [small_library_args, stand_in_args],
  kwargs : installing,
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
  ['preload/as_libgl.cpp', stand_in_sources],
  soversion : '1',
  cpp_args : [preload_args, '-DRASTERPOS_VISIBLE_STAND_INS'],
  link_whole : [stub, forwarders],
  link_args : [small_library_args, '-Wl,--disable-new-dtags,--version-script=' + version_script],
  # The second is for when the launcher names it in a platform folder.
  build_rpath : '$ORIGIN:$ORIGIN/libraries',
  install_rpath : '$ORIGIN:$ORIGIN/libraries',
  kwargs : compiling + installing,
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
