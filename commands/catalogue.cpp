#include "commands/catalogue.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/definition/calculus.hpp"

namespace mutilde {

std::vector<std::string> model_names() {
  std::vector<std::string> names = texts_of(pure_models(), &Model::name);
  names.push_back(model_with_data().name);
  return names;
}

const Model& find_model(std::string_view name) {
  const std::size_t position = choose("model", name, model_names());
  return position < pure_models().size() ? pure_models()[position] : model_with_data();
}

const std::vector<Calculus>& built_in_calculi() {
  static const std::vector<Calculus> all = [] {
    std::vector<Calculus> calculi = pure_calculi();
    calculi.push_back(calculus_with_data());
    return calculi;
  }();
  return all;
}

const Calculus& find_calculus(const std::string& name, const Calculi& declared) {
  if (const auto found = declared.find(name); found != declared.end()) return found->second;
  const auto found = std::ranges::find(built_in_calculi(), name, &Calculus::name);
  if (found != built_in_calculi().end()) return *found;
  std::vector<std::string> names = texts_of(built_in_calculi(), &Calculus::name);
  for (const auto& entry : declared) names.push_back(entry.first);
  throw InputError(unknown_choice("calculus", name, names));
}

}  // namespace mutilde
