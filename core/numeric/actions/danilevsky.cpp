#include "numeric/actions/danilevsky.hpp"

#include <numeric>

#include "numeric/linear/dense_echelon.hpp"

namespace SATURATION_MODEL {
namespace {

bool is_zero(const Element* row, std::size_t width) {
  return std::all_of(row, row + width, [](Element value) { return value == 0; });
}

/// Adds left * right to the targets, without the rows and columns of `left` that are zero.
void add_sparing_zeros(Algebra& algebra, std::span<Element* const> targets, ReducedRows left,
                       std::span<const Element* const> right, Index width) {
  std::vector<Element> seen(right.size());
  std::vector<Element*> sums;
  std::vector<Element*> factors;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (is_zero(left.dense[i], right.size())) continue;
    sums.push_back(targets[i]);
    factors.push_back(left.dense[i]);
    std::transform(seen.begin(), seen.end(), left.dense[i], seen.begin(), std::bit_or());
  }
  std::vector<const Element*> rows;
  for (std::size_t k = 0; k < right.size(); ++k) {
    if (seen[k] == 0) continue;
    for (std::size_t i = 0; rows.size() < k && i < factors.size(); ++i)
      factors[i][rows.size()] = factors[i][k];
    rows.push_back(right[k]);
  }
  algebra.add_product({sums.data(), factors.data(), rows.data(), sums.size(), rows.size(), 0, width});
}

/// Each column stands for a vector of the basis: at first a monomial, and later a multiple of a start vector.
class Danilevsky {
 public:
  Danilevsky(Algebra& algebra, const Action& action)
      : algebra_(algebra),
        size_(action.layout().size),
        next_(action.layout().images.front()),
        before_(size_, no_index),
        chains_(action.layout().start_vectors),
        relations_(chains_.size()) {
    storage_ = zero_rows(0, size_, algebra.context.arena());
    storage_.append_dense(action.dense_rows(0) + 2 * chains_.size(), Contents::unset);
    std::vector<std::pair<const Element*, Element*>> copies;
    const auto copy_of = [&](const Element* values) { return copies.emplace_back(values, new_row()).second; };
    for (Index column = 0; column < size_; ++column) {
      if (next_[column] < size_) {
        before_[next_[column]] = column;
      } else {
        dense_.push_back(
            {column, copy_of(action.forms().dense[std::exchange(next_[column], no_index) - size_])});
      }
    }
    for (Index vector = 0; vector < chains_.size(); ++vector)
      block_.push_back({vector, copy_of(action.start_rows()[vector])});
    algebra.context.parallel_ranges(copies.size(), storage_.rows_per_thread(),
                                    [&](std::size_t begin, std::size_t end) {
                                      for (std::size_t i = begin; i < end; ++i)
                                        std::copy_n(copies[i].first, size_, copies[i].second);
                                    });
    order_monomials();
  }

  std::optional<RecurrentSequence> run() && {
    // With so many gaps in the chains, Wiedemann's method on the dense rows of the start is the cheaper one.
    for (const std::size_t most = 2 * dense_.size() + 4 * chains_.size(); !block_.empty(); step()) {
      if (dense_.size() > most) return std::nullopt;
    }
    RecurrentSequence sequence;
    for (Index vector = 0; vector < chains_.size(); ++vector)
      sequence.recurrences.push_back(recurrence_of(vector));
    sequence.terms = first_terms(sequence.recurrences);
    return sequence;
  }

 private:
  struct Labelled {
    Index label;
    Element* values;
  };

  /// The block's rows that are independent on the monomials take the place of as many of those.
  struct Exchange {
    std::vector<Labelled> entering;
    std::vector<Labelled> dependent;
    std::vector<Index> columns;
    ReducedRows inverse;  ///< Of the entering rows on these columns.
  };

  /// Its entries are unset.
  Element* new_row() {
    if (storage_.dense.empty()) storage_.append_dense(chains_.size(), Contents::unset);
    Element* const row = storage_.dense.back();
    storage_.dense.pop_back();
    return row;
  }

  /// A chain loses its monomials from the front, which needs no new dense row.
  void order_monomials() {
    std::vector<std::size_t> lengths(size_);
    for (const Labelled& end : dense_) {
      const std::size_t first = monomials_.size();
      for (Index column = end.label; column != no_index; column = before_[column])
        monomials_.push_back(column);
      const std::span<Index> chain = std::span(monomials_).subspan(first);
      std::ranges::reverse(chain);
      for (const Index column : chain) lengths[column] = chain.size();
    }
    std::ranges::stable_sort(monomials_, {}, [&](Index column) { return lengths[column]; });
  }

  /// An identity matrix records the operations. It is reversed, so that a row which depends on earlier ones
  /// gets its pivot in its own column and enters no other row.
  Exchange exchange_among(std::span<const Index> window) {
    const std::size_t last = window.size() + block_.size() - 1;
    DenseEchelon echelon(algebra_, last + 1);
    const std::span<Element*> rows = echelon.incoming(block_.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::ranges::transform(window, rows[i], [&](Index column) { return block_[i].values[column]; });
      rows[i][last - i] = 1;
    }
    echelon.absorb();
    const ReducedRows form = std::move(echelon).finish();
    Exchange exchange;
    std::vector<Index> places;
    for (std::size_t i = 0; i < block_.size(); ++i) {
      const bool is_dependent = std::ranges::binary_search(form.pivots, last - i);
      (is_dependent ? exchange.dependent : exchange.entering).push_back(block_[i]);
      if (!is_dependent) places.push_back(last - i);
    }
    exchange.inverse = zero_rows(places.size(), places.size());
    for (std::size_t k = 0; k < places.size(); ++k) {
      exchange.columns.push_back(window[form.pivots[k]]);
      std::ranges::transform(places, exchange.inverse.dense[k],
                             [&](Index place) { return form.dense[k][place]; });
    }
    return exchange;
  }

  /// The pivots mostly lie among the first monomials and the first entries of sparse rows.
  Exchange choose_exchange() {
    std::vector<std::size_t> places(std::min(monomials_.size(), block_.size() + lane_step));
    std::iota(places.begin(), places.end(), 0);
    for (const Labelled& row : block_) {
      const std::size_t place =
          std::ranges::find_if(monomials_, [&](Index column) { return row.values[column] != 0; }) -
          monomials_.begin();
      if (place < monomials_.size() && std::ranges::count(places, place) == 0) places.push_back(place);
    }
    std::ranges::sort(places);
    std::vector<Index> window(places.size());
    std::ranges::transform(places, window.begin(), [&](std::size_t place) { return monomials_[place]; });
    Exchange exchange = exchange_among(window);
    if (exchange.dependent.empty() || window.size() == monomials_.size()) return exchange;
    return exchange_among(monomials_);
  }

  /// The products of the rows with the variable, but for their entries at the ends of the growing chains.
  std::vector<Labelled> products_of(const std::vector<Labelled>& rows) {
    std::vector<Labelled> products;
    products.reserve(rows.size());
    std::vector<Element*> targets;
    std::vector<const Element*> right;
    for (const Labelled& end : dense_) right.push_back(end.values);
    ReducedRows left = zero_rows(rows.size(), right.size(), algebra_.context.arena());
    constexpr std::size_t entries_per_thread = 10000;
    for (const Labelled& row : rows) products.push_back({row.label, targets.emplace_back(new_row())});
    algebra_.context.parallel_ranges(rows.size(), entries_per_thread / (size_ + 1),
                                     [&](std::size_t begin, std::size_t end) {
                                       for (std::size_t i = begin; i < end; ++i) {
                                         const Element* const row = rows[i].values;
                                         std::fill_n(targets[i], size_, 0);
                                         for (Index column = 0; column < size_; ++column) {
                                           if (next_[column] != no_index)
                                             targets[i][next_[column]] = row[column];
                                         }
                                         for (std::size_t k = 0; k < dense_.size(); ++k)
                                           left.dense[i][k] = row[dense_[k].label];
                                       }
                                     });
    add_sparing_zeros(algebra_, targets, std::move(left), right, size_);
    return products;
  }

  /// Takes the monomials out of their chains. One that stays before a gap gets a dense row.
  void remove_monomials(const std::vector<Index>& columns) {
    std::vector<bool> leaves(size_);
    for (const Index column : columns) leaves[column] = true;
    std::erase_if(monomials_, [&](Index column) { return leaves[column]; });
    std::erase_if(dense_, [&](const Labelled& end) {
      if (leaves[end.label]) storage_.dense.push_back(end.values);
      return static_cast<bool>(leaves[end.label]);
    });
    for (const Index column : columns) {
      if (const Index after = std::exchange(next_[column], no_index); after != no_index)
        before_[after] = no_index;
      const Index before = std::exchange(before_[column], no_index);
      if (before == no_index || leaves[before]) continue;
      next_[before] = no_index;
      dense_.push_back({before, new_row()});
      std::fill_n(dense_.back().values, size_, 0);
      dense_.back().values[column] = 1;
    }
  }

  /// Writes the rows in the new basis, and spoils the entering ones.
  void substitute(const Exchange& exchange, const std::vector<Element*>& rows) {
    const std::size_t count = exchange.columns.size();
    const ReducedRows old = zero_rows(rows.size(), count, algebra_.context.arena());
    const auto for_each_entry = [&](const auto& visit) {
      algebra_.context.parallel_ranges(rows.size(), light_grain / (count + 1),
                                       [&](std::size_t begin, std::size_t end) {
                                         for (std::size_t i = begin; i < end; ++i) {
                                           for (std::size_t k = 0; k < count; ++k)
                                             visit(rows[i][exchange.columns[k]], i, k);
                                         }
                                       });
    };
    for_each_entry([&](const Element& entry, std::size_t i, std::size_t k) { old.dense[i][k] = entry; });
    ReducedRows factors = zero_rows(rows.size(), count, algebra_.context.arena());
    algebra_.add_product({factors.dense.data(), old.dense.data(), exchange.inverse.dense.data(), rows.size(),
                          count, 0, count});
    std::vector<const Element*> right;
    std::vector<bool> is_trivial;
    for (const Labelled& entering : exchange.entering) {
      for (const Index column : exchange.columns) entering.values[column] = 0;
      right.push_back(entering.values);
      // A start vector that is a monomial just follows its chain for a while.
      is_trivial.push_back(is_zero(entering.values, size_));
    }
    for_each_entry([&](Element& entry, std::size_t i, std::size_t k) {
      entry = factors.dense[i][k];
      factors.dense[i][k] = is_trivial[k] ? 0 : algebra_.field.negate(entry);
    });
    add_sparing_zeros(algebra_, rows, std::move(factors), right, size_);
  }

  void step() {
    algebra_.context.charge(Cost::copy, 150 + 2 * block_.size() * (size_ + dense_.size()));
    const Exchange exchange = choose_exchange();
    std::vector<Element*> rows;
    for (const auto& [vector, row] : exchange.dependent) {
      relations_[vector] = row;
      if (chains_[vector].empty()) {
        rows.push_back(row);
      } else {
        dense_.push_back({chains_[vector].back(), row});
      }
    }
    block_ = products_of(exchange.entering);
    remove_monomials(exchange.columns);
    for (const auto* list : {&dense_, &block_})
      std::ranges::transform(*list, std::back_inserter(rows), &Labelled::values);
    substitute(exchange, rows);
    for (std::size_t k = 0; k < block_.size(); ++k) {
      std::vector<Index>& chain = chains_[block_[k].label];
      const Index column = exchange.columns[k];
      if (!chain.empty()) {
        next_[chain.back()] = column;
        for (std::size_t i = 0; i < block_.size(); ++i) {
          Element& entry = block_[i].values[column];
          entry = algebra_.field.add(entry, exchange.entering[i].values[chain.back()]);
        }
      }
      chain.push_back(column);
    }
    for (const Labelled& row : exchange.entering) storage_.dense.push_back(row.values);
  }

  [[nodiscard]] Recurrence recurrence_of(Index vector) const {
    const std::size_t count = chains_.size();
    const std::size_t length = chains_[vector].size();
    Recurrence recurrence{std::vector<Element>((length + 1) * count), length};
    recurrence.coefficients[vector] = 1;
    for (std::size_t other = 0; other < count; ++other) {
      for (std::size_t power = 0; power < std::min(chains_[other].size(), length + 1); ++power)
        recurrence.coefficients[(length - power) * count + other] =
            algebra_.field.negate(relations_[vector][chains_[other][power]]);
    }
    return recurrence;
  }

  /// A linear form takes any values on the basis. Beyond its own chain a vector follows its recurrence, which
  /// in the same term involves only vectors with longer chains.
  std::vector<ReducedRows> first_terms(Recurrences recurrences) {
    constexpr std::size_t forms = RecurrentSequence::least_forms;
    const Field& field = algebra_.field;
    std::vector<Index> order(recurrences.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](Index vector) { return recurrences[vector].length; });
    std::vector<ReducedRows> terms;
    std::vector<const Element*> recent;
    for (std::size_t power = 0; power < recurrences[order.front()].length; ++power) {
      const std::vector<Element*>& term = terms.emplace_back(zero_rows(order.size(), forms)).dense;
      recent.insert(recent.begin(), term.begin(), term.end());
      for (const Index vector : order) {
        const Recurrence& recurrence = recurrences[vector];
        if (power < recurrence.length) {
          std::generate_n(term[vector], forms, [&] { return field.random(algebra_.context.random()); });
          continue;
        }
        const ReducedRows sum = zero_rows(1, forms);
        const Element* const left = recurrence.coefficients.data();
        algebra_.add_product(
            {sum.dense.data(), &left, recent.data(), 1, recurrence.coefficients.size(), 0, forms});
        std::transform(sum.dense[0], sum.dense[0] + forms, term[vector],
                       [&](Element value) { return field.negate(value); });
      }
    }
    return terms;
  }

  Algebra& algebra_;
  Index size_;
  ReducedRows storage_;      ///< Lists the rows that are free.
  std::vector<Index> next_;  ///< The column of each column's product with the variable, if it is one.
  std::vector<Index> before_;
  std::vector<Labelled> dense_;   ///< The other products, by column.
  std::vector<Index> monomials_;  ///< Those still in the basis, in the order in which they should leave.
  std::vector<std::vector<Index>> chains_;  ///< The columns of each start vector's multiples.
  std::vector<Labelled> block_;             ///< The next multiples, by start vector.
  std::vector<const Element*> relations_;   ///< Of each start vector, the first multiple outside the basis.
};

}  // namespace

std::optional<RecurrentSequence> danilevsky(Algebra& algebra, const Action& action) {
  return Danilevsky(algebra, action).run();
}

}  // namespace SATURATION_MODEL
