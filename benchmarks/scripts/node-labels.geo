// Meshes a square and redraws it with its node numbers, printing a line after each frame.
General.Terminal = 1;
General.FltkRefreshRate = 0;
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Mesh.MeshSizeMax = 0.015;
Mesh 2;
Mesh.NodeLabels = 1;
For frame In {1:20}
  General.ScaleX = 1 + frame / 1000;
  Draw;
  Printf("frame with %g labels", Mesh.NbNodes);
EndFor
Exit;
