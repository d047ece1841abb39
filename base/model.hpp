// The names of the three models, which every layer needs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mutilde {

/// Lescanne–Likavec, Definitions 5.7, 5.3 and 4.1.
enum class Model : std::uint8_t { ByName, ByValue, ByNameStop };

inline std::vector<std::string> model_names() { return {"cbn", "cbv", "cbn-stop"}; }
inline std::string name_of(Model model) { return model_names()[static_cast<std::size_t>(model)]; }

}  // namespace mutilde
