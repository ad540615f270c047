random_library = static_library(
  'random',
  'random/frames.cpp',
  'random/geometry.cpp',
  'random/lists.cpp',
  'random/log.cpp',
  'random/meshes.cpp',
  'random/objects.cpp',
  'random/observations.cpp',
  'random/passes.cpp',
  'random/program.cpp',
  'random/raster_calls.cpp',
  'random/results.cpp',
  'random/shaders.cpp',
  'random/sheets.cpp',
  'random/textures.cpp',
  include_directories : test_include,
  dependencies : [gl, x11],
  override_options : ['optimization=0'],
)
random_program = executable(
  'random-program',
  'random/main.cpp',
  # Only here, as it stands in front of XCB.
  'random/windows.cpp',
  include_directories : test_include,
  dependencies : [gl, x11, threads],
  link_with : random_library,
  export_dynamic : true,
  link_args : sanitizer_args,
  override_options : ['optimization=0'],
)

gl_tests = executable(
  'gl-tests',
  'bad_input_test.cpp',
  'bitmap_test.cpp',
  'copy_test.cpp',
  'feedback_test.cpp',
  'float_trap_test.cpp',
  'fragment_property_test.cpp',
  'fragment_test.cpp',
  'format_property_test.cpp',
  'frontend_property_test.cpp',
  'frontend_test.cpp',
  'frontend_visual_test.cpp',
  'geometry_test.cpp',
  'glx_test.cpp',
  'guest_test.cpp',
  'harness.cpp',
  'image_test.cpp',
  'index_colormap_test.cpp',
  'index_test.cpp',
  'index_visual_test.cpp',
  'index_window_test.cpp',
  'large_draw_test.cpp',
  'linking_test.cpp',
  'list_test.cpp',
  'options_test.cpp',
  'order_property_test.cpp',
  'order_test.cpp',
  'pass_test.cpp',
  'position_property_test.cpp',
  'position_shader_test.cpp',
  'position_test.cpp',
  'program_test.cpp',
  'samples_test.cpp',
  'shader_stage_test.cpp',
  'shading_test.cpp',
  'stored_color_test.cpp',
  'stress_test.cpp',
  'trace_property_test.cpp',
  'trace_test.cpp',
  'window_test.cpp',
  # The one needs the checked build's failing allocations, the other the C library's allocator.
  get_option('checked') ? 'out_of_memory_test.cpp' : 'long_run_test.cpp',
  include_directories : [test_include, hooks_include],
  cpp_args : [references, '-DRANDOM_PROGRAM="@0@"'.format(random_program.full_path())],
  dependencies : [gl, x11, gtest_main, gmock],
  link_with : random_library,
  link_args : sanitizer_args,
  export_dynamic : true,
  override_options : ['optimization=0'],
)

if not xvfb_run.found()
  warning('xvfb-run is missing, so meson test runs no GL-level test. scripts/setup installs it.')
  subdir_done()
endif

# Patterns of --gtest_filter.
preload_only = 'Frontend*:Index*'
rules = '*-*Property.*:LongRun.*:Switches.*:RandomWindows.*:KeepEdgeLabels.*:BitmapScale3.*'
properties = '*Property.*'
writers = 'FormatProperty.*:FragmentProperty.*:TraceProperty.FramesHave*:TraceProperty.MeshesHave*:*.PassesHave*'
writers += ':InterpreterProperty.*'
few = {'RASTERPOS_TEST_SEEDS' : '1'}
nofast = {'RASTERPOS_DEBUG' : 'nofast'}
edge = {'RASTERPOS_KEEP_EDGE_LABELS' : '1'}
scale = {'RASTERPOS_BITMAP_SCALE' : '3'}
sse4 = {'GALLIUM_OVERRIDE_CPU_CAPS' : 'avx'}
baseline = {'GALLIUM_OVERRIDE_CPU_CAPS' : 'sse2'}

# Each is one process on an X server of its own: its pattern, its variables, and its tier on the driver and on the
# preload. The slow ones come first, so that they start first.
groups = {
  'many-programs' : ['LongRun.DistinctVertexPrograms', {'RASTERPOS_TEST_PROGRAMS' : '10000'}, 'full', ''],
  'many-traces' : ['TraceProperty.*-*SystemsMesa*', {'RASTERPOS_TEST_SEEDS' : '200'}, 'full', ''],
  'many-switches' : ['Switches.*', {'RASTERPOS_TEST_SEEDS' : '20'}, 'full', ''],
  'many-properties' : [properties, {}, 'full', 'full'],
  'many-writers-sse4' : [writers, sse4, 'full', 'full'],
  'many-writers-baseline' : [writers, baseline, 'full', 'full'],
  'long-runs' : ['LongRun.*', {}, 'full', 'full'],
  'more-properties' : [properties, {'RASTERPOS_TEST_SEEDS' : '3'}, 'usual', ''],
  'switches' : ['Switches.*', few, 'usual', ''],
  'short-runs' : ['LongRun.*', {'RASTERPOS_TEST_PROGRAMS' : '300'}, 'usual', ''],
  'properties' : [properties, few, 'quick', 'full'],
  'frontend-properties' : ['FrontendProperty.*', {}, '', 'quick'],
  'traces' : ['TraceProperty.*', few, '', 'quick'],
  'properties-nofast' : [properties, few + nofast, 'usual', 'full'],
  'writers-sse4' : [writers, few + sse4, 'usual', ''],
  'writers-baseline' : [writers, few + baseline, 'usual', ''],
  'rules' : [rules, {}, 'quick', 'quick'],
  'rules-large' : [rules, {'RASTERPOS_DEBUG' : 'alldrawslarge'}, 'usual', ''],
  'rules-nofast' : [rules, nofast, 'usual', 'usual'],
  'edge-labels' : ['KeepEdgeLabels.*', edge, 'quick', 'quick'],
  'edge-labels-nofast' : ['KeepEdgeLabels.*', edge + nofast, 'usual', 'usual'],
  'bitmap-scale' : ['BitmapScale3.*', scale, 'quick', 'quick'],
  'bitmap-scale-nofast' : ['BitmapScale3.*', scale + nofast, 'usual', 'usual'],
}

# Each way in, on a server that shares memory with us and on one that does not.
foreach route, flags : {'vendor' : [], 'driver' : ['--driver'], 'preload' : ['--preload']}
  foreach server, extra : {'local' : '', 'wire' : ' -extension MIT-SHM'}
    foreach tier, seeds : {'quick' : '1', 'full' : '40'}
      test(
        '-'.join('windows', server, route, tier),
        env_program,
        args : [on_xvfb, xvfb_screen + extra, launcher, flags, gl_tests, '--gtest_brief=1', '--gtest_filter=RandomWindows.*'],
        env : sanitizer_variables + {'RASTERPOS_TEST_SEEDS' : seeds, 'MALLOC_PERTURB_' : '0'},
        depends : [runtime, random_program],
        suite : tier,
        timeout : 3600,
      )
    endforeach
  endforeach
endforeach

# The frontend's own code, under the thread sanitizer, is linked into the tests. Their GL calls go through glvnd.
if not get_option('checked') and host_machine.cpu_family() != 'x86'
  frontend_thread_tests = executable(
    'frontend-thread-tests',
    ['frontend_property_test.cpp', 'harness.cpp', 'stress_test.cpp'],
    include_directories : test_include,
    cpp_args : ['-fsanitize=thread', '-g1'],
    link_args : '-fsanitize=thread',
    dependencies : [glx_dependency, gl, gtest_main, gmock],
    override_options : ['optimization=0'],
  )
  test(
    'frontend-threads',
    env_program,
    args : [on_xvfb, xvfb_screen, frontend_thread_tests, '--gtest_brief=1', '--gtest_filter=*.Threads*'],
    # The sanitizer cannot see how Mesa, which is not built for it, orders its own accesses.
    env : {'TSAN_OPTIONS' : 'ignore_noninstrumented_modules=1', 'RASTERPOS_TEST_SEEDS' : '4'},
    suite : 'usual',
    timeout : 1200,
  )
endif

foreach name, group : groups
  foreach route, tier : {'driver' : group[2], 'preload' : group[3]}
    # The checked build has no long runs.
    if tier == '' or (get_option('checked') and group[0].startswith('LongRun'))
      continue
    endif
    pattern = group[0]
    if route == 'driver'
      pattern += (pattern.contains('-') ? ':' : '-') + preload_only
    endif
    test(
      name + '-' + route,
      env_program,
      args : [on_xvfb, xvfb_screen, launcher, '--' + route, gl_tests, '--gtest_brief=1', '--gtest_filter=' + pattern],
      # Meson would have the C library fill all freed memory, which doubles the time of some.
      env : group[1] + sanitizer_variables + (tier == 'quick' ? {'MALLOC_PERTURB_' : '0'} : {}),
      depends : [runtime, random_program],
      suite : tier,
      timeout : tier == 'full' ? 7200 : 1200,
    )
  endforeach
endforeach

# The suites that need no window, through OSMesa and with no display.
without_window = [
  'BadInput.*:Bitmap.*:Copy.*:Feedback.*:Fragment.*:Image.*:Linking.*:Position.*:PositionShader.*:ShaderStage.*',
  'Pass.*:Geometry.*:List.*:Program.*:SampleBuffer.*:Shading.*:StoredColor.*:Trace.*:FormatProperty.*:PositionProperty.*',
]
test(
  'rules-osmesa',
  env_program,
  args : ['-u', 'DISPLAY', launcher, gl_tests, '--gtest_brief=1', '--gtest_filter=' + ':'.join(without_window)],
  env : few + sanitizer_variables + {'RASTERPOS_TEST_OSMESA' : '1', 'MALLOC_PERTURB_' : '0'},
  depends : runtime,
  suite : 'usual',
  timeout : 1200,
)
