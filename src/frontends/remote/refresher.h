// A window's mirror and backlog, and the thread that works the backlog off when the program has stopped drawing.
//
// Xlib may not be ready for threads, and would miss events that another reads. So the thread has a connection of its
// own. It and the program's threads take turns, and each begins only when the server has done all of the other's.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "frontends/remote/backlog.h"
#include "support/forks.h"

namespace rasterpos::remote {

class Refresher : public std::enable_shared_from_this<Refresher> {
 public:
  explicit Refresher(Destination destination) : destination_(std::move(destination)) {}

  [[nodiscard]] const Destination& destination() const { return destination_; }
  // Its thread may have been at work when this process was forked. It must then be left alone.
  [[nodiscard]] bool is_inherited() const { return process_ != kNoProcess && process_ != fork_count(); }
  // For any thread of the program's that may use the connection now. It does not wait for the server.
  void catch_up(CatchUpTo goal);

  // While one lives, a thread of the program's has everything to itself, and sends on the program's connection.
  class Turn {
   public:
    explicit Turn(Refresher& refresher);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

    [[nodiscard]] Outbox& outbox() { return outbox_; }
    [[nodiscard]] wire::Link& link() { return owner_.link_; }
    // Null if there is none.
    [[nodiscard]] Mirror* mirror() { return owner_.mirror_.get(); }
    [[nodiscard]] Backlog* backlog() { return owner_.backlog_.get(); }
    Mirror& fit(const Rect& whole);
    void release();

    // Whether frames may be left to the thread. The second first makes what that needs, and may wait for it.
    [[nodiscard]] bool can_defer() const;
    void prepare_to_defer(bool may_be_rough);
    void catch_up(CatchUpTo goal);
    // The thread does not begin before then.
    void rest_until(wire::Clock::time_point time) { owner_.due_ = time; }

   private:
    Refresher& owner_;
    std::unique_lock<std::mutex> lock_;
    Outbox outbox_;
  };

  // Ends the thread, and sends nothing more.
  void end();

 private:
  // One thread's connection.
  struct Line {
    enum class State : uint8_t { kOpening, kOpen, kFailed };
    State state = State::kOpening;
    int socket = -1;
  };
  using Lock = std::unique_lock<std::mutex>;

  void wait_for_thread(Lock& lock);
  void hang_up();
  void start_afresh();
  void start_thread();
  void run(const std::shared_ptr<Line>& line);
  bool serve(Lock& lock, xcb_connection_t* xcb, const std::shared_ptr<Line>& line);
  bool send_slices(Lock& lock, xcb_connection_t* xcb, const std::shared_ptr<Line>& line);

  const Destination destination_;
  // The count of forks at which a thread was started.
  static constexpr unsigned kNoProcess = ~0U;
  std::atomic<unsigned> process_ = kNoProcess;

  // The thread does not hold it while it talks to the server.
  std::mutex mutex_;
  std::condition_variable changed_;
  wire::Link link_;
  std::unique_ptr<Mirror> mirror_;
  std::unique_ptr<Backlog> backlog_;
  bool has_tried_backlog_ = false;
  std::shared_ptr<Line> line_;
  wire::Clock::time_point due_;
  int waiting_turns_ = 0;
  // Set while the thread has requests under way: the goal that they are for.
  std::optional<CatchUpTo> sending_for_;
  bool has_lost_requests_ = false;
};

}  // namespace rasterpos::remote
