# One program for each toolkit. scripts/test installs them all; without one, its program is left out.

toolkits = {'es' : [egl, x11]}
foreach name, package : {'glfw' : 'glfw3', 'gtk' : 'gtk+-3.0', 'sdl' : 'sdl2'}
  toolkits += {name : [dependency(package, required : false, disabler : true, include_type : 'system'), x11]}
endforeach
toolkits += {'qt' : []}
foreach package : ['Qt5Gui', 'glew']
  found = dependency(package, method : 'pkg-config', required : false, disabler : true, include_type : 'system')
  toolkits += {'qt' : toolkits['qt'] + found}
endforeach
# These have no pkg-config file, or not in every release.
foreach name, names : {
  'coin' : ['Coin'],
  'fltk' : ['fltk_gl', 'fltk'],
  'glw' : ['GLw', 'Xm', 'Xt'],
  'menus' : ['glut'],
  'palette' : ['glut'],
}
  libraries = [x11]
  foreach library : names
    libraries += cpp.find_library(library, required : false, disabler : true)
  endforeach
  toolkits += {name : libraries}
endforeach

foreach name, libraries : toolkits
  # Qt insists on position-independent code, and has a #warning for GLEW.
  flags = name == 'qt' ? ['-fPIC', '-Wno-cpp'] : []
  executable(name, name + '.cpp', cpp_args : flags, include_directories : test_include, dependencies : [libraries, gl])
endforeach
