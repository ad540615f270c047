#include "model/scenario.h"

#include "kernels/pixels/immediate.h"
#include "kernels/pixels/label.h"
#include "model/fake_scene.h"
#include "model/reference.h"
#include "support/random.h"

namespace model {
namespace {

// Choices come from the bytes, so that the fuzzer can steer them. Bulk data comes from a generator.
class Chooser {
 public:
  explicit Chooser(std::span<const uint8_t> bytes) : bytes_(bytes), bulk_(byte()) {}

  [[nodiscard]] bool exhausted() const { return bytes_.empty(); }
  std::vector<uint8_t> bulk(size_t count) { return bulk_.bytes(count); }

  uint8_t byte() {
    if (exhausted()) return 0;
    const uint8_t first = bytes_.front();
    bytes_ = bytes_.subspan(1);
    return first;
  }
  int between(int low, int high) { return low + byte() % (high - low + 1); }
  bool one_in(int n) { return between(1, n) == n; }
  uint32_t word() { return std::bit_cast<uint32_t>(std::array{byte(), byte(), byte(), byte()}); }

  template <class Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(between(0, static_cast<int>(last)));
  }

  // Mostly a multiple of `step` in the range, so that edges fall on pixel centres; sometimes any bit pattern.
  float number(int low, int high, float step) {
    if (!one_in(8)) return static_cast<float>(between(low, high)) * step;
    // Below this a sum with a pixel's coordinate is inexact, and a tie could go either way.
    const auto wild = std::bit_cast<float>(word());
    return std::fabs(wild) < 1e-6F ? 0 : wild;
  }

 private:
  std::span<const uint8_t> bytes_;
  support::Random bulk_;
};

Canvas choose_canvas(Chooser& choose) {
  Canvas canvas;
  canvas.width = choose.between(1, 150);
  canvas.height = choose.between(1, 70);
  canvas.top_row_first = choose.one_in(2);
  canvas.depth_format = choose.up_to(DepthFormat::kFloat32);
  const auto pixels = static_cast<size_t>(canvas.width) * canvas.height;
  canvas.rgb565 = choose.one_in(3);
  canvas.color = choose.bulk((canvas.rgb565 ? 2 : 4) * pixels);
  canvas.depth = choose.bulk(depth_bytes(canvas.depth_format) * pixels);
  return canvas;
}

FragmentOps choose_ops(Chooser& choose, DepthFormat format) {
  FragmentOps ops;
  if (choose.one_in(4)) return ops;
  if (choose.one_in(3)) ops.color_mask = (choose.word() & 0x01010101) * 0xff;
  if (choose.one_in(3)) ops.alpha_test = choose.up_to(Compare::kAlways);
  ops.alpha_reference = choose.byte();
  if (choose.one_in(2)) ops.depth_format = format;
  ops.depth_test = choose.up_to(Compare::kAlways);
  ops.depth_write = !choose.one_in(3);
  ops.combine = choose.up_to(Combine::kLogicOp);
  ops.logic_op = choose.between(0, 15);
  for (BlendFactor* factor : {&ops.source_color, &ops.source_alpha, &ops.destination_color, &ops.destination_alpha}) {
    *factor = choose.up_to(BlendFactor::kOneMinusSourceAlpha);
  }
  if (ops.combine == Combine::kOver) {
    ops.source_color = ops.source_alpha = BlendFactor::kSourceAlpha;
    ops.destination_color = ops.destination_alpha = BlendFactor::kOneMinusSourceAlpha;
  }
  return ops;
}

Call choose_call(Chooser& choose, const Canvas& canvas) {
  Call call;
  call.is_bitmap = choose.one_in(2);
  call.width = choose.between(1, choose.one_in(2) ? 20 : 140);
  call.height = choose.between(1, 40);
  call.unpack.alignment = 1 << choose.between(0, 3);
  if (choose.one_in(2)) {
    call.unpack = {call.unpack.alignment, choose.between(0, 200), choose.between(0, 20),
                   choose.between(0, 3),  choose.one_in(3),       choose.one_in(3)};
  }
  call.swizzle.pixel_bytes = choose.between(1, 4);
  for (uint8_t& source : call.swizzle.source) {
    source = choose.one_in(5) ? choose.between(Swizzle::kZero, Swizzle::kOne)
                              : choose.between(0, call.swizzle.pixel_bytes - 1);
  }
  if (choose.one_in(4)) {
    ScaleBias& transfer = call.transfer.emplace();
    for (float& scale : transfer.scale) scale = choose.number(-4, 12, 0.125);
    for (float& bias : transfer.bias) bias = choose.number(-4, 4, 0.125);
  }
  call.data = choose.bulk(bytes_needed(call));

  call.x = choose.number(-60, 190, 0.75);
  call.y = choose.number(-40, 130, 0.5);
  if (choose.one_in(2)) call.zoom_x = choose.number(-16, 16, 0.25);
  if (choose.one_in(2)) call.zoom_y = choose.number(-16, 16, 0.25);
  if (choose.one_in(4)) call.bitmap_scale = choose.between(1, 8);
  call.scissor = {0, 0, canvas.width, canvas.height};
  if (choose.one_in(3))
    call.scissor = intersect(
        call.scissor, {choose.between(0, 70), choose.between(0, 30), choose.between(0, 150), choose.between(0, 70)});

  call.ops = choose_ops(choose, canvas.depth_format);
  call.ops.rgb565 = canvas.rgb565;
  if (!canvas.rgb565) call.ops.alpha_shift = 8 * choose.between(0, 3);
  call.color = choose.word();
  // Few enough values to meet again, and both ends.
  call.depth = encode_depth(static_cast<float>(choose.between(0, 4)) / 4, canvas.depth_format);
  return call;
}

enum class Way : uint8_t { kQueue, kFromListCopy, kImmediate };

// The code under test, put together as the module does it.
struct Subject {
  Canvas& canvas;
  const Writers& writers;
  FakeScene scene;
  Queue<FakeScene> queue{scene, writers};
  Label<FakeScene> label{queue};
};

bool draw(const Call& call, Way way, Subject& subject) {
  auto& [canvas, writers, scene, queue, label] = subject;
  const PixelSize size = call.is_bitmap ? PixelSize{} : PixelSize{call.swizzle.pixel_bytes, call.swizzle.pixel_bytes};
  const auto extent = measure(call.width, call.height, size, call.unpack);
  const auto tight = measure(call.width, call.height, size, {});
  if (!extent || !tight || extent->end != std::ssize(call.data)) return false;
  Image image = locate(call.data.data(), *extent, call.width, call.height, size, call.unpack);
  std::vector<uint8_t> copy(tight->end);
  if (way == Way::kFromListCopy) {
    copy_tightly(image, copy.data());
    image = locate(copy.data(), *tight, call.width, call.height, size, {});
  }

  if (call.is_bitmap) {
    const Glyph glyph(image, bitmap_corner(call.x, 0, canvas.width), bitmap_corner(call.y, 0, canvas.height),
                      call.bitmap_scale);
    if (!label.is_open()) label.open({call.ops, call.scissor, call.depth}, call.color);
    return label.add(glyph);
  }
  const Placement placement{{call.x, call.zoom_x, 0, call.width}, {call.y, call.zoom_y, 0, call.height}};
  const SwizzleConverter converter(writers, call.swizzle, call.transfer);
  const Fragments fragments{call.ops, placement.covered(call.scissor), call.depth};
  if (way != Way::kImmediate) return queue.push(fragments, {image, placement, converter});
  scene.finish();
  draw_image_now(writers, {canvas.tile()}, fragments, {image, placement, converter});
  return true;
}

}  // namespace

std::vector<InstructionSet> usable_instruction_sets() {
  std::vector sets{InstructionSet::kBaseline};
#if defined(__x86_64__) || defined(__i386__)
  if (__builtin_cpu_supports("sse4.2")) sets.push_back(InstructionSet::kSse4OrNeon);
  if (__builtin_cpu_supports("avx2")) sets.push_back(InstructionSet::kAvx2);
#elif defined(__aarch64__)
  sets = {InstructionSet::kSse4OrNeon};
#endif
  return sets;
}

bool agrees_with_reference(std::span<const uint8_t> bytes, InstructionSet set, int threads) {
  Chooser choose(bytes);
  Canvas canvas = choose_canvas(choose);
  Canvas wanted = canvas;
  Subject subject{canvas, writers_for(set), {canvas.tile(), threads}};
  bool drawn = true;
  while (drawn && !choose.exhausted()) {
    // Text: one state, and letters that repeat or differ at the same address, beside or over each other.
    Call call = choose_call(choose, canvas);
    for (int letters = choose.between(1, 5); drawn && letters > 0; --letters) {
      draw_by_reference(wanted, call);
      drawn = draw(call, choose.up_to(Way::kImmediate), subject);
      call.x += static_cast<float>(call.width + choose.between(-2, 4));
      if (choose.one_in(3)) call.y += static_cast<float>(choose.between(-20, 20));
      if (choose.one_in(2)) std::ranges::copy(choose.bulk(call.data.size()), call.data.begin());
    }
    drawn = subject.label.close() && drawn;
  }
  subject.scene.finish();
  return drawn && canvas.color == wanted.color && canvas.depth == wanted.depth;
}

}  // namespace model
