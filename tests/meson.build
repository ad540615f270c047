model_sources = files('model/reference.cpp', 'model/scenario.cpp')
threads = dependency('threads')
test_args = ['-ffp-contract=off']

unit_tests = executable(
  'unit-tests',
  [glx_core_sources, model_sources],
  'unit/cpu_limits_test.cpp',
  'unit/glx_test.cpp',
  'unit/launcher_test.cpp',
  'unit/loaded_objects_test.cpp',
  'unit/placement_test.cpp',
  'unit/position_test.cpp',
  'unit/rough_test.cpp',
  'unit/support_test.cpp',
  'unit/update_test.cpp',
  'unit/writers_test.cpp',
  include_directories : [src_include, test_include],
  cpp_args : test_args + sanitizer_args,
  link_args : sanitizer_args,
  # The very objects that the driver has.
  link_with : [launcher_library, mesa.get_variable('librasterpos')],
  dependencies : [gtest_main, gmock, highway, threads],
  override_options : ['optimization=1'],
)
test('unit', unit_tests, args : '--gtest_brief=1', suite : 'quick', timeout : 300)

# The tiers. Each has the tests of the one before.
add_test_setup('quick', is_default : true, exclude_suites : ['usual', 'full'])
add_test_setup('usual', exclude_suites : ['full'])
add_test_setup('full')

sanitizer_variables = {}
if get_option('checked')
  sanitizer_variables = {
    'ASAN_OPTIONS' : 'allocator_may_return_null=1',
    'LSAN_OPTIONS' : 'suppressions=@0@/gl/leaks.supp:print_suppressions=0'.format(meson.current_source_dir()),
    # With asserts, Mesa prints each GL error.
    'MESA_DEBUG' : 'silent',
  }
endif

subdir('gl')
subdir('osmesa')

if not get_option('checked')
  subdir('programs')
  subdir('toolkits')
  subdir_done()
endif

thread_tests = executable(
  'thread-tests',
  [core_sources, model_sources],
  'unit/support_test.cpp',
  'unit/writers_test.cpp',
  include_directories : [src_include, test_include],
  cpp_args : test_args + ['-fsanitize=thread', '-g1'],
  link_args : '-fsanitize=thread',
  dependencies : [gtest_main, gmock, highway, threads],
  override_options : ['optimization=1'],
)
test('threads', thread_tests, args : '--gtest_brief=1', suite : 'quick', timeout : 300)

# libFuzzer comes with Clang, whichever compiler builds the rest. scripts/test --full asks for this target.
custom_target(
  output : 'fuzz-pixels',
  input : ['model/fuzz_pixels.cpp', model_sources, core_sources],
  command : [
    find_program('clang++-19', 'clang++'),
    ['-std=c++20', '-O1', '-g1', '-fsanitize=fuzzer', test_args, sanitizer_args],
    ['-I', meson.project_source_root() / 'src', '-I', meson.project_source_root() / 'include'],
    ['-I', meson.current_source_dir()],
    ['@INPUT@', '-o', '@OUTPUT@'],
  ],
  # Clang lists the headers of only one source. This target is rebuilt for all of them.
  depends : thread_tests,
)
