osmesa_tests = executable(
  'osmesa-tests',
  ['buffer_test.cpp', 'context_test.cpp'],
  dependencies : [osmesa, gtest_main, gmock, threads],
  override_options : ['optimization=0'],
)
test(
  'osmesa',
  env_program,
  args : ['-u', 'DISPLAY', osmesa_tests, '--gtest_brief=1'],
  env : sanitizer_variables,
  suite : 'quick',
  timeout : 600,
)
