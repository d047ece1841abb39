// `domain`
#include "base/text.hpp"
#include "commands/render/pictures.hpp"
#include "domains/counting.hpp"
#include "domains/order.hpp"

namespace mutilde::cli {

Exit run_domain(const Request& request, Reporter& out) {
  const Options& options = request.options;
  const Domain domain =
      options.tower(options.model())
          .with(static_cast<Carrier>(choose("sort", request.words[0], {"R", "K", "C", "W"})));
  if (domain.carrier == Carrier::W && !domain.by_value())
    throw InputError("W is the domain of values, which only --model cbv has");
  const Rank rank = options.rank(default_rank(domain.model));
  const Lattice* elements = options.flag("list") ? &listed(domain, rank) : nullptr;
  const std::optional<std::string> picture =
      wants_picture(options, "hasse") ? deliver(hasse_diagram(domain, rank, nullptr, out), options)
                                      : std::nullopt;
  const Size size = size_of(domain, rank);
  const bool small =
      size.exact() && read_number(size.at_least).value_or(UINT64_MAX) <= OrderSummary::kLargest;
  const std::optional<OrderSummary> order =
      small ? std::optional(summarise_order(listed(domain, rank))) : std::nullopt;

  const auto as_json = [&] {
    Json json = Json::object({{"sort", request.words[0]},
                              {"model", name_of(domain.model)},
                              {"rank", number(rank)},
                              {"responses", domain.responses.name()},
                              {"size", size.exact() ? Json(size.at_least) : Json()}});
    if (!size.exact()) json.add("at_least", size.at_least).add("at_most", size.at_most);
    if (const auto height = read_number(size.height.value_or(""))) json.add("height", *height);
    if (order) {
      Json covers = Json::array();
      Json moebius = Json::array();
      for (const auto& [lower, upper] : order->covers)
        covers.add(Json::array().add(lower).add(upper));
      for (const int value : order->moebius) moebius.add(value);
      json.add("width", order->width)
          .add("covers", order->covers.size())
          .add("maximal_chains", order->maximal_chains);
      if (elements != nullptr) json.add("covering", covers).add("moebius", moebius);
    }
    Json list = Json::array();
    for (Lattice::Index index = 0; elements != nullptr && index < elements->size(); ++index)
      list.add(to_json(elements->element(index), domain));
    if (elements != nullptr) json.add("elements", list);
    if (picture) json.add("dot", *picture);
    return json;
  };
  const auto as_text = [&] {
    std::vector<std::vector<std::string>> rows{
        {"size", size.exact() ? size.in_words()
                              : format("from {} to {}", readable_number(size.at_least),
                                       readable_number(size.at_most))}};
    if (size.height) rows.push_back({"height", readable_number(*size.height)});
    if (order)
      rows.insert(rows.end(), {{"width", grouped(order->width)},
                               {"covers", grouped(order->covers.size())},
                               {"maximal chains", readable_number(order->maximal_chains)}});
    std::string text = format("{} in {} over {}\n{}", out.bold(domain.name(rank)),
                              name_of(domain.model), domain.responses.name(), aligned(rows));
    const auto line = [&](std::size_t index) {
      return format("{:>{}}  {}", index, size.at_least.size() + 2,
                    out.show(elements->element(static_cast<Lattice::Index>(index)), domain));
    };
    if (elements != nullptr) text += out.lines(elements->size(), line);
    return picture.value_or(text);
  };
  out.result(as_json, as_text);
  return size.exact() ? Exit::Done : Exit::Undecided;
}

}  // namespace mutilde::cli
