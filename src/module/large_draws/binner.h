// Puts built chunks into llvmpipe's scene, where they keep their order among all other drawing.
#pragma once

#include "module/large_draws/chunk_builder.h"
#include "module/large_draws/tile_job.h"

namespace rasterpos::mesh {

class Binner {
 public:
  Binner(lp_setup_context* setup, const Kernels& kernels, VertexMemory& memory)
      : setup_(setup), memory_(memory), kernels_(kernels) {}

  // False if there is no memory for the rasterizer's threads to draw with.
  [[nodiscard]] bool prepare();
  void bin(DrawState& draw, const Chunk& chunk);

 private:
  bool store(DrawState& draw);
  bool add(const Chunk& chunk, const TileList& list);
  TileJob* job_for(const TileList& list);

  lp_setup_context* setup_;
  VertexMemory& memory_;
  const Kernels& kernels_;
  bool has_workers_ = false;
  // The last state in the scene that has this fence's id.
  const DrawState* stored_ = nullptr;
  unsigned stored_in_ = 0;
};

}  // namespace rasterpos::mesh
