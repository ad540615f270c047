#include "gl/random/shaders.h"

#include <array>

namespace harness {
namespace {

using support::Random;

constexpr const char* kVersion = "#version 430 compatibility\n";

struct Varying {
  const char* written;
  const char* read;
};

// The first three are those that a lone stage uses.
constexpr std::array<Varying, 6> kVaryings{{{"gl_FrontColor", "gl_Color"},
                                            {"gl_FrontSecondaryColor", "gl_SecondaryColor"},
                                            {"gl_TexCoord[0]", "gl_TexCoord[0]"},
                                            {"gl_TexCoord[2]", "gl_TexCoord[2]"},
                                            {"own_a", "own_a"},
                                            {"own_b", "own_b"}}};

std::string vertex_value(Random& random) {
  return random.pick({"gl_Color", "gl_Color", "gl_MultiTexCoord0", "u", "gl_Color * u", "vec4(0.25, 0.5, 0.75, 1)",
                      "gl_FrontMaterial.diffuse", "gl_Vertex * 0.4 + 0.5", "vec4(abs(gl_Normal), 1)"});
}

std::string vertex_shader(Random& random, const std::vector<Varying>& written, const std::string& more) {
  std::string text = std::string(kVersion) +
                     "layout(location = 0) uniform vec4 u; uniform samplerCube sky; out vec4 own_a, own_b;"
                     "void main() { gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;";
  for (const Varying& varying : written) text += std::string(varying.written) + " = " + vertex_value(random) + ";";
  return text + more + "}";
}

// Some of this arithmetic is the kind that Mesa's linker moves into the stage before.
std::string fragment_shader(Random& random, const std::vector<Varying>& read) {
  std::string text = std::string(kVersion) +
                     "layout(location = 1) uniform vec4 f; uniform sampler2D skin; in vec4 own_a, own_b;"
                     "void main() { vec4 sum = vec4(0.1);";
  for (const Varying& varying : read) {
    const std::string name = varying.read;
    text += "sum += 0.4 * " +
            random.pick({name, name + " * f", "(0.4 + 0.6 * " + name + ")", "texture(skin, " + name + ".xy)"}) + ";";
  }
  return text + "gl_FragColor = sum" +
         random.pick({"", "", " * gl_FrontMaterial.diffuse", " * texture(skin, vec2(0.3))"}) + "; }";
}

std::string geometry_shader() {
  return std::string(kVersion) +
         "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
         "void main() { for (int i = 0; i < 3; ++i) { gl_Position = gl_in[i].gl_Position;"
         "gl_ClipVertex = gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor; EmitVertex(); } }";
}

std::string evaluation_shader(Random& random) {
  return std::string(kVersion) +
         "layout(triangles) in; in gl_PerVertex { vec4 gl_Position; vec4 gl_TexCoord[3]; } gl_in[];"
         "uniform int unit = 2;"
         "void main() { gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position)"
         " * gl_TessCoord; gl_ClipVertex = gl_Position; gl_FrontColor = gl_in[0].gl_TexCoord[" +
         random.pick({"unit", "2"}) + "] * 0.5 + gl_in[1].gl_TexCoord[2] * gl_in[2].gl_TexCoord[0]; }";
}

RandomShaders described(std::vector<std::pair<GLenum, std::string>> stages) {
  RandomShaders shaders{.stages = std::move(stages)};
  for (const auto& [stage, text] : shaders.stages) {
    shaders.tessellates |= stage == GL_TESS_EVALUATION_SHADER;
    shaders.has_geometry_stage |= stage == GL_GEOMETRY_SHADER;
    shaders.reads_material |= text.find("Material") != std::string::npos;
  }
  return shaders;
}

std::vector<Varying> some_of(Random& random, const std::vector<Varying>& varyings) {
  std::vector<Varying> chosen;
  for (const Varying& varying : varyings) {
    if (random.one_in(2)) chosen.push_back(varying);
  }
  return chosen;
}

}  // namespace

RandomShaders random_linked_shaders(Random& random) {
  const std::vector<Varying> all(kVaryings.begin(), kVaryings.end());
  if (random.one_in(6)) {
    const std::string vertex = std::string(kVersion) +
                               "out gl_PerVertex { vec4 gl_Position; vec4 gl_TexCoord[3]; };"
                               "void main() { gl_Position = ftransform();"
                               "gl_TexCoord[0] = gl_Color; gl_TexCoord[2] = " +
                               random.pick({"gl_Color", "gl_MultiTexCoord0"}) + "; }";
    return described({{GL_VERTEX_SHADER, vertex},
                      {GL_TESS_EVALUATION_SHADER, evaluation_shader(random)},
                      {GL_FRAGMENT_SHADER, fragment_shader(random, {kVaryings[0]})}});
  }
  if (random.one_in(6)) {
    return described({{GL_VERTEX_SHADER, vertex_shader(random, all, "")},
                      {GL_GEOMETRY_SHADER, geometry_shader()},
                      {GL_FRAGMENT_SHADER, fragment_shader(random, {kVaryings[0]})}});
  }
  const std::vector<Varying> written = some_of(random, all);
  const char* unread = random.pick({"", "gl_FogFragCoord = u.x;", "gl_TexCoord[1] = textureLod(sky, gl_Normal, 0);"});
  return described({{GL_VERTEX_SHADER, vertex_shader(random, written, unread)},
                    {GL_FRAGMENT_SHADER, fragment_shader(random, some_of(random, written))}});
}

RandomShaders random_lone_shader(Random& random, GLenum stage) {
  const std::vector<Varying> usual(kVaryings.begin(), kVaryings.begin() + 3);
  if (stage == GL_FRAGMENT_SHADER)
    return described({{stage, fragment_shader(random, some_of(random, {usual[0], usual[2]}))}});
  return described({{stage, vertex_shader(random, usual, "gl_BackColor = gl_Color.bgra; gl_FogFragCoord = 0.5;")}});
}

std::string random_arb_program(Random& random, GLenum target) {
  if (target == GL_FRAGMENT_PROGRAM_ARB) {
    return std::string("!!ARBfp1.0 ") +
           random.pick({"MUL result.color, fragment.color, program.env[0];",
                        "TEX result.color, fragment.texcoord[0], texture[0], 2D;",
                        "ADD result.color, fragment.color, fragment.texcoord[0];"}) +
           " END";
  }
  return std::string("!!ARBvp1.0 OPTION ARB_position_invariant; MUL result.color, vertex.color, ") +
         random.pick({"program.env[0]", "0.5", "vertex.texcoord[0]"}) +
         "; MOV result.texcoord[0], vertex.texcoord[0]; MOV result.color.secondary, 0.1; MOV result.fogcoord, 0.5; END";
}

void define_random_ati_shader(Random& random) {
  glBeginFragmentShaderATI();
  const bool samples = random.one_in(2);
  if (samples) glSampleMapATI(GL_REG_0_ATI, GL_TEXTURE0, GL_SWIZZLE_STR_ATI);
  glColorFragmentOp2ATI(random.pick({GL_MUL_ATI, GL_ADD_ATI}), GL_REG_0_ATI, GL_NONE, GL_NONE, GL_PRIMARY_COLOR_ARB,
                        GL_NONE, GL_NONE, samples ? GL_REG_0_ATI : GL_CON_0_ATI, GL_NONE, GL_NONE);
  glAlphaFragmentOp1ATI(GL_MOV_ATI, GL_REG_0_ATI, GL_NONE, GL_PRIMARY_COLOR_ARB, GL_NONE, GL_NONE);
  glEndFragmentShaderATI();
}

}  // namespace harness
