# One program for each toolkit. scripts/test installs them all; without one, its program is left out.

toolkits = {'es' : [egl, x11]}
foreach name, package : {'glfw' : 'glfw3', 'gtk' : 'gtk+-3.0', 'sdl' : 'sdl2'}
  toolkits += {name : [dependency(package, required : false, disabler : true, include_type : 'system'), x11]}
endforeach
# These have no pkg-config file, or not in every release.
foreach name, names : {'coin' : ['Coin'], 'fltk' : ['fltk_gl', 'fltk']}
  libraries = [x11]
  foreach library : names
    libraries += cpp.find_library(library, required : false, disabler : true)
  endforeach
  toolkits += {name : libraries}
endforeach

foreach name, libraries : toolkits
  executable(name, name + '.cpp', include_directories : test_include, dependencies : [libraries, gl])
endforeach
