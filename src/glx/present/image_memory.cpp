#include "glx/present/image_memory.h"

#include <sys/shm.h>
#include <xcb/shm.h>

#include <new>

namespace rasterpos::glx {

ImageMemory::ImageMemory(Connection& connection, size_t bytes) : connection_(connection) {
  if (connection.may_share_memory()) share(bytes);
  if (!data_) data_ = static_cast<uint8_t*>(std::calloc(bytes, 1));
  if (!data_) throw std::bad_alloc();
}

ImageMemory::~ImageMemory() {
  if (segment_ == 0) {
    std::free(data_);
    return;
  }
  if (connection_.display()) connection_.ignore_errors(xcb_shm_detach_checked(connection_.xcb(), segment_));
  shmdt(data_);
}

void ImageMemory::share(size_t bytes) {
  const int id = shmget(IPC_PRIVATE, bytes, IPC_CREAT | 0600);
  if (id < 0) return;
  void* memory = shmat(id, nullptr, 0);
  // Linux lets the server attach it all the same, and no crash can then leave it behind.
  shmctl(id, IPC_RMID, nullptr);
  if (reinterpret_cast<intptr_t>(memory) == -1) return;

  xcb_connection_t* xcb = connection_.xcb();
  const uint32_t segment = xcb_generate_id(xcb);
  const bool attached = connection_.succeeds(xcb_shm_attach_checked(xcb, segment, id, /*read_only=*/1));
  // A server on another machine, or outside our container, may have found a segment of its own under the number.
  shmid_ds status{};
  if (attached && shmctl(id, IPC_STAT, &status) == 0 && status.shm_nattch > 1) {
    data_ = static_cast<uint8_t*>(memory);
    segment_ = segment;
    return;
  }
  if (attached) connection_.ignore_errors(xcb_shm_detach_checked(xcb, segment));
  shmdt(memory);
  connection_.give_up_sharing_memory();
}

}  // namespace rasterpos::glx
