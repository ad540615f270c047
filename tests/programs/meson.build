# Small programs for tests/system, each reaching GL or getting in its way as some real program does.

glvnd_only = [dependency('opengl'), dependency('glx'), x11]
headers_only = gl.partial_dependency(compile_args : true, includes : true)

executable('linked-gl', 'linked.cpp', dependencies : [gl, x11])
executable('linked-glvnd', 'linked.cpp', dependencies : glvnd_only)
shared_module('plugin-gl', 'linked.cpp', dependencies : [gl, x11])
shared_module('plugin-glvnd', 'linked.cpp', dependencies : glvnd_only)
executable('loading', 'loading.cpp', dependencies : [headers_only, x11])
executable('own-llvm', 'own_llvm.cpp', dependencies : [gl, x11], export_dynamic : true)
executable('static', 'empty.cpp', link_args : '-static', override_options : ['b_sanitize=none'])

# The tests copy these, under the names of their SONAMEs, into the folder that the RPATH names.
shared_module('old-gl', 'bundled.cpp', link_args : '-Wl,-soname,libGL.so.1')
shared_module('old-runtime', 'bundled.cpp', link_args : '-Wl,-soname,libstdc++.so.6')
executable('with-rpath', 'linked.cpp', dependencies : [gl, x11], link_args : '-Wl,--disable-new-dtags', build_rpath : '$ORIGIN/lib')
