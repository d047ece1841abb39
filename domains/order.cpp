#include "domains/order.hpp"

#include <Eigen/Core>
#include <boost/multiprecision/cpp_int.hpp>

namespace mutilde {
namespace {

// Every entry is a small integer, which a float holds exactly.
using Matrix = Eigen::MatrixXf;

// Dilworth's theorem: the width is the size less that of a largest matching of x with y above x.
class ChainCover {
 public:
  explicit ChainCover(const Matrix& strict)
      : strict_(strict), partner_(Eigen::VectorXi::Constant(strict.rows(), -1)) {}

  std::size_t chains() {
    std::size_t unmatched = 0;
    for (int upper = 0; upper < strict_.cols(); ++upper) {
      visited_.setZero(strict_.rows());
      if (!augment(upper)) ++unmatched;
    }
    return unmatched;
  }

 private:
  bool augment(int upper) {
    for (int lower = upper; lower-- > 0;) {
      if (strict_(lower, upper) == 0 || std::exchange(visited_[lower], 1) != 0) continue;
      if (partner_[lower] < 0 || augment(partner_[lower])) {
        partner_[lower] = upper;
        return true;
      }
    }
    return false;
  }

  const Matrix& strict_;
  Eigen::VectorXi partner_;
  Eigen::VectorXi visited_;
};

}  // namespace

OrderSummary summarise_order(const Lattice& lattice) {
  const Lattice::Index size = lattice.size();
  const auto at = [](Lattice::Index index) { return static_cast<Eigen::Index>(index); };
  const Matrix zeta =
      Matrix::NullaryExpr(at(size), at(size), [&](Eigen::Index lower, Eigen::Index upper) {
        return lattice.below(static_cast<Lattice::Index>(lower), static_cast<Lattice::Index>(upper))
                   ? 1.0F
                   : 0.0F;
      });
  const Matrix strict = zeta - Matrix::Identity(at(size), at(size));
  const Matrix between = strict * strict;
  const Eigen::VectorXf moebius =
      zeta.transpose().triangularView<Eigen::UnitLower>().solve(Eigen::VectorXf::Unit(at(size), 0));

  OrderSummary summary;
  std::vector<boost::multiprecision::cpp_int> chains(size);
  std::vector<std::size_t> heights(size);
  chains[0] = 1;
  for (Lattice::Index upper = 0; upper < size; ++upper) {
    summary.moebius.push_back(static_cast<int>(moebius[at(upper)]));
    for (Lattice::Index lower = 0; lower < upper; ++lower) {
      if (strict(at(lower), at(upper)) == 0 || between(at(lower), at(upper)) != 0) continue;
      summary.covers.emplace_back(lower, upper);
      chains[upper] += chains[lower];
      heights[upper] = std::max(heights[upper], heights[lower] + 1);
    }
  }
  summary.height = heights.back();
  summary.maximal_chains = chains.back().str();
  summary.width = ChainCover(strict).chains();
  return summary;
}

}  // namespace mutilde
