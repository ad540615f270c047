// Shared objects by their names. The lock guards only the table, and no object is destroyed under it.
#pragma once

#include <map>
#include <memory>
#include <utility>

#include "support/forks.h"

namespace rasterpos::glx {

template <class Name, class Object>
class Table {
 public:
  using Entries = std::map<Name, std::shared_ptr<Object>>;

  [[nodiscard]] std::shared_ptr<Object> find(Name name) const {
    const std::scoped_lock lock(mutex_);
    const auto entry = entries_.find(name);
    return entry == entries_.end() ? nullptr : entry->second;
  }

  // Calls use(object), if there is one, under the lock. So the caller cannot become its last owner.
  void with(Name name, auto use) const {
    const std::scoped_lock lock(mutex_);
    if (const auto entry = entries_.find(name); entry != entries_.end()) use(*entry->second);
  }
  // After the last comes the first. The object is null if there is none.
  [[nodiscard]] std::pair<Name, std::shared_ptr<Object>> after(Name name) const {
    const std::scoped_lock lock(mutex_);
    if (entries_.empty()) return {};
    const auto entry = entries_.upper_bound(name);
    return entry == entries_.end() ? *entries_.begin() : *entry;
  }
  [[nodiscard]] size_t size() const {
    const std::scoped_lock lock(mutex_);
    return entries_.size();
  }

  // These two return the object that had the name.
  std::shared_ptr<Object> put(Name name, const std::shared_ptr<Object>& object) {
    const std::scoped_lock lock(mutex_);
    return std::exchange(entries_[name], object);
  }
  std::shared_ptr<Object> take(Name name) {
    const std::scoped_lock lock(mutex_);
    auto entry = entries_.extract(name);
    return entry ? std::move(entry.mapped()) : nullptr;
  }

  [[nodiscard]] Entries snapshot() const {
    const std::scoped_lock lock(mutex_);
    return entries_;
  }
  Entries take_all() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(entries_, {});
  }

 private:
  mutable ForkSafeMutex mutex_;
  Entries entries_;
};

}  // namespace rasterpos::glx
