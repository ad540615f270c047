#include "support/index_mode.h"

namespace rasterpos {

IndexDecision judge(const VisualRequest& request, const Imports& program) {
  // Ours have 8 bits. A program that searches from the deepest starts at 16.
  constexpr int kMostIndexBits = 16;
  const bool names_index_bits = request.buffer_bits > 0 && request.buffer_bits <= 8;
  if (program.indices && !program.colors) return {true, "the program has index calls and no colour calls"};
  if (program.indices) {
    if (program.asks_through_glut || names_index_bits)
      return {true, "the program has both kinds of call, and the request is plainly for indices"};
    if (request.has_color_sizes || request.buffer_bits > kMostIndexBits)
      return {false, "the program has both kinds of call, and the request has the sizes of colours"};
    if (program.cells) return {true, "the program has both kinds of call, and stores cells"};
    return {false, "the program has both kinds of call, and stores no cells"};
  }
  if (names_index_bits && program.cells) return {true, "the request names index bits, and the program stores cells"};
  if (program.colors) return {false, "the program has colour calls and no index calls"};
  if (!request.is_to_glx && !program.glx) return {false, "the program does not call GLX"};
  if (names_index_bits) return {true, "the request names index bits, and the program has no colour calls"};
  if (program.cells) return {true, "the program stores cells, and has no colour calls"};
  // One that calls GLX without importing it looks its functions up.
  if (program.gl || program.looks_up || !program.glx) return {false, "nothing speaks for indices"};
  return {true, "the program has no means to draw colours"};
}

IndexDecision judge(const VisualRequest& request, IndexMode mode) {
  if (mode != IndexMode::kAuto) return {mode == IndexMode::kOn, "the option index-mode says so"};
  const Imports program = imports_of_callers();
  const IndexDecision decision = judge(request, program);
  const auto is_linked_to_xlib = [](const LoadedObject& object) { return imports_of(object).xlib; };
  if (decision.wants_indices && !program.indices && !find_object(is_linked_to_xlib))
    return {false, "the program looks Xlib's functions up, and so gets past our stand-ins"};
  return decision;
}

bool may_want_indices(IndexMode mode) {
  if (mode != IndexMode::kAuto) return mode == IndexMode::kOn;
  return imports_of(find_object([](const LoadedObject& object) { return *object.path() == 0; })).indices;
}

}  // namespace rasterpos
