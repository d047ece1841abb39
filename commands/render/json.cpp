#include "commands/render/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace mutilde::commands {

// Most texts need no escape, and the library is slow to find that out.
Json::Json(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  text_ = std::ranges::all_of(text, is_plain)
              ? '"' + std::string(text) + '"'
              : nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Json Json::verbatim(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

Json Json::object(std::initializer_list<Field> fields) {
  Json json = verbatim("{}");
  for (const auto& [key, value] : fields) json.add(key, value);
  return json;
}

Json& Json::append(std::string_view first, std::string_view second) {
  const char closer = text_.back();
  text_.pop_back();
  if (text_.size() > 1) text_ += ',';
  text_.append(first).append(second).push_back(closer);
  return *this;
}

Json& Json::add(std::string_view key, const Json& value) {
  return append(Json(key).text_ + ':', value.text_);
}

Json& Json::add(const Json& item) { return append(item.text_); }

Json& Json::extend(const Json& other) {
  return other.text_.size() == 2
             ? *this
             : append(std::string_view(other.text_).substr(1, other.text_.size() - 2));
}

}  // namespace mutilde::commands
