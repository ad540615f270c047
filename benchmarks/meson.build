measuring = declare_dependency(
  include_directories : test_include,
  compile_args : references,
  dependencies : [gl, x11],
)
executable('demo', 'demo.cpp', dependencies : [measuring, dependency('libpng')])

frames = declare_dependency(
  sources : ['frames.cpp', 'meshes.cpp', 'textures.cpp', 'workloads.cpp'],
  dependencies : measuring,
)
workloads = executable('workloads', 'benchmark.cpp', dependencies : frames)
sharing = executable('threads', 'threads.cpp', 'meshes.cpp', dependencies : measuring)
first_frame = executable('first-frame', 'first_frame.cpp', dependencies : measuring)
frontend = executable('frontend', 'frontend.cpp', dependencies : frames)
# Linked as a batch job is, but with no RUNPATH, so that without the launcher it gets the system's libOSMesa.
batch = executable(
  'osmesa',
  'osmesa.cpp',
  dependencies : frames,
  link_args : ['-Wl,--no-as-needed', libosmesa.full_path(), '-Wl,--as-needed'],
  link_depends : libosmesa,
)
windows = executable('windows', 'windows.cpp', dependencies : measuring)
remote = executable('remote', 'remote.cpp', dependencies : measuring)

if xvfb_run.found()
  foreach name, command : {
    'workloads' : [launcher, '--driver', workloads],
    'one-thread' : ['env', 'LP_NUM_THREADS=1', launcher, '--driver', workloads, 'frame-', '1x'],
    'threads' : [launcher, '--driver', sharing],
    'first-frame' : [launcher, '--driver', first_frame],
    'frontend' : [launcher, '--preload', frontend],
    'osmesa' : [launcher, '--driver', batch],
    'programs' : [python.full_path(), files('programs.py'), launcher],
    'windows' : [windows, launcher],
    'remote' : [python.full_path(), '-B', files('remote.py'), launcher, remote],
  }
    servers = {'remote' : xvfb_screen + ' -extension MIT-SHM', 'windows' : '-screen 0 4096x2304x24 -noreset'}
    server = servers.get(name, xvfb_screen)
    benchmark(name, env_program, args : [on_xvfb, server, command], depends : runtime, timeout : 3600, verbose : true)
  endforeach
endif
