"""Renders a red ball, through the interface that MUJOCO_GL names."""

import mujoco

model = mujoco.MjModel.from_xml_string('<mujoco><worldbody><geom size="1" rgba="1 0 0 1"/></worldbody></mujoco>')
data = mujoco.MjData(model)
mujoco.mj_forward(model, data)
with mujoco.Renderer(model, 100, 100) as renderer:
    renderer.update_scene(data)
    red, green, _ = map(int, renderer.render()[50, 50])
print("drawn" if red > green + 30 else "blank")
