"""Draws `empty`, `mesh` or `volume` in a VTK window with its default samples, and prints a line for each frame."""

import os
import sys

from vtkmodules import all as vtk  # type: ignore


def mesh() -> vtk.vtkProp:
    mapper = vtk.vtkPolyDataMapper()
    sphere = vtk.vtkSphereSource()
    sphere.SetThetaResolution(1000)
    sphere.SetPhiResolution(502)
    mapper.SetInputConnection(sphere.GetOutputPort())
    actor = vtk.vtkActor()
    actor.SetMapper(mapper)
    return actor


def volume() -> vtk.vtkProp:
    wavelet = vtk.vtkRTAnalyticSource()
    wavelet.SetWholeExtent(*[-32, 31] * 3)
    mapper = vtk.vtkGPUVolumeRayCastMapper()
    mapper.SetInputConnection(wavelet.GetOutputPort())
    mapper.AutoAdjustSampleDistancesOff()
    colors = vtk.vtkColorTransferFunction()
    opacities = vtk.vtkPiecewiseFunction()
    for value, warmth in [(40, 0.0), (280, 1.0)]:
        colors.AddRGBPoint(value, warmth, 0.4, 1 - warmth)
        opacities.AddPoint(value, 0.08 * warmth)
    prop = vtk.vtkVolume()
    prop.SetMapper(mapper)
    prop.GetProperty().SetColor(colors)
    prop.GetProperty().SetScalarOpacity(opacities)
    prop.GetProperty().SetInterpolationTypeToLinear()
    return prop


SCENES = {"empty": ("an empty window", None), "mesh": ("a million triangles", mesh), "volume": ("64³ voxels", volume)}

content, make_prop = SCENES[sys.argv[1]]
renderer = vtk.vtkRenderer()
renderer.SetBackground(0.3, 0.3, 0.4)
if make_prop:
    renderer.AddViewProp(make_prop())
renderer.ResetCamera()
window = vtk.vtkRenderWindow()
window.SetSize(1280, 720)
window.AddRenderer(renderer)
for frame in range(int(os.environ["FRAMES"])):
    renderer.GetActiveCamera().Azimuth(1)
    window.Render()
    print(f"frame {frame} {content}", flush=True)
