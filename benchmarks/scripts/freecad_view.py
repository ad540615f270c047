"""Run by FreeCAD: turns a view of one small part, and prints a line for each frame."""

import os
import sys

import FreeCAD  # type: ignore
import FreeCADGui  # type: ignore
from PySide2 import QtCore, QtWidgets  # type: ignore


def draw_frames() -> None:
    FreeCADGui.getMainWindow().resize(1280, 800)
    document = FreeCAD.newDocument()
    document.addObject("Part::Torus")
    document.recompute()
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.fitAll()
    for frame in range(int(os.environ["FRAMES"])):
        view.setCameraOrientation(FreeCAD.Rotation(FreeCAD.Vector(1, 0.3, 0), 30 + frame % 30).Q)
        view.redraw()
        QtWidgets.QApplication.processEvents()
        print(f"frame {frame} a torus", file=sys.__stdout__, flush=True)
    os._exit(0)


QtCore.QTimer.singleShot(500, draw_frames)
