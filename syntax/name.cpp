#include "syntax/name.hpp"

#include <array>
#include <atomic>
#include <memory>

namespace mutilde {
namespace {

// A trie on the digits of the hash. It only grows, so one compare-and-swap makes an insertion.
struct Entry {
  std::string text;
  std::array<std::atomic<Entry*>, 4> children{};
};
constinit std::atomic<Entry*> root{nullptr};

}  // namespace

Name::Name(std::string_view text) {
  std::atomic<Entry*>* link = &root;
  for (std::size_t path = std::hash<std::string_view>()(text);; path >>= 2U) {
    Entry* entry = link->load(std::memory_order_acquire);
    if (entry == nullptr) {
      auto fresh = std::make_unique<Entry>();
      fresh->text = text;
      if (link->compare_exchange_strong(entry, fresh.get(), std::memory_order_acq_rel))
        entry = fresh.release();
    }
    if (entry->text == text) {
      text_ = &entry->text;
      return;
    }
    link = &entry->children[path % 4];
  }
}

const std::string& Name::no_text() {
  static const std::string none;
  return none;
}

Name top_level() {
  static const Name name("tp");
  return name;
}

Name stop_name() {
  static const Name name("`stop");
  return name;
}

Name top_name() {
  static const Name name("`top");
  return name;
}

}  // namespace mutilde
