executable('demo', 'demo.cpp', include_directories : test_include, dependencies : [gl, x11, dependency('libpng')])

benchmark_program = executable(
  'workloads',
  ['benchmark.cpp', 'workloads.cpp'],
  include_directories : test_include,
  dependencies : [gl, x11],
)

xvfb_run = find_program('xvfb-run', required : false)
if xvfb_run.found()
  foreach name, command : {
    'workloads' : [launcher, '--driver', benchmark_program],
    'programs' : [python.full_path(), files('programs.py'), launcher],
  }
    benchmark(
      name,
      xvfb_run,
      args : ['-a', '-s', '-screen 0 1280x1024x24 -noreset', command],
      depends : runtime,
      timeout : 1200,
      verbose : true,
    )
  endforeach
endif
