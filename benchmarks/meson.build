executable('demo', 'demo.cpp', include_directories : test_include, dependencies : [gl, x11, dependency('libpng')])

frames = declare_dependency(sources : 'workloads.cpp', include_directories : test_include, dependencies : [gl, x11])
workloads = executable('workloads', 'benchmark.cpp', dependencies : frames)
frontend = executable('frontend', 'frontend.cpp', dependencies : [frames, dependency('x11-xcb'), dependency('xcb')])

if xvfb_run.found()
  foreach name, command : {
    'workloads' : [launcher, '--driver', workloads],
    'frontend' : [launcher, '--preload', frontend],
    'programs' : [python.full_path(), files('programs.py'), launcher],
  }
    server = '-screen 0 1280x1024x24 -noreset' + (name == 'frontend' ? ' -extension MIT-SHM' : '')
    benchmark(name, xvfb_run, args : ['-a', '-s', server, command], depends : runtime, timeout : 1200, verbose : true)
  endforeach
endif
