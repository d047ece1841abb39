// A map from numbers that is copied in constant time: a change makes a new path and shares the
// rest.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "base/blocks.hpp"

namespace mutilde {

/// A digital search tree: the bits of a key, from the lowest, lead to its node.
template <class Value>
class PersistentMap {
 public:
  /// An empty value if there is none.
  const Value& operator[](std::uint32_t key) const {
    static const Value none{};
    const Entry* entry = root_.get();
    for (std::uint32_t bits = key; entry != nullptr && entry->key != key; bits >>= 1U)
      entry = entry->children[bits & 1U].get();
    return entry != nullptr ? entry->value : none;
  }
  void set(std::uint32_t key, Value value) { root_ = with(root_, key, key, std::move(value)); }

 private:
  struct Entry;
  using Link = std::shared_ptr<const Entry>;
  struct Entry {
    std::uint32_t key;
    Value value;
    std::array<Link, 2> children{};
  };

  static Link with(const Link& old, std::uint32_t key, std::uint32_t bits, Value value) {
    spend(2);
    Entry entry = old ? *old : Entry{key, {}};
    if (entry.key == key) {
      entry.value = std::move(value);
    } else {
      Link& child = entry.children[bits & 1U];
      child = with(child, key, bits >> 1U, std::move(value));
    }
    return std::allocate_shared<Entry>(Metered<Entry>(), std::move(entry));
  }

  Link root_;
};

}  // namespace mutilde
