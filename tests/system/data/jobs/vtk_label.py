"""Saves a labelled red sphere as vtk.png."""

import vtkmodules.vtkRenderingFreeType  # noqa: F401
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401
from vtkmodules import vtkRenderingCore as core
from vtkmodules.vtkFiltersSources import vtkSphereSource
from vtkmodules.vtkIOImage import vtkPNGWriter

sphere = vtkSphereSource()
mapper = core.vtkPolyDataMapper()
mapper.SetInputConnection(sphere.GetOutputPort())
actor = core.vtkActor()
actor.SetMapper(mapper)
actor.GetProperty().SetColor(1, 0, 0)
label = core.vtkTextActor()
label.SetInput("A sphere")
renderer = core.vtkRenderer()
renderer.AddActor(actor)
renderer.AddActor(label)
window = core.vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetSize(200, 200)
window.AddRenderer(renderer)
window.Render()

picture = core.vtkWindowToImageFilter()
picture.SetInput(window)
writer = vtkPNGWriter()
writer.SetInputConnection(picture.GetOutputPort())
writer.SetFileName("vtk.png")
writer.Write()
value = picture.GetOutput().GetScalarComponentAsFloat
has_label = any(value(x, y, 0, 1) > 128 for x in range(60) for y in range(16))
print("drawn" if value(100, 100, 0, 0) > 128 and has_label else "blank")
