// Shared objects by their names. The lock guards only the table, and no object is destroyed under it.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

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
  mutable std::mutex mutex_;
  Entries entries_;
};

}  // namespace rasterpos::glx
