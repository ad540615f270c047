"""Run by ParaView: turns a view of a contour, and prints a line for each frame."""

import ctypes
import os
import sys

from paraview import simple  # type: ignore

# ParaView runs a script before it shows its window, and has no bindings for Qt.
qt = ctypes.CDLL("libQt5Core.so.5")
process_events = qt["_ZN16QCoreApplication13processEventsE6QFlagsIN10QEventLoop17ProcessEventsFlagEE"]

extent = [-60, 60] * 3
contour = simple.Contour(Input=simple.Wavelet(WholeExtent=extent), ContourBy=["POINTS", "RTData"], Isosurfaces=[157.0])
simple.Show(contour)
simple.ResetCamera()
simple.Render()
triangles = contour.GetDataInformation().GetNumberOfCells()
for frame in range(int(os.environ["FRAMES"])):
    simple.GetActiveCamera().Azimuth(1)
    simple.Render()
    process_events(0)
    print(f"frame {frame} {triangles} triangles", file=sys.__stdout__, flush=True)
os._exit(0)
