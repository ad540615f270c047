// Meshes a plate with a hole, draws its node numbers and saves gmsh.png.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 3, 2};
Disk(2) = {1, 1, 0, 0.5};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
Mesh.MeshSizeMax = 0.2;
Mesh 2;
Mesh.NodeLabels = 1;
Draw;
Print "gmsh.png";
Exit;
