#include "frontends/glx/config/choose.h"

#include <algorithm>
#include <map>

namespace rasterpos::glx {
namespace {

using RequestedAttributes = std::map<int, int>;

constexpr int kDontCare = static_cast<int>(GLX_DONT_CARE);

int requested_value(const RequestedAttributes& requested, int name) {
  const auto wanted = requested.find(name);
  return wanted == requested.end() ? kDontCare : wanted->second;
}

bool satisfies(const Config& config, int name, int wanted) {
  const std::optional<int> value = config.attribute(name);
  if (!value || wanted == kDontCare) return true;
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
    case GLX_ACCUM_ALPHA_SIZE: return *value >= wanted;
    case GLX_RENDER_TYPE:
    case GLX_DRAWABLE_TYPE:
    case GLX_BIND_TO_TEXTURE_TARGETS_EXT: return (*value & wanted) == wanted;
    case GLX_DOUBLEBUFFER:
    case GLX_STEREO:
    case GLX_X_RENDERABLE:
    case GLX_Y_INVERTED_EXT: return (*value != 0) == (wanted != 0);
    // Being able to do more does no harm.
    case GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB:
    case GLX_BIND_TO_TEXTURE_RGB_EXT:
    case GLX_BIND_TO_TEXTURE_RGBA_EXT:
    case GLX_BIND_TO_MIPMAP_TEXTURE_EXT: return *value != 0 || wanted == 0;
    case GLX_SWAP_METHOD_OML: return *value == wanted || wanted == GLX_SWAP_UNDEFINED_OML;
    case GLX_LEVEL:
    case GLX_CONFIG_CAVEAT:
    case GLX_X_VISUAL_TYPE: return *value == wanted;
    // Programs write X's None for GLX_NONE, and the system's Mesa lets them.
    case GLX_TRANSPARENT_TYPE: return *value == wanted || (wanted == None && *value == GLX_NONE);
    default: return true;
  }
}

// Table 3.4. The smaller comes first.
auto rank(const Config& config, const RequestedAttributes& requested) {
  const auto requested_bits = [&](int red) {
    int bits = 0;
    for (int name = red; name < red + 4; ++name) bits += requested_value(requested, name) > 0 ? config.value(name) : 0;
    return bits;
  };
  return std::tuple(config.translucent, config.slow, config.indexed, -requested_bits(GLX_RED_SIZE),
                    config.value(GLX_BUFFER_SIZE), config.double_buffered, config.samples,
                    // Whoever asks for no depth buffer is spared one, as on the system's Mesa.
                    config.depth_bits != 0, -config.depth_bits, config.stencil_bits,
                    -requested_bits(GLX_ACCUM_RED_SIZE), config.value(GLX_X_VISUAL_TYPE), config.accumulates,
                    config.id);
}

// Calls visit(name, value) for each attribute of glXChooseVisual.
void for_each_visual_attribute(const int* attributes, auto visit) {
  while (attributes && *attributes != None) {
    const int name = *attributes++;
    visit(name, visual_attribute_has_value(name) ? *attributes++ : True);
  }
}

std::vector<const Config*> choose(std::span<const Config> table, RequestedAttributes requested) {
  if (requested_value(requested, GLX_RENDER_TYPE) == GLX_COLOR_INDEX_BIT) {
    for (int name = GLX_RED_SIZE; name <= GLX_ALPHA_SIZE; ++name) requested.erase(name);
  }
  const int id = requested_value(requested, GLX_FBCONFIG_ID);
  std::vector<const Config*> chosen;
  for (const Config& config : table) {
    const auto is_satisfied = [&](const auto& wanted) { return satisfies(config, wanted.first, wanted.second); };
    if (id != kDontCare ? config.id == id : std::ranges::all_of(requested, is_satisfied)) chosen.push_back(&config);
  }
  std::ranges::sort(chosen, {}, [&](const Config* config) { return rank(*config, requested); });
  return chosen;
}

}  // namespace

std::vector<const Config*> choose_configs(std::span<const Config> table, const int* attributes) {
  RequestedAttributes requested{{GLX_RENDER_TYPE, GLX_RGBA_BIT}};
  for (; attributes && attributes[0] != None; attributes += 2) requested[attributes[0]] = attributes[1];
  if (requested_value(requested, GLX_RENDER_TYPE) == GLX_RGBA_TYPE) requested[GLX_RENDER_TYPE] = GLX_RGBA_BIT;
  return choose(table, requested);
}

std::vector<const Config*> choose_visuals(std::span<const Config> table, const int* attributes, bool with_indices) {
  RequestedAttributes requested{{GLX_DOUBLEBUFFER, False}};
  for_each_visual_attribute(attributes, [&](int name, int value) { requested[name] = value; });
  const bool gives_indices = with_indices && std::ranges::any_of(table, &Config::indexed);
  requested[GLX_RENDER_TYPE] = gives_indices ? GLX_COLOR_INDEX_BIT : GLX_RGBA_BIT;
  if (!gives_indices) requested.erase(GLX_BUFFER_SIZE);
  return choose(table, requested);
}

bool asks_for_index_configs(const int* attributes) {
  int render_type = GLX_RGBA_BIT;
  for (; attributes && attributes[0] != None; attributes += 2) {
    if (attributes[0] == GLX_RENDER_TYPE) render_type = attributes[1];
  }
  return render_type == GLX_COLOR_INDEX_BIT;
}

std::optional<VisualRequest> request_without_rgba(const int* attributes) {
  VisualRequest request{.is_to_glx = true};
  bool has_rgba = false;
  for_each_visual_attribute(attributes, [&](int name, int value) {
    has_rgba = has_rgba || name == GLX_RGBA || (name == GLX_RENDER_TYPE && value != GLX_COLOR_INDEX_BIT);
    if (name == GLX_BUFFER_SIZE) request.buffer_bits = value;
    // The GLw widget always asks for one bit of each colour.
    if ((name >= GLX_RED_SIZE && name <= GLX_ALPHA_SIZE && value > 1) ||
        (name >= GLX_ACCUM_RED_SIZE && name <= GLX_ACCUM_ALPHA_SIZE && value > 0)) {
      request.has_color_sizes = true;
    }
  });
  return has_rgba ? std::nullopt : std::optional(request);
}

}  // namespace rasterpos::glx
