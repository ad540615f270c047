// Relies on try_setup_line() and on the command for small triangles, which reads 32 bits of each plane's constant and
// not its offset.
#include "module/geometry/line_setup.h"

#include "kernels/primitives/line_batch.h"
#include "module/llvmpipe/internals.h"

namespace rasterpos {
namespace {

static_assert(kSubpixelBits == FIXED_ORDER);
static_assert(offsetof(Edge, dcdx) == offsetof(lp_rast_plane, dcdx) &&
              offsetof(Edge, dcdy) == offsetof(lp_rast_plane, dcdy));

using Vertex = const float (*)[4];

// With fewer lines, a batch costs more than it saves.
constexpr unsigned kFewestLines = 2;
constexpr unsigned kPlanes = 4;

// The lines of one of the draw module's batches.
class Lines {
 public:
  Lines(mesa_prim mode, const void* vertices, unsigned stride, const uint16_t* indices, unsigned count)
      : vertices_(static_cast<const char*>(vertices)),
        indices_(indices),
        stride_(stride),
        vertex_count_(count),
        step_(mode == MESA_PRIM_LINES ? 2 : 1),
        size_(mode == MESA_PRIM_LINE_STRIP ? std::max(count, 1U) - 1 : count / step_) {}

  [[nodiscard]] unsigned size() const { return size_; }
  [[nodiscard]] Vertex from(unsigned line) const { return vertex(line * step_); }
  [[nodiscard]] Vertex to(unsigned line) const {
    const unsigned next = line * step_ + 1;
    return vertex(next == vertex_count_ ? 0 : next);
  }

 private:
  [[nodiscard]] Vertex vertex(unsigned i) const {
    return reinterpret_cast<Vertex>(vertices_ + stride_ * (indices_ ? indices_[i] : i));
  }

  const char* vertices_;
  const uint16_t* indices_;
  size_t stride_;
  unsigned vertex_count_;
  unsigned step_;
  unsigned size_;
};

bool is_plain_line_mode(mesa_prim mode) {
  return mode == MESA_PRIM_LINES || mode == MESA_PRIM_LINE_STRIP || mode == MESA_PRIM_LINE_LOOP;
}

// False if the line is left to llvmpipe: it is long, crosses the scissor's edge, or finds the scene full.
[[gnu::always_inline]] inline bool bin(lp_setup_context* setup, const LineBatch& batch, int lane, Vertex from,
                                       Vertex to) {
  const Slope& slope = batch.slopes[lane];
  if (!(slope.length_squared > 0 && slope.length_squared < 2 * TILE_SIZE * TILE_SIZE)) return false;
  const auto [x0, x1, y0, y1] = batch.boxes[lane];
  // With samples, the pixels just before the box count at the scissor's edges.
  const int margin = setup->multisample && setup->scissor_test ? 1 : 0;
  if (x1 < x0 || y1 < y0) return margin == 0;
  const u_rect& region = setup->draw_regions[0];
  if (x0 - margin < region.x0 || x1 > region.x1 || y0 - margin < region.y0 || y1 > region.y1) return false;
  const u_rect bounds{x0, x1, y0, y1};
  u_rect box;
  if (!lp_setup_is_small(setup, &bounds, kPlanes, 0, &box)) return false;

  lp_rast_triangle* line = lp_setup_alloc_line(setup, from, to, slope.dx, slope.dy, slope.scale);
  if (!line) return false;
  lp_rast_plane* planes = GET_PLANES(line);
  for (unsigned i = 0; i < kPlanes; ++i) std::memcpy(&planes[i], &batch.edges[i][lane], sizeof(Edge));
  return lp_setup_bin_small(setup, line, &box, kPlanes);
}

template <InstructionSet kSet>
bool draw_lines(lp_setup_context* setup, const void* vertices, unsigned stride, const uint16_t* indices,
                unsigned count) {
  const Lines lines(setup->prim, vertices, stride, indices, count);
  if (!is_plain_line_mode(setup->prim) || lines.size() < kFewestLines || !sets_up_plain_primitives(setup)) return false;
  const FindEdges find_edges = edge_finder_for(kSet);
  const LineRules rules = line_rules(setup);
  LineBatch batch;
  LineBatch::Each<Vertex> from;
  LineBatch::Each<Vertex> to;
  for (unsigned first = 0; first < lines.size(); first += LineBatch::kLines) {
    const int lanes = static_cast<int>(std::min<unsigned>(LineBatch::kLines, lines.size() - first));
    for (int lane = 0; lane < LineBatch::kLines; ++lane) {
      // Spare lanes repeat the last line.
      const unsigned line = first + std::min(lane, lanes - 1);
      from[lane] = lines.from(line);
      to[lane] = lines.to(line);
      batch.from[lane] = load(from[lane][0]);
      batch.to[lane] = load(to[lane][0]);
    }
    find_edges(rules, batch);
    for (int lane = 0; lane < lanes; ++lane) {
      if (!bin(setup, batch, lane, from[lane], to[lane])) setup->line(setup, from[lane], to[lane]);
    }
  }
  return true;
}

}  // namespace

void set_lines_up_in_batches(const gl_context* ctx, InstructionSet set) {
  assert(set != InstructionSet::kBaseline);
  llvmpipe_of(ctx)->setup->draw_lines =
      set == InstructionSet::kAvx2 ? draw_lines<InstructionSet::kAvx2> : draw_lines<InstructionSet::kSse4OrNeon>;
}

}  // namespace rasterpos
