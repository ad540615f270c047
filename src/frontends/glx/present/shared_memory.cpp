#include "frontends/glx/present/shared_memory.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <unistd.h>
#include <xcb/shm.h>

#include "support/allocation.h"

namespace rasterpos::glx {
namespace {

bool succeeds(xcb_connection_t* connection, xcb_void_cookie_t request) {
  return !Allocation<xcb_generic_error_t>(xcb_request_check(connection, request)) &&
         xcb_connection_has_error(connection) == 0;
}

bool can_carry_descriptors(xcb_connection_t* connection) {
  int domain = 0;
  socklen_t size = sizeof domain;
  return getsockopt(xcb_get_file_descriptor(connection), SOL_SOCKET, SO_DOMAIN, &domain, &size) == 0 &&
         domain == AF_UNIX;
}

// The limit holds for a file in memory too, and to pass it raises a signal.
bool exceeds_file_limit(size_t bytes) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > limit.rlim_cur;
}

// If a proxy drops the descriptor, or the server is too old for it, the request fails.
std::optional<Segment> share_by_descriptor(xcb_connection_t* connection, size_t bytes) {
  if (!can_carry_descriptors(connection) || exceeds_file_limit(bytes)) return std::nullopt;
  const int file = memfd_create("rasterpos", MFD_CLOEXEC);
  if (file < 0) return std::nullopt;
  void* memory = ftruncate(file, static_cast<off_t>(bytes)) == 0
                     ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                     : MAP_FAILED;
  if (memory == MAP_FAILED) {
    close(file);
    return std::nullopt;
  }
  const Segment segment{Sharing::kByDescriptor, xcb_generate_id(connection), static_cast<uint8_t*>(memory), bytes};
  // xcb closes the file.
  if (succeeds(connection, xcb_shm_attach_fd_checked(connection, segment.name, file, /*read_only=*/0))) return segment;
  release(nullptr, segment);
  return std::nullopt;
}

std::optional<Segment> share_by_number(xcb_connection_t* connection, size_t bytes) {
  const int number = shmget(IPC_PRIVATE, bytes, IPC_CREAT | 0600);
  if (number < 0) return std::nullopt;
  void* memory = shmat(number, nullptr, 0);
  // Linux lets the server attach it all the same, and no crash can then leave it behind.
  shmctl(number, IPC_RMID, nullptr);
  if (reinterpret_cast<intptr_t>(memory) == -1) return std::nullopt;

  const Segment segment{Sharing::kByNumber, xcb_generate_id(connection), static_cast<uint8_t*>(memory), bytes};
  const bool attached = succeeds(connection, xcb_shm_attach_checked(connection, segment.name, number, /*read_only=*/0));
  // Only if it was ours that the server attached does ours now have two users.
  shmid_ds status{};
  if (attached && shmctl(number, IPC_STAT, &status) == 0 && status.shm_nattch > 1) return segment;
  release(attached ? connection : nullptr, segment);
  return std::nullopt;
}

}  // namespace

bool lists_shared_memory(xcb_connection_t* connection) {
  const xcb_query_extension_reply_t* extension = xcb_get_extension_data(connection, &xcb_shm_id);
  return extension && extension->present != 0;
}

std::optional<Segment> share_memory(xcb_connection_t* connection, Sharing sharing, size_t bytes) {
  return sharing == Sharing::kByDescriptor ? share_by_descriptor(connection, bytes)
                                           : share_by_number(connection, bytes);
}

void release(xcb_connection_t* connection, const Segment& segment) {
  if (connection) xcb_discard_reply(connection, xcb_shm_detach_checked(connection, segment.name).sequence);
  if (segment.sharing == Sharing::kByDescriptor) {
    munmap(segment.data, segment.bytes);
  } else {
    shmdt(segment.data);
  }
}

}  // namespace rasterpos::glx
