// Puts built chunks into llvmpipe's scene, where they keep their order among all other drawing.
#pragma once

#include "module/large_draws/chunk_builder.h"
#include "module/large_draws/tile_job.h"

namespace rasterpos::mesh {

class Binner {
 public:
  Binner(lp_setup_context* setup, const Kernels& kernels, VertexMemory& memory)
      : setup_(setup), memory_(memory), shared_{kernels} {}

  // Once the memory has room. False if there is none for the rasterizer's threads.
  [[nodiscard]] bool prepare();
  void bin(DrawState& draw, const Chunk& chunk);

 private:
  bool store(DrawState& draw);
  bool add(const Chunk& chunk, const TileList& list);
  TileJob* job_for(const TileList& list);

  lp_setup_context* setup_;
  VertexMemory& memory_;
  Allocation<void> worker_memory_;
  TileWorkers shared_;
  // The last state in the scene that has this fence's id.
  const DrawState* stored_ = nullptr;
  unsigned stored_in_ = 0;
};

}  // namespace rasterpos::mesh
