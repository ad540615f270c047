#include "frontends/glx/config/choose.h"

#include <algorithm>
#include <map>

namespace rasterpos::glx {
namespace {

using Wishes = std::map<int, int>;

constexpr int kDontCare = static_cast<int>(GLX_DONT_CARE);

int wished(const Wishes& wishes, int name) {
  const auto wish = wishes.find(name);
  return wish == wishes.end() ? kDontCare : wish->second;
}

bool grants(const Config& config, int name, int wish) {
  const std::optional<int> value = config.attribute(name);
  if (!value || wish == kDontCare) return true;
  switch (name) {
    case GLX_BUFFER_SIZE:
    case GLX_AUX_BUFFERS:
    case GLX_DEPTH_SIZE:
    case GLX_STENCIL_SIZE:
    case GLX_SAMPLE_BUFFERS:
    case GLX_SAMPLES:
    case GLX_RED_SIZE:
    case GLX_GREEN_SIZE:
    case GLX_BLUE_SIZE:
    case GLX_ALPHA_SIZE:
    case GLX_ACCUM_RED_SIZE:
    case GLX_ACCUM_GREEN_SIZE:
    case GLX_ACCUM_BLUE_SIZE:
    case GLX_ACCUM_ALPHA_SIZE: return *value >= wish;
    case GLX_RENDER_TYPE:
    case GLX_DRAWABLE_TYPE:
    case GLX_BIND_TO_TEXTURE_TARGETS_EXT: return (*value & wish) == wish;
    case GLX_DOUBLEBUFFER:
    case GLX_STEREO:
    case GLX_X_RENDERABLE:
    case GLX_Y_INVERTED_EXT: return (*value != 0) == (wish != 0);
    // Being able to do more does no harm.
    case GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB:
    case GLX_BIND_TO_TEXTURE_RGB_EXT:
    case GLX_BIND_TO_TEXTURE_RGBA_EXT:
    case GLX_BIND_TO_MIPMAP_TEXTURE_EXT: return *value != 0 || wish == 0;
    case GLX_SWAP_METHOD_OML: return *value == wish || wish == GLX_SWAP_UNDEFINED_OML;
    case GLX_LEVEL:
    case GLX_CONFIG_CAVEAT:
    case GLX_X_VISUAL_TYPE:
    case GLX_TRANSPARENT_TYPE: return *value == wish;
    default: return true;
  }
}

// Table 3.4. The smaller comes first.
auto rank(const Config& config, const Wishes& wishes) {
  const auto wished_bits = [&](int red) {
    int bits = 0;
    for (int name = red; name < red + 4; ++name) bits += wished(wishes, name) > 0 ? config.value(name) : 0;
    return bits;
  };
  return std::tuple(config.translucent, config.slow, config.indexed, -wished_bits(GLX_RED_SIZE),
                    config.value(GLX_BUFFER_SIZE), config.double_buffered, config.samples,
                    // Whoever asks for no depth buffer is spared one, as on the system's Mesa.
                    config.depth_bits != 0, -config.depth_bits, config.stencil_bits, -wished_bits(GLX_ACCUM_RED_SIZE),
                    config.value(GLX_X_VISUAL_TYPE), config.accumulates, config.id);
}

// Of red, green, blue and alpha, or of the accumulation buffer's.
int largest_size(const Wishes& wishes, int red) {
  return std::max({wished(wishes, red), wished(wishes, red + 1), wished(wishes, red + 2), wished(wishes, red + 3)});
}

// The system's Mesa gives colours whatever is asked for, so there are programs that leave GLX_RGBA out and draw in
// them. docs/index-mode.md has this rule as a table.
bool forgot_rgba(const Wishes& wishes, const Imports& program) {
  constexpr int kMostIndexBits = 16;
  const int bits = wished(wishes, GLX_BUFFER_SIZE);
  const bool names_index_bits = bits > 0 && bits <= kMostIndexBits;
  const bool fits_index_config = bits > 0 && bits <= 8;
  const bool wants_colors =
      bits > kMostIndexBits || largest_size(wishes, GLX_RED_SIZE) > 1 || largest_size(wishes, GLX_ACCUM_RED_SIZE) > 0;
  if (program.indices) return program.colors && wants_colors && !fits_index_config;
  if (program.colors) return !(names_index_bits && program.cells);
  return program.may_draw() && !names_index_bits && !program.cells;
}

std::vector<const Config*> choose(std::span<const Config> table, Wishes wishes) {
  if (wished(wishes, GLX_RENDER_TYPE) == GLX_COLOR_INDEX_BIT) {
    for (int name = GLX_RED_SIZE; name <= GLX_ALPHA_SIZE; ++name) wishes.erase(name);
  }
  const int id = wished(wishes, GLX_FBCONFIG_ID);
  std::vector<const Config*> chosen;
  for (const Config& config : table) {
    const auto is_granted = [&](const auto& wish) { return grants(config, wish.first, wish.second); };
    if (id != kDontCare ? config.id == id : std::ranges::all_of(wishes, is_granted)) chosen.push_back(&config);
  }
  std::ranges::sort(chosen, {}, [&](const Config* config) { return rank(*config, wishes); });
  return chosen;
}

}  // namespace

std::vector<const Config*> choose_configs(std::span<const Config> table, const int* attributes) {
  Wishes wishes{{GLX_RENDER_TYPE, GLX_RGBA_BIT}};
  for (; attributes && attributes[0] != None; attributes += 2) wishes[attributes[0]] = attributes[1];
  if (wished(wishes, GLX_RENDER_TYPE) == GLX_RGBA_TYPE) wishes[GLX_RENDER_TYPE] = GLX_RGBA_BIT;
  return choose(table, wishes);
}

std::vector<const Config*> choose_visuals(std::span<const Config> table, const int* attributes,
                                          const std::function<Imports()>& program) {
  Wishes wishes{{GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT}, {GLX_DOUBLEBUFFER, False}};
  while (attributes && *attributes != None) {
    switch (const int name = *attributes++) {
      case GLX_USE_GL: break;
      case GLX_RGBA: wishes[GLX_RENDER_TYPE] = GLX_RGBA_BIT; break;
      case GLX_DOUBLEBUFFER:
      case GLX_STEREO: wishes[name] = True; break;
      default: wishes[name] = *attributes++;
    }
  }
  if (wishes[GLX_RENDER_TYPE] == GLX_COLOR_INDEX_BIT && std::ranges::any_of(table, &Config::indexed) &&
      !forgot_rgba(wishes, program())) {
    return choose(table, wishes);
  }
  wishes[GLX_RENDER_TYPE] = GLX_RGBA_BIT;
  wishes.erase(GLX_BUFFER_SIZE);
  return choose(table, wishes);
}

}  // namespace rasterpos::glx
