// Both stages are compiled from the same IR by the same passes. They differ only in how much work LLVM puts into
// choosing instructions and registers, which changes no result.
#include "rasterpos/staged_code.h"

#include <llvm-c/BitWriter.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <optional>
#include <span>

#include "module/compiler/background.h"
#include "module/llvmpipe/internals.h"
#include "rasterpos/shortcuts.h"
#include "support/allocation.h"
#include "support/forks.h"

using namespace rasterpos;

namespace {

constexpr size_t kMostFunctions = 2;
constexpr size_t kSha1Bytes = 20;
using Functions = std::array<rasterpos_function, kMostFunctions>;

// About a tenth of what optimizing takes. That is soon enough, as another thread does it.
constexpr int64_t kNanosecondsBeforeOptimizing = 3'000'000;

// The cache's entry for quick code is this, the bitcode, and the object file.
struct EntryHeader {
  size_t bitcode_bytes;
};

struct DisposeBuffer {
  void operator()(LLVMMemoryBufferRef buffer) const { LLVMDisposeMemoryBuffer(buffer); }
};
using Buffer = std::unique_ptr<LLVMOpaqueMemoryBuffer, DisposeBuffer>;

struct DestroyGallivm {
  void operator()(gallivm_state* gallivm) const { gallivm_destroy(gallivm); }
};
using MachineCode = std::unique_ptr<gallivm_state, DestroyGallivm>;

}  // namespace

struct rasterpos_staged_code {
 public:
  rasterpos_staged_code(struct llvmpipe_screen* screen, const unsigned char* sha1)
      : screen_(screen),
        quick_job_(
            screen, [](void* self) { static_cast<rasterpos_staged_code*>(self)->compile_quickly(); }, this),
        optimizing_job_(screen, [](void* self) { static_cast<rasterpos_staged_code*>(self)->optimize(); }, this) {
    std::copy_n(sha1, kSha1Bytes, optimized_key_.begin());
    quick_key_ = optimized_key_;
    quick_key_[0] ^= 1;
  }

  void find_quick_code(lp_cached_code* cached) { lp_disk_cache_find_shader(screen_, cached, quick_key_.data()); }

  void stage(gallivm_state* gallivm, std::span<const char* const> names, rasterpos_function* slots,
             rasterpos_code_use use) {
    assert(names.size() <= kMostFunctions);
    for (size_t i = 0; i < names.size(); ++i) {
      assert(std::strlen(names[i]) < names_[i].size());
      std::snprintf(names_[i].data(), names_[i].size(), "%s", names[i]);
    }
    slots_ = {slots, names.size()};
    runs_in_scenes_ = use == RASTERPOS_RUNS_IN_SCENES;
    may_cache_ = !gallivm->cache->dont_cache;
    if (gallivm->cache->data_size != 0) return take_entry(gallivm);
    {
      const ForkDelay delay;
      bitcode_.reset(LLVMWriteBitcodeToMemoryBuffer(gallivm->module));
    }
    if (use == RASTERPOS_RUNS_IN_SCENES) quick_job_.start();
    if (use == RASTERPOS_RUNS_IF_READY) rasterpos_switches.all_shaders_hot ? optimize() : optimizing_job_.start();
  }

  rasterpos_function quick_function(const rasterpos_function* slot) {
    if (!has_quick_code_.load(std::memory_order_acquire)) {
      const ForkDelay delay(runs_in_scenes_);
      compile_quickly();
    }
    assert(slot >= slots_.data() && slot < slots_.data() + slots_.size());
    return quick_functions_[slot - slots_.data()];
  }

  void count_run(int64_t nanoseconds) {
    if ((nanoseconds_ += nanoseconds) < kNanosecondsBeforeOptimizing && !rasterpos_switches.all_shaders_hot) return;
    const ForkDelay delay(runs_in_scenes_);
    optimizing_job_.start();
  }

 private:
  // The variant's own module, which only declares the functions, loads the object file.
  void take_entry(gallivm_state* gallivm) {
    lp_cached_code& entry = *gallivm->cache;
    EntryHeader header{};
    std::memcpy(&header, entry.data, sizeof header);
    const char* bitcode = static_cast<const char*>(entry.data) + sizeof header;
    assert(sizeof header + header.bitcode_bytes < entry.data_size && "the cache has checked its sum");
    bitcode_.reset(LLVMCreateMemoryBufferWithMemoryRangeCopy(bitcode, header.bitcode_bytes, ""));
    entry.data_size -= sizeof header + header.bitcode_bytes;
    std::memmove(entry.data, bitcode + header.bitcode_bytes, entry.data_size);
    quick_functions_ = functions_of(gallivm);
    has_quick_code_ = true;
  }

  Functions functions_of(gallivm_state* gallivm) const {
    gallivm_compile_module(gallivm);
    Functions functions{};
    for (size_t i = 0; i < slots_.size(); ++i) {
      const char* name = names_[i].data();
      functions[i] = gallivm_jit_function(gallivm, LLVMGetNamedFunction(gallivm->module, name), name);
    }
    return functions;
  }

  void store_entry(const lp_cached_code& object) {
    const EntryHeader header{LLVMGetBufferSize(bitcode_.get())};
    lp_cached_code entry{};
    entry.data_size = sizeof header + header.bitcode_bytes + object.data_size;
    const Allocation<char> bytes(static_cast<char*>(std::malloc(entry.data_size)));
    if (!bytes) return;
    std::memcpy(bytes.get(), &header, sizeof header);
    std::memcpy(bytes.get() + sizeof header, LLVMGetBufferStart(bitcode_.get()), header.bitcode_bytes);
    std::memcpy(bytes.get() + sizeof header + header.bitcode_bytes, object.data, object.data_size);
    entry.data = bytes.get();
    lp_disk_cache_insert_shader(screen_, &entry, quick_key_.data());
  }

  // In a context of its own, so on any thread.
  MachineCode compile(bool optimizes, Functions& functions) {
    const ForkDelay delay;
    lp_context_ref context{};
    lp_context_create(&context);
    lp_cached_code object{};
    MachineCode code(gallivm_create_from_bitcode(bitcode_.get(), &context, &object));
    code->unoptimized = !optimizes;
    functions = functions_of(code.get());
    if (may_cache_)
      optimizes ? lp_disk_cache_insert_shader(screen_, &object, optimized_key_.data()) : store_entry(object);
    gallivm_free_ir(code.get());
    lp_context_destroy(&context);
    return code;
  }

  // Whoever comes first does it, and the others wait.
  void compile_quickly() {
    const std::lock_guard lock(mutex_);
    if (has_quick_code_) return;
    quick_code_ = compile(/*optimizes=*/false, quick_functions_);
    has_quick_code_ = true;
  }

  void optimize() {
    const ForkDelay delay;
    if (optimized_code_ || process_is_exiting()) return;
    Functions functions{};
    optimized_code_ = compile(/*optimizes=*/true, functions);
    for (size_t i = 0; i < slots_.size(); ++i) __atomic_store_n(&slots_[i], functions[i], __ATOMIC_RELEASE);
    bitcode_.reset();
  }

  struct llvmpipe_screen* screen_;
  std::array<unsigned char, kSha1Bytes> optimized_key_{};
  std::array<unsigned char, kSha1Bytes> quick_key_{};
  std::array<std::array<char, 64>, kMostFunctions> names_{};
  std::span<rasterpos_function> slots_;
  bool runs_in_scenes_ = false;
  bool may_cache_ = false;
  Buffer bitcode_;

  ForkSafeMutex mutex_;
  std::atomic<bool> has_quick_code_ = false;
  Functions quick_functions_{};
  // It is kept, as a thread may still be in it.
  MachineCode quick_code_;
  MachineCode optimized_code_;
  std::atomic<int64_t> nanoseconds_ = 0;

  // Last, so that they end before what they use.
  BackgroundJob quick_job_;
  BackgroundJob optimizing_job_;
};

rasterpos_staged_code* rasterpos_create_staged_code(struct llvmpipe_screen* screen, const unsigned char* sha1,
                                                    lp_cached_code* cached) {
  void* memory = rasterpos_takes(RASTERPOS_QUICK_COMPILE) ? allocate(sizeof(rasterpos_staged_code)) : nullptr;
  if (!memory) return nullptr;
  auto* code = new (memory) rasterpos_staged_code(screen, sha1);
  code->find_quick_code(cached);
  return code;
}

void rasterpos_stage_code(rasterpos_staged_code* code, gallivm_state* gallivm, const char* const* names,
                          rasterpos_function* slots, unsigned count, rasterpos_code_use use) {
  code->stage(gallivm, {names, count}, slots, use);
}

void rasterpos_destroy_staged_code(rasterpos_staged_code* code) {
  if (code) std::destroy_at(code);
  std::free(code);
}

rasterpos_run rasterpos_begin_quick_run(rasterpos_staged_code* code, const rasterpos_function* slot) {
  const rasterpos_function function = code->quick_function(slot);
  return {function, os_time_get_nano(), true};
}

void rasterpos_end_quick_run(rasterpos_staged_code* code, int64_t start) {
  code->count_run(os_time_get_nano() - start);
}
