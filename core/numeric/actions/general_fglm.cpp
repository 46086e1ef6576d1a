#include "numeric/actions/general_fglm.hpp"

#include <map>

#include "numeric/actions/sparse_multiples.hpp"
#include "numeric/linear/dense_echelon.hpp"
#include "numeric/linear/relations.hpp"

namespace SATURATION_MODEL {
namespace {

/// The multiples of the start vector by the monomials visited so far; see `SparseMultiples`.
class DenseMultiples {
 public:
  static constexpr std::size_t largest_batch = Product::most_in_place;

  DenseMultiples(Algebra& algebra, const Action& action)
      : algebra_(algebra),
        action_(action),
        components_(action.layout().components),
        echelon_(std::make_unique<DenseEchelon>(algebra, action.layout().size * components_)) {
    rows_ = zero_rows(components_, action.layout().size, algebra.context.arena());
    for (std::size_t part = 0; part < components_; ++part)
      std::copy_n(action.start_rows()[part], rows_.width, rows_.dense[part]);
  }

  [[nodiscard]] std::span<Element* const> operator[](std::size_t index) const {
    return std::span(rows_.dense).subspan(index * components_, components_);
  }

  void append(Index parent, Index variable) {
    if (parent >= computed() || waiting_.size() == largest_batch) multiply_waiting();
    waiting_.push_back({parent, variable});
  }

  std::vector<Index> independent(std::size_t first) {
    if (echelon_->rank() == rows_.width * components_) return {};
    multiply_waiting();
    const std::span<Element*> rows = echelon_->incoming(rows_.size() / components_ - first);
    algebra_.context.parallel_ranges(rows.size(), rows_.rows_per_thread(),
                                     [&](std::size_t i, std::size_t end) {
                                       for (; i < end; ++i) {
                                         Element* place = rows[i];
                                         for (const Element* const part : (*this)[first + i])
                                           place = std::copy_n(part, rows_.width, place);
                                       }
                                     });
    return echelon_->absorb();
  }

  ReducedRows relations(const std::vector<Index>& indices) {
    echelon_.reset();
    multiply_waiting();
    ReducedRows descending;
    descending.width = rows_.width;
    for (auto index = indices.rbegin(); index != indices.rend(); ++index) {
      std::ranges::copy((*this)[*index], std::back_inserter(descending.dense));
    }
    const Relations relations(algebra_, descending, components_);
    return relations.relations(relations.dependent());
  }

 private:
  [[nodiscard]] std::size_t computed() const { return rows_.size() / components_; }

  /// The products with one variable are one matrix product.
  void multiply_waiting() {
    if (waiting_.empty()) return;
    const std::size_t first = computed();
    rows_.append_dense(components_ * waiting_.size());
    algebra_.context.charge(Cost::copy, waiting_.size() * rows_.width);
    for (Index variable = 0; variable < action_.layout().images.size(); ++variable) {
      std::vector<Element*> factors;
      std::vector<Element*> products;
      for (std::size_t i = 0; i < waiting_.size(); ++i) {
        if (waiting_[i].variable != variable) continue;
        std::ranges::copy((*this)[waiting_[i].parent], std::back_inserter(factors));
        std::ranges::copy((*this)[first + i], std::back_inserter(products));
      }
      if (!factors.empty()) action_.multiply(variable, factors, products);
    }
    waiting_.clear();
  }

  Algebra& algebra_;
  const Action& action_;
  std::size_t components_;
  std::vector<Move> waiting_;              ///< The multiples that are not computed yet.
  std::unique_ptr<DenseEchelon> echelon_;  ///< Until the relations are sought.
  ReducedRows rows_;
};

/// Visits monomials in batches, as if none were a lead. Those that turn out to be multiples of one are
/// dropped.
template <class Multiples>
class Walker {
 public:
  Walker(Context& context, Multiples& multiples, const Ring& target, const std::vector<Index>& variables)
      : context_(context),
        target_(target),
        variables_(variables),
        multiples_(multiples),
        visited_(target.list(1)),
        leads_(target.list()),
        candidates_(Less{&target}) {}

  Walk run() {
    propose_multiples(0);
    for (std::size_t tested = 0, batch = 1; tested < visited_.size();) {
      batch = test(std::exchange(tested, visited_.size())) ? std::min(2 * batch, Multiples::largest_batch)
                                                           : 1 + batch / 8;
      // The multiples of a tested monomial are seldom wasted, so they fill the batch up.
      while (!candidates_.empty() &&
             visited_.size() - tested <
                 (candidates_.begin()->second.parent < tested ? Multiples::largest_batch : batch))
        visit_next();
    }
    Walk walk{target_.list(), {}, multiples_.relations(kept_)};
    for (const Index index : kept_) {
      walk.monomials.push_back(visited_[index]);
      if (index == 0) continue;
      const Move move = moves_[index - 1];
      walk.moves.push_back(
          {static_cast<Index>(std::ranges::lower_bound(kept_, move.parent) - kept_.begin()), move.variable});
    }
    return walk;
  }

 private:
  struct Less {
    const Ring* ring;
    bool operator()(const std::vector<Word>& left, const std::vector<Word>& right) const {
      return ring->less(left.data(), right.data());
    }
  };

  [[nodiscard]] bool is_reducible(const Word* monomial) const {
    for (std::size_t i = leads_.size(); i-- > 0;) {
      if (target_.divides(leads_[i], monomial)) return true;
    }
    return false;
  }

  /// Of several ways to a monomial the one by the last variable is kept, whose matrix has the fewest dense
  /// rows.
  void propose_multiples(Index parent) {
    for (Index variable = 0; variable < variables_.size(); ++variable) {
      std::vector<Word> product = target_.power(variables_[variable]);
      target_.multiply(product.data(), visited_[parent], product.data());
      Move& move = candidates_.try_emplace(std::move(product), Move{parent, variable}).first->second;
      if (move.variable < variable) move = {parent, variable};
    }
  }

  void visit_next() {
    context_.charge(Cost::monomial, 4 * variables_.size() + leads_.size() / 50);
    const auto node = candidates_.extract(candidates_.begin());
    if (is_reducible(node.key().data())) return;
    visited_.push_back(node.key().data());
    moves_.push_back(node.mapped());
    multiples_.append(node.mapped().parent, node.mapped().variable);
    propose_multiples(visited_.size() - 1);
  }

  /// Whether all monomials from `first` on are on the new staircase.
  bool test(std::size_t first) {
    const std::vector<Index> independent = multiples_.independent(first);
    for (Index index = first; index < visited_.size(); ++index) {
      if (!std::ranges::binary_search(independent, index - first)) {
        if (is_reducible(visited_[index])) continue;
        leads_.push_back(visited_[index]);
      }
      kept_.push_back(index);
    }
    return independent.size() == visited_.size() - first;
  }

  Context& context_;
  const Ring& target_;
  const std::vector<Index>& variables_;
  Multiples& multiples_;

  MonomialList visited_;
  std::vector<Move> moves_;
  std::vector<Index> kept_;
  MonomialList leads_;
  std::map<std::vector<Word>, Move, Less> candidates_;
};

/// What a multiple costs in a block Wiedemann sequence: a product with the dense rows, and some passes over
/// it.
double sequence_cost(const Action& action) {
  return (price(Cost::product, 2 * action.dense_rows(action.layout().images.size() - 1)) +
          price(Cost::copy, 8)) *
         action.layout().size;
}

/// The job's result from sparse multiples, unless those cost more than this each.
template <class Job>
std::optional<std::invoke_result_t<Job, SparseMultiples&>> on_sparse_rows(Algebra& algebra,
                                                                          const Action& action,
                                                                          double allowance, const Job& job) {
  // The sparse decomposition knows no planes.
  if constexpr (element_words == 1) {
    if (action.layout().components > 1 || action.has_full_rows()) return std::nullopt;
    try {
      SparseMultiples multiples(algebra, action, allowance);
      return job(multiples);
    } catch (const SparseMultiples::FillsIn&) {
      return std::nullopt;
    }
  }
  return std::nullopt;
}

template <class Job>
std::invoke_result_t<Job, DenseMultiples&> on_any_rows(Algebra& algebra, const Action& action,
                                                       const Job& job) {
  // This is a quarter of the dense eliminations, which also run on threads. Dense input exceeds it early.
  const double elimination = price(Cost::product, action.layout().size) / 4 * action.layout().size;
  if (auto result = on_sparse_rows(algebra, action, sequence_cost(action) + elimination, job))
    return std::move(*result);
  DenseMultiples multiples(algebra, action);
  return job(multiples);
}

}  // namespace

std::optional<Walk> general_fglm_on_sparse_rows(Algebra& algebra, const Action& action, const Ring& target,
                                                const std::vector<Index>& variables) {
  return on_sparse_rows(algebra, action, sequence_cost(action), [&](auto& multiples) {
    return Walker(algebra.context, multiples, target, variables).run();
  });
}

Walk general_fglm(Algebra& algebra, const Action& action, const Ring& target,
                  const std::vector<Index>& variables) {
  return on_any_rows(algebra, action, [&](auto& multiples) {
    return Walker(algebra.context, multiples, target, variables).run();
  });
}

ReducedRows repeat_general_fglm(Algebra& algebra, const Action& action, std::span<const Move> moves) {
  return on_any_rows(algebra, action, [&](auto& multiples) {
    std::vector<Index> indices{0};
    for (const auto [parent, variable] : moves) {
      multiples.append(parent, variable);
      indices.push_back(indices.size());
    }
    return multiples.relations(indices);
  });
}

}  // namespace SATURATION_MODEL
