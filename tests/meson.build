model_sources = files('model/reference.cpp', 'model/scenario.cpp')
threads = dependency('threads')
test_args = ['-ffp-contract=off']

unit_tests = executable(
  'unit-tests',
  [core_sources, glx_core_sources, model_sources],
  'unit/glx_test.cpp',
  'unit/launcher_test.cpp',
  'unit/placement_test.cpp',
  'unit/position_test.cpp',
  'unit/support_test.cpp',
  'unit/writers_test.cpp',
  include_directories : [src_include, test_include],
  cpp_args : test_args + sanitizer_args,
  link_args : sanitizer_args,
  link_with : launcher_library,
  dependencies : [gtest_main, gmock, highway, threads],
  override_options : ['optimization=1'],
)
test('unit', unit_tests, protocol : 'gtest', timeout : 300)

subdir('gl')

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
test('threads', thread_tests, protocol : 'gtest', timeout : 300)

# libFuzzer comes with Clang, whichever compiler builds the rest.
custom_target(
  output : 'fuzz-pixels',
  input : ['model/fuzz_pixels.cpp', model_sources, core_sources],
  command : [
    find_program('clang++-19', 'clang++'),
    ['-std=c++20', '-O1', '-g1', '-fsanitize=fuzzer', test_args, sanitizer_args],
    ['-I', meson.project_source_root() / 'src', '-I', meson.current_source_dir()],
    ['@INPUT@', '-o', '@OUTPUT@'],
  ],
  # Clang lists the headers of only one source. This target is rebuilt for all of them.
  depends : thread_tests,
  build_by_default : true,
)
