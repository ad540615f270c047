# One program for each toolkit. scripts/test installs them all; without one, its program is left out.

toolkits = {'es' : [egl, x11]}
foreach name, package : {'coin' : 'Coin', 'glfw' : 'glfw3', 'gtk' : 'gtk+-3.0', 'sdl' : 'sdl2'}
  toolkits += {name : [dependency(package, required : false, disabler : true, include_type : 'system'), x11]}
endforeach
fltk = []
foreach library : ['fltk_gl', 'fltk']
  fltk += cpp.find_library(library, required : false, disabler : true)
endforeach
toolkits += {'fltk' : fltk}

foreach name, libraries : toolkits
  executable(name, name + '.cpp', include_directories : test_include, dependencies : [libraries, gl])
endforeach
