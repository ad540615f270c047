# In the build tree this folder is laid out as the installed private folder, so the launcher works in both.

hooks_include = include_directories('../include')
src_include = [include_directories('.'), hooks_include]
version_script = meson.current_source_dir() / 'exports.map'

# Only Highway's headers: its shared library would bring in libstdc++.
highway = dependency('libhwy', version : '>= 1.0.0', include_type : 'system').partial_dependency(
  compile_args : true,
  includes : true,
)

sanitizer_args = []
if get_option('checked')
  sanitizer_args = ['-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all']
endif

# Without contraction the position shortcut rounds as the vertex shader does.
core_args = ['-fno-exceptions', '-ffp-contract=off']
# Or the compiler would vectorise no loop that compares floats.
core_args += '-fno-trapping-math'
# Wide loads of fields that were just stored one by one stall, and the small structs here are full of those.
core_args += '-fno-tree-slp-vectorize'
# A short loop that the link happens to lay across a cache line takes a quarter longer.
core_args += '-falign-loops=32'
# Every x86-64 processor either has PREFETCHW or ignores it.
if host_machine.cpu_family() == 'x86_64'
  core_args += '-mprfchw'
endif
checking_args = sanitizer_args
if get_option('checked')
  checking_args += ['-g1', '-fno-omit-frame-pointer', '-DRASTERPOS_FAILING_ALLOCATIONS']
endif

core_sources = files(
  'kernels/pixels/converters.cpp',
  'kernels/pixels/glyph.cpp',
  'kernels/pixels/image.cpp',
  'kernels/pixels/immediate.cpp',
  'kernels/pixels/kernels.cpp',
  'kernels/pixels/placement.cpp',
  'kernels/pixels/resample.cpp',
  'kernels/pixels/resolve.cpp',
  'kernels/pixels/writers.cpp',
  'kernels/position/placed_line.cpp',
  'kernels/position/text_scale.cpp',
  'kernels/primitives/line_batch.cpp',
  'support/cpu_limits.cpp',
  'support/forks.cpp',
  'support/options.cpp',
  'support/stats.cpp',
)

private_libc = declare_dependency(
  link_whole : static_library(
    'private_libc',
    'support/private_libc.cpp',
    cpp_args : ['-fno-exceptions', '-ffunction-sections'],
    pic : true,
  ),
  dependencies : [dependency('dl'), cpp.find_library('m')],
)

configure_file(output : 'rasterpos_version.h', configuration : {'RASTERPOS_VERSION' : '"@0@"'.format(meson.project_version())})

x11 = dependency('x11')
subdir('frontends/x11')
subdir('frontends/remote')
subdir('frontends/egl')
subdir('module')
mesa = subproject('mesa', default_options : mesa_options)
subdir('frontends/common')
subdir('frontends/glx')

link_command = ['ln', '--symbolic', '--relative', '--force', '@INPUT@', '@OUTPUT@']
runtime = []
links = {}
foreach name, library : {
  'libGLX_rasterpos.so.0' : 'libgl',
  'libEGL_rasterpos.so.0' : 'libegl',
  'libgallium_rasterpos.so' : 'libgallium_dri',
}
  links += {name : custom_target(output : name, input : mesa.get_variable(library), command : link_command, build_by_default : true)}
  runtime += links[name]
endforeach

# Defined here so that it lands beside those.
frontend_link_args = [static_runtime, sanitizer_args, '-Wl,-Bsymbolic,--gc-sections,--version-script=' + version_script]
frontend = shared_library(
  'GL_rasterpos',
  dependencies : [glx_dependency, private_libc],
  cpp_args : checking_args,
  gnu_symbol_visibility : 'hidden',
  link_args : frontend_link_args,
  link_depends : version_script,
  install : true,
  install_dir : private_dir,
  # The portable archive takes the 32-bit one from the build tree.
  build_rpath : '$ORIGIN',
  install_rpath : '$ORIGIN',
)
runtime += frontend
configure_file(input : 'loader/vendor/egl_vendor.json', output : '@PLAINNAME@', copy : true, install_dir : private_dir)

subdir('loader')
# The name that the folder has when it is installed.
preload_runtime += custom_target(
  output : 'preload',
  command : ['sh', '-c', 'rm -rf "$0" && ln -s loader "$0"', '@OUTPUT@'],
  build_by_default : true,
)
runtime += preload_runtime

subdir('frontends/osmesa')
libosmesa = shared_library(
  'OSMesa',
  soversion : '8',
  dependencies : [osmesa_dependency, private_libc],
  link_whole : osmesa_exports,
  cpp_args : [checking_args, stack_args],
  gnu_symbol_visibility : 'hidden',
  # llvmpipe's threads outlive a dlclose.
  link_args : frontend_link_args + ['-Wl,-z,nodelete'],
  link_depends : version_script,
  install : true,
  install_dir : private_dir,
  build_rpath : '$ORIGIN',
  install_rpath : '$ORIGIN',
)
osmesa_runtime = [libosmesa]
foreach name : ['libOSMesa.so.6', 'libOSMesa.so.7']
  osmesa_runtime += custom_target(output : name, input : libosmesa, command : link_command, build_by_default : true)
  install_symlink(name, pointing_to : 'libOSMesa.so.8', install_dir : private_dir)
endforeach
runtime += osmesa_runtime
# It has nothing of its own. Preloaded from a platform folder, it answers to one name and loads libOSMesa under the other.
runtime += custom_target(
  output : 'libOSMesa_alias.so',
  input : libosmesa,
  command : [
    meson.get_compiler('c').cmd_array(), '-nostdlib', '-shared', '-o', '@OUTPUT@',
    '-Wl,-z,noexecstack,-soname,libOSMesa.so,--disable-new-dtags,-rpath,$ORIGIN/../..,--no-as-needed', '@INPUT@',
  ],
  build_by_default : true,
  install : true,
  install_dir : private_dir,
)
configure_file(input : 'frontends/osmesa/osmesa.pc', output : '@PLAINNAME@', copy : true, install_dir : private_dir)
# With Mesa's gl.h, as a machine for batch jobs may have none.
runtime += custom_target(
  output : 'include',
  command : [
    'sh', '-c', 'mkdir -p "$1" && to=$(realpath "$1") && cd "$0" && cp --parents GL/osmesa.h GL/gl.h GL/glext.h KHR/khrplatform.h "$to"',
    mesa_tree / 'include',
    '@OUTPUT@',
  ],
  install : true,
  install_dir : private_dir,
)

make_platform_folders = find_program('launcher/make_platform_folders.sh')
platform_arguments = [host_machine.cpu_family(), meson.get_compiler('c').cmd_array()]
runtime += custom_target(
  output : 'platform',
  command : [make_platform_folders, '@OUTDIR@', platform_arguments],
  build_by_default : true,
)
meson.add_install_script(make_platform_folders, private_dir, platform_arguments)

gl = dependency('gl')
egl = dependency('egl')
probes = {}
osmesa = declare_dependency(link_with : libosmesa, dependencies : mesa_headers, link_args : sanitizer_args)
foreach name, api : {'probe' : [gl, x11], 'egl_probe' : egl, 'osmesa_probe' : osmesa}
  probes += {
    name : executable(
      'rasterpos-' + name.replace('_', '-'),
      'launcher' / name + '.cpp',
      include_directories : src_include,
      dependencies : api,
      install : true,
      install_dir : private_dir,
      install_rpath : name == 'osmesa_probe' ? '$ORIGIN' : '',
    ),
  }
  runtime += probes[name]
endforeach

# All that the preload route needs.
alias_target(
  'preload',
  [preload_runtime, frontend, osmesa_runtime, links['libgallium_rasterpos.so']],
  [probes['probe'], probes['osmesa_probe']],
)

# Only the launcher has the commit, so that a new one does not link Mesa again.
commit = vcs_tag(
  input : 'launcher/commit.h.in',
  output : 'rasterpos_commit.h',
  command : ['git', '--git-dir', meson.project_source_root() / '.git', '--work-tree', meson.project_source_root(),
             'describe', '--always', '--dirty=-modified', '--exclude=*'],
  fallback : 'unknown',
)
launcher_library = static_library(
  'launcher',
  commit,
  'launcher/about.cpp',
  'launcher/arguments.cpp',
  'launcher/capture.cpp',
  'launcher/check.cpp',
  'launcher/elf_file.cpp',
  'launcher/environment.cpp',
  'launcher/headless.cpp',
  'launcher/libgl.cpp',
  'launcher/osmesa.cpp',
  'launcher/program.cpp',
  'launcher/route.cpp',
  'launcher/supervisor.cpp',
  'launcher/wayland.cpp',
  'support/cpu_limits.cpp',
  include_directories : src_include,
  cpp_args : [
    '-DRASTERPOS_MESA_VERSION="@0@"'.format(mesa_version),
    '-DRASTERPOS_LLVM_VERSION="@0@"'.format(mesa.get_variable('dep_llvm').version()),
  ],
)
