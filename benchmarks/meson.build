executable('demo', 'demo.cpp', include_directories : test_include, dependencies : [gl, x11, dependency('libpng')])

benchmark_program = executable(
  'workloads',
  ['benchmark.cpp', 'workloads.cpp'],
  include_directories : test_include,
  dependencies : [gl, x11],
)

xvfb_run = find_program('xvfb-run', required : false)
if xvfb_run.found()
  benchmark(
    'workloads',
    xvfb_run,
    args : ['-a', '-s', '-screen 0 1280x720x24 -noreset', launcher, '--driver', benchmark_program],
    depends : runtime,
    timeout : 1200,
    verbose : true,
  )
endif
