project(
  'rasterpos',
  ['c', 'cpp'],
  version : '0.4.0',
  license : 'MIT',
  meson_version : '>= 1.3.0',
  default_options : ['cpp_std=c++20', 'buildtype=release', 'b_ndebug=if-release', 'warning_level=2'],
)

if get_option('checked')
  # Mesa's asserts and ours. They come after the build type's flags, and so win. Mesa compiles much sooner this way.
  add_global_arguments('-UNDEBUG', '-Og', language : ['c', 'cpp'])
endif

fs = import('fs')
cpp = meson.get_compiler('cpp')
mesa_version = fs.read('subprojects/mesa.wrap').split('directory = mesa-')[1].split()[0]
mesa_tree = meson.project_source_root() / 'subprojects/mesa-' + mesa_version
private_dir = get_option('libdir') / 'rasterpos'

# Mesa's generators need mako and yaml, which the first python3 on PATH may lack.
if run_command('sh', '-c', 'python3 -c "import mako, yaml"', check : false).returncode() != 0
  meson.override_find_program('python3', find_program('/usr/bin/python3'))
endif
python = find_program('python3')

static_runtime = get_option('shared_llvm') ? [] : ['-static-libstdc++', '-static-libgcc']

mesa_options = [
  'c_std=c11',
  'cpp_std=c++17',
  'warning_level=1',
  'werror=false',
  'platforms=x11',
  'gallium-drivers=llvmpipe',
  'vulkan-drivers=[]',
  'glx=dri',
  'egl=enabled',
  'gbm=disabled',
  'glvnd=enabled',
  'glvnd-vendor-name=rasterpos',
  'gles1=enabled',
  'gles2=enabled',
  'llvm=enabled',
  'shared-llvm=' + (get_option('shared_llvm') ? 'enabled' : 'disabled'),
  'gallium-va=disabled',
  'gallium-vdpau=disabled',
  'gallium-xa=disabled',
  'video-codecs=[]',
  'build-tests=false',
  'valgrind=disabled',
  'libunwind=disabled',
  'lmsensors=disabled',
  'xlib-lease=disabled',
  'zstd=enabled',
  'zlib=enabled',
  'shader-cache=enabled',
  'xmlconfig=enabled',
  'expat=enabled',
  # Or the 32-bit entry points would lie in a segment that is both writable and executable.
  'glx-read-only-text=true',
]

# Mesa looks for these, which only its other drivers use, and names those that it finds in every compiler command.
# So installing one, as the packages of the tests do, would rebuild everything.
foreach name : ['libudev', 'SPIRV-Tools', 'xcb-keysyms']
  meson.override_dependency(name, dependency('', required : false))
endforeach

subdir('src')

# Defined here so that it lands at the top of the build folder.
prefix = get_option('prefix')
launcher = executable(
  'rasterpos-run',
  ['src/launcher/main.cpp', 'src/support/options.cpp'],
  include_directories : src_include,
  cpp_args : '-DRASTERPOS_PRIVATE_FOLDER="@0@"'.format(fs.relative_to(prefix / private_dir, prefix / get_option('bindir'))),
  link_with : launcher_library,
  link_args : static_runtime,
  install : true,
)

install_man('docs/rasterpos-run.1')

gtest = dependency('gtest', required : get_option('tests'))
gmock = dependency('gmock', required : get_option('tests'))
if gtest.found() and gmock.found()
  test_include = include_directories('tests')
  gtest_main = dependency('gtest', main : true)
  # They run a program on one of the two Mesas that we compare with.
  references = [
    '-DUNPATCHED_SCRIPT="@0@"'.format(find_program('scripts/unpatched').full_path()),
    '-DSYSTEM_MESA_SCRIPT="@0@"'.format(find_program('scripts/lib/system_mesa.sh').full_path()),
  ]
  xvfb_run = find_program('xvfb-run', required : false)
  # Meson would put the preload's folder into the library path of the X server too.
  env_program = find_program('env')
  on_xvfb = ['-u', 'LD_LIBRARY_PATH', 'xvfb-run', '--auto-servernum', '--server-args']
  xvfb_screen = '-screen 0 1280x1024x24 -noreset'
  subdir('tests')
  subdir('piglit-tests')
  subdir('benchmarks')
endif
