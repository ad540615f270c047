#include "frontends/remote/refresher.h"

#include <pthread.h>
#include <sys/socket.h>

#include <csignal>
#include <deque>
#include <thread>

#include "support/allocation.h"

namespace rasterpos::remote {
namespace {

using namespace std::chrono_literals;
using wire::Clock;

xcb_get_image_cookie_t ask_for(xcb_connection_t* xcb, const Stamp& stamp) {
  return xcb_get_image(xcb, XCB_IMAGE_FORMAT_Z_PIXMAP, stamp.pixmap, 0, 0, 1, 1, ~0U);
}

// Nothing if the pixmap or the connection is gone.
std::optional<uint32_t> stamp_in(xcb_connection_t* xcb, xcb_get_image_cookie_t question,
                                 const wire::PixelFormat& format) {
  xcb_generic_error_t* error = nullptr;
  const Allocation<xcb_get_image_reply_t> image(xcb_get_image_reply(xcb, question, &error));
  std::free(error);
  if (!image || xcb_get_image_data_length(image.get()) < format.pixel_bytes) return std::nullopt;
  return format.pixel_at(xcb_get_image_data(image.get()));
}

template <class Work>
auto unlocked(std::unique_lock<std::mutex>& lock, Work work) {
  static_assert(noexcept(work()));
  lock.unlock();
  const auto result = work();
  lock.lock();
  return result;
}

// Far longer than the thread needs, unless its connection is stuck, as while the program has grabbed the server.
wire::Seconds patience(const wire::Link& link) { return 1s + 8 * std::min<wire::Seconds>(link.round_trip(), 1s); }

}  // namespace

Refresher::Turn::Turn(Refresher& refresher)
    : owner_(refresher), lock_(refresher.mutex_), outbox_(refresher.destination_.xcb) {
  owner_.wait_for_thread(lock_);
  try {
    if (owner_.has_lost_requests_) owner_.start_afresh();
  } catch (const std::bad_alloc&) {
    release();
  }
}

Refresher::Turn::~Turn() {
  if (!backlog()) return;
  try {
    if (outbox_.bytes() != 0) backlog()->renew_stamp(outbox_);
  } catch (const std::bad_alloc&) {
    owner_.has_lost_requests_ = true;
  }
  xcb_flush(owner_.destination_.xcb);
  owner_.changed_.notify_all();
}

void Refresher::wait_for_thread(Lock& lock) {
  ++waiting_turns_;
  const bool has_stopped = changed_.wait_for(lock, patience(link_), [&] { return !sending_for_; });
  --waiting_turns_;
  if (has_stopped) return;
  hang_up();
  has_lost_requests_ = true;
}

void Refresher::hang_up() {
  if (line_ && line_->socket >= 0) shutdown(line_->socket, SHUT_RDWR);
  line_.reset();
  sending_for_.reset();
  changed_.notify_all();
}

// The window gets the whole of its newest frame.
void Refresher::start_afresh() {
  has_lost_requests_ = has_tried_backlog_ = false;
  if (!mirror_) return;
  if (backlog_ && backlog_->held()) mirror_->shown().copy_from(*backlog_->held(), mirror_->whole());
  backlog_.reset();
  mirror_->start_afresh(link_);
  Outbox outbox(destination_.xcb);
  mirror_->refine(outbox, link_.kind(), SIZE_MAX);
  mirror_->repaint(outbox, mirror_->whole());
  xcb_flush(destination_.xcb);
}

Mirror& Refresher::Turn::fit(const Rect& whole) {
  if (mirror() && mirror()->whole() == whole) return *mirror();
  release();
  owner_.mirror_ = std::make_unique<Mirror>(owner_.destination_, whole, link());
  return *mirror();
}

void Refresher::Turn::release() {
  owner_.backlog_.reset();
  owner_.has_tried_backlog_ = false;
  if (mirror()) mirror()->free_on_server();
  owner_.mirror_.reset();
}

bool Refresher::Turn::can_defer() const {
  return owner_.backlog_ && owner_.line_ && owner_.line_->state == Line::State::kOpen;
}

void Refresher::Turn::prepare_to_defer(bool may_be_rough) {
  const std::shared_ptr<Line>& line = owner_.line_;
  const bool has_failed = line && line->state == Line::State::kFailed;
  if (has_failed || !mirror()->has_copy() || std::exchange(owner_.has_tried_backlog_, true)) return;
  // It connects meanwhile.
  if (!line) owner_.start_thread();
  owner_.backlog_ = Backlog::create(owner_.destination_, *mirror(), may_be_rough);
  if (!backlog()) return;
  owner_.changed_.notify_all();
  owner_.changed_.wait_for(lock_, patience(link()), [&] { return !line || line->state != Line::State::kOpening; });
}

void Refresher::Turn::catch_up(CatchUpTo goal) {
  while (backlog() && !backlog()->has_reached(goal)) backlog()->advance(outbox_, link(), goal, SIZE_MAX);
}

void Refresher::catch_up(CatchUpTo goal) {
  {
    const Lock lock(mutex_);
    const bool is_under_way = sending_for_ && *sending_for_ <= goal;
    if (!backlog_ || (backlog_->has_reached(goal) && !is_under_way && !has_lost_requests_)) return;
  }
  Turn(*this).catch_up(goal);
}

void Refresher::end() {
  const Lock lock(mutex_);
  hang_up();
  backlog_.reset();
  mirror_.reset();
}

void Refresher::start_thread() {
  process_ = fork_count();
  // It must take none of the program's signals.
  sigset_t all;
  sigset_t former;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &former);
  try {
    line_ = std::make_shared<Line>();
    // Nothing waits for its end, as connecting can take minutes.
    std::thread([self = shared_from_this(), line = line_] { self->run(line); }).detach();
  } catch (const std::exception&) {
    if (line_) line_->state = Line::State::kFailed;
  }
  pthread_sigmask(SIG_SETMASK, &former, nullptr);
}

void Refresher::run(const std::shared_ptr<Line>& line) {
  pthread_setname_np(pthread_self(), "rasterpos-link");
  const std::string& name = destination_.display_name;
  xcb_connection_t* xcb = xcb_connect(name.empty() ? nullptr : name.c_str(), nullptr);
  {
    Lock lock(mutex_);
    if (xcb_connection_has_error(xcb) == 0) line->socket = xcb_get_file_descriptor(xcb);
    try {
      while (line->socket >= 0 && line == line_ && serve(lock, xcb, line)) {
      }
    } catch (const std::bad_alloc&) {
      // The next turn makes up for it.
    }
    const bool was_open = std::exchange(*line, {Line::State::kFailed}).state == Line::State::kOpen;
    if (line == line_ && std::exchange(sending_for_, std::nullopt)) has_lost_requests_ = true;
    // A router may have dropped it while it was idle.
    if (line == line_ && was_open && !has_lost_requests_) start_thread();
    changed_.notify_all();
  }
  xcb_disconnect(xcb);
}

// Waits for something to do, or does some of it. False if the connection is of no use.
bool Refresher::serve(Lock& lock, xcb_connection_t* xcb, const std::shared_ptr<Line>& line) {
  const bool is_opening = line->state == Line::State::kOpening;
  if (!backlog_ || (!is_opening && backlog_->has_reached(CatchUpTo::kExact))) {
    changed_.wait(lock);
    return true;
  }
  if (!is_opening && (Clock::now() < due_ || waiting_turns_ != 0)) {
    changed_.wait_until(lock, std::max(due_, Clock::now() + 1ms));
    return true;
  }
  const Stamp stamp = backlog_->stamp();
  const auto seen = unlocked(lock, [&]() noexcept { return stamp_in(xcb, ask_for(xcb, stamp), destination_.format); });
  if (line != line_ || !backlog_ || backlog_->stamp() != stamp) return true;
  if (!seen) return false;
  if (*seen != stamp.value) {
    changed_.wait_for(lock, 10ms);
    return true;
  }
  line->state = Line::State::kOpen;
  changed_.notify_all();
  return is_opening || send_slices(lock, xcb, line);
}

bool Refresher::send_slices(Lock& lock, xcb_connection_t* xcb, const std::shared_ptr<Line>& line) {
  constexpr size_t kMostUnderWay = 2;
  const Stamp stamp = backlog_->stamp();
  std::deque<xcb_get_image_cookie_t> questions;
  sending_for_ = backlog_->has_reached(CatchUpTo::kNewest) ? CatchUpTo::kExact : CatchUpTo::kNewest;
  while (line == line_) {
    if (questions.size() < kMostUnderWay && waiting_turns_ == 0 && !backlog_->has_reached(CatchUpTo::kExact)) {
      Outbox outbox;
      backlog_->advance(outbox, link_, CatchUpTo::kNewest, link_.slice_budget());
      questions.push_back(unlocked(lock, [&]() noexcept {
        outbox.send_to(xcb);
        const xcb_get_image_cookie_t question = ask_for(xcb, stamp);
        xcb_flush(xcb);
        return question;
      }));
    } else if (questions.empty()) {
      sending_for_.reset();
      changed_.notify_all();
      break;
    } else {
      if (unlocked(lock, [&]() noexcept { return stamp_in(xcb, questions.front(), destination_.format); }) !=
          stamp.value)
        return false;
      questions.pop_front();
    }
  }
  return true;
}

}  // namespace rasterpos::remote
