#include "fglm/general_fglm.hpp"

#include <map>

#include "linalg/dense_echelon.hpp"
#include "linalg/relations.hpp"

namespace saturation {
namespace {

/// The multiples of the start vector by the monomials visited so far.
class Multiples {
 public:
  Multiples(const Algebra& algebra, const Action& action)
      : action_(action), components_(action.layout().components) {
    rows_ = zero_rows(components_, action.layout().size, algebra.context.arena());
    for (std::size_t part = 0; part < components_; ++part)
      std::copy_n(action.start_rows()[part], rows_.width, rows_.dense[part]);
  }

  [[nodiscard]] std::span<Element* const> operator[](std::size_t index) const {
    return std::span(rows_.dense).subspan(index * components_, components_);
  }

  void append(Index parent, Index variable) {
    rows_.append_dense(components_);
    action_.multiply(variable, (*this)[parent], std::span(rows_.dense).last(components_));
  }

  /// The relations between these multiples, the last of which becomes the first column.
  ReducedRows relations(Algebra& algebra, const std::vector<Index>& indices) const {
    ReducedRows descending;
    descending.width = rows_.width;
    for (auto index = indices.rbegin(); index != indices.rend(); ++index) {
      std::ranges::copy((*this)[*index], std::back_inserter(descending.dense));
    }
    const Relations relations(algebra, descending, components_);
    return relations.relations(relations.dependent());
  }

 private:
  const Action& action_;
  std::size_t components_;
  ReducedRows rows_;
};

/// Visits monomials in batches, as if none were a lead. Those that turn out to be multiples of one are
/// dropped.
class Walker {
 public:
  Walker(Algebra& algebra, const Action& action, const Ring& target, const std::vector<Index>& variables)
      : context_(algebra.context),
        target_(target),
        variables_(variables),
        multiples_(algebra, action),
        width_(action.layout().size),
        echelon_(algebra, width_ * action.layout().components),
        visited_(target.list(1)),
        leads_(target.list()),
        candidates_(Less{&target}) {}

  Walk run(Algebra& algebra) {
    propose_multiples(0);
    constexpr std::size_t largest_batch = 48;
    for (std::size_t tested = 0, batch = 1; tested < visited_.size();) {
      batch =
          test(std::exchange(tested, visited_.size())) ? std::min(2 * batch, largest_batch) : 1 + batch / 8;
      while (!candidates_.empty() && visited_.size() - tested < batch) visit_next();
    }
    Walk walk{target_.list(), {}, multiples_.relations(algebra, kept_)};
    for (const Index index : kept_) {
      walk.monomials.push_back(visited_[index]);
      if (index == 0) continue;
      const Move move = moves_[index - 1];
      walk.moves.insert(
          walk.moves.end(),
          {static_cast<Index>(std::ranges::lower_bound(kept_, move.parent) - kept_.begin()), move.variable});
    }
    return walk;
  }

 private:
  struct Move {
    Index parent;
    Index variable;
  };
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
    context_.charge(static_cast<double>(400 * variables_.size() + 2 * leads_.size() + 2 * width_));
    const auto node = candidates_.extract(candidates_.begin());
    if (is_reducible(node.key().data())) return;
    visited_.push_back(node.key().data());
    moves_.push_back(node.mapped());
    multiples_.append(node.mapped().parent, node.mapped().variable);
    propose_multiples(visited_.size() - 1);
  }

  /// Whether all monomials from `first` on are on the new staircase.
  bool test(std::size_t first) {
    const std::span<Element*> rows = echelon_.incoming(visited_.size() - first);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Element* place = rows[i];
      for (const Element* const part : multiples_[first + i]) place = std::copy_n(part, width_, place);
    }
    const std::vector<Index> independent = echelon_.absorb();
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
  Multiples multiples_;
  std::size_t width_;
  DenseEchelon echelon_;
  MonomialList visited_;
  std::vector<Move> moves_;
  std::vector<Index> kept_;
  MonomialList leads_;
  std::map<std::vector<Word>, Move, Less> candidates_;
};

}  // namespace

Walk general_fglm(Algebra& algebra, const Action& action, const Ring& target,
                  const std::vector<Index>& variables) {
  return Walker(algebra, action, target, variables).run(algebra);
}

ReducedRows repeat_general_fglm(Algebra& algebra, const Action& action, std::span<const Index> moves) {
  Multiples multiples(algebra, action);
  std::vector<Index> indices{0};
  for (std::size_t i = 0; i + 1 < moves.size(); i += 2) {
    multiples.append(moves[i], moves[i + 1]);
    indices.push_back(indices.size());
  }
  return multiples.relations(algebra, indices);
}

}  // namespace saturation
