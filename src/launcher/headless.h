// The X server of rasterpos-run --headless.
#pragma once

#include <sys/types.h>

#include <string>

namespace rasterpos::launcher {

// An Xvfb that admits only those who can read its file of authority. It ends with this object, or with this process.
class HeadlessServer {
 public:
  HeadlessServer() = default;
  ~HeadlessServer();
  HeadlessServer(const HeadlessServer&) = delete;
  HeadlessServer& operator=(const HeadlessServer&) = delete;

  // Waits until the server is ready, and makes it this process's display. It returns why it could not, or else nothing.
  std::string start();

 private:
  bool write_authority();
  bool try_number(const std::string& xvfb, int number, int log);
  void stop();

  std::string authority_;
  pid_t server_ = 0;
};

}  // namespace rasterpos::launcher
