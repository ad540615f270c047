# Our tests on Piglit's framework. scripts/setup --for test fetches the sources of its utility library.

piglit_folder = '../build-roots/piglit'
waffle = dependency('waffle-1', required : false)
if not fs.is_dir(piglit_folder) or not waffle.found()
  subdir_done()
endif

util_folder = piglit_folder / 'tests/util'
dispatch = custom_target(
  output : ['piglit-dispatch-gen.h', 'piglit-dispatch-gen.c', 'piglit-util-gl-enum-gen.c'],
  input : util_folder / 'gen_dispatch.py',
  command : [python, '-B', '@INPUT@', '--out-dir', '@OUTDIR@'],
)

features = {}
foreach name : ['ASPRINTF', 'FFS', 'STRCHRNUL', 'STRNDUP', 'HTOBE32', 'HTOLE16', 'HTOLE32', 'HTOLE64', 'ENDIAN_H',
                'FCNTL_H', 'LIBGEN_H', 'SYS_STAT_H', 'SYS_TIME_H', 'SYS_TYPES_H', 'UNISTD_H']
  features += {'HAVE_' + name : 1}
endforeach
configure_file(output : 'config.h', configuration : features)

piglit_headers = declare_dependency(
  sources : dispatch[0],
  include_directories : include_directories(util_folder, piglit_folder / 'src', is_system : true),
  compile_args : ['-D_GNU_SOURCE', '-DPIGLIT_USE_OPENGL', '-DPIGLIT_USE_WAFFLE', '-DPIGLIT_HAS_GLX', '-DPIGLIT_HAS_X11'],
  dependencies : [waffle, x11, gl, cpp.find_library('m')],
)

util_sources = [dispatch[2]]
foreach name : ['dispatch', 'dispatch-init', 'framework-gl', 'log', 'shader', 'subprocess', 'util', 'util-gl',
                'util-png', 'util-waffle']
  util_sources += util_folder / 'piglit-@0@.c'.format(name)
endforeach
foreach name : ['fbo', 'gl', 'wfl', 'winsys', 'x11']
  util_sources += util_folder / 'piglit-framework-gl/piglit_@0@_framework.c'.format(name)
endforeach
piglit_util = static_library(
  'piglit-util',
  util_sources,
  c_args : ['-w', '-DSOURCE_DIR=""', '-DWAFFLE_API_VERSION=0x0103'],
  dependencies : piglit_headers,
  override_options : ['optimization=0', 'werror=false'],
)

foreach name : [
  'accum-return-is-shown',
  'accum-stored-values',
  'arb-vertex-program-replaced',
  'ati-fragment-shader-late-fog',
  'bitmap-overlap-xor',
  'bitmap-raster-texcoord',
  'bitmap-shader-unbound',
  'bitmap-state-of-its-call',
  'drawpixels-far-outside',
  'drawpixels-wider-than-a-texture',
  'front-buffer-after-swap',
  'material-after-pop-attrib',
  'polygon-offset-after-smooth-lines',
  'rasterpos-depth-clamp',
  'rasterpos-lighting',
  'rasterpos-shader-clip-w',
  'rasterpos-shader-distance',
  'rasterpos-unread-outputs',
  'rasterpos-window-corners',
  'unwritten-fragment-inputs',
]
  executable(
    name,
    'tests' / name + '.c',
    c_args : '-Wno-unused-parameter',
    dependencies : piglit_headers,
    link_with : piglit_util,
    link_args : sanitizer_args,
    override_options : ['optimization=0'],
  )
endforeach
