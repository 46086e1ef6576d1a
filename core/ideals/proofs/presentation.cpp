#include "ideals/proofs/presentation.hpp"

#include <map>

#include "engine/slices.hpp"
#include "groebner/f4.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {
namespace {

Exponent power_of_x(const Ring& ring, const Word* monomial) {
  return ring.exponent(monomial, ring.variables() - 1);
}

const Word* stem_of(const Ring& ring, const Word* monomial, std::vector<Word>& stem) {
  stem.assign(monomial, monomial + ring.words());
  ring.set(stem.data(), ring.variables() - 1, 0);
  return stem.data();
}

/// The stems of the leads, in increasing order.
MonomialTable stems_of(const Ring& ring, const Polynomials& relations) {
  MonomialList list = ring.list();
  std::vector<Word> stem;
  for (const Polynomial& row : relations) list.push_back(stem_of(ring, row.lead(), stem));
  const std::vector<Index> order = ring.descending(list);
  MonomialTable stems(ring.words());
  for (std::size_t i = order.size(); i-- > 0;) stems.insert(list[order[i]]);
  return stems;
}

/// The free module over K[x]. Its variables name the component, give that a degree, and are x. Each step of
/// F4 takes all pairs, or a single row of low degree would run ahead in steps of its own.
Ring free_module(std::size_t rank) {
  constexpr std::size_t variables = 4;
  return {32, Ordering::weighted_reverse_lexicographic(Weights(variables, 1)), Weights(variables, 0),
          static_cast<Index>(rank)};
}

void set_term(const Ring& module, Word* monomial, Index component, Degree degree, Exponent power) {
  module.set_component(monomial, 0, component, module.rank());
  module.set(monomial, 2, degree);
  module.set(monomial, 3, power);
}

bool completes_to_everything(const Ring& module, F4& f4) {
  const auto is_everything = [&] {
    const auto is_unit = [&](const Polynomial& row) { return power_of_x(module, row.lead()) == 0; };
    return std::ranges::count_if(f4.basis().elements(), is_unit) == module.rank();
  };
  while (!f4.is_complete() && !is_everything()) f4.step();
  return is_everything();
}

/// The matrix of the relations, with entries in K[x] and a column for each generator. Its rows stay
/// independent exactly if its columns generate the free module.
class Columns {
 public:
  Columns(Engine& engine, const Ring& ring, const Polynomials& relations)
      : engine_(engine),
        ring_(ring),
        relations_(relations),
        module_(free_module(relations.size())),
        top_(ring.degree(relations.front().lead())) {
    for (Index i = 0; i < relations.size(); ++i) {
      rows_of_block_[relations[i].block->coefficients->id].push_back(
          {relations[i].index, relations[i].start(), i});
      entries_ += static_cast<double>(relations[i].block->support.size());
    }
  }

  /// The columns of high degree have the lowest powers of x, and mostly suffice.
  bool generate_everything() {
    // Beyond this size of the columns, the relations are too sparse for dense linear algebra.
    const double most_entries = 8 * entries_ + 1e4;
    F4 f4(engine_, module_);
    for (Degree degree = top_ - 1; degree >= 0; --degree) {
      if (static_cast<double>(sums()) * static_cast<double>(width(degree)) > most_entries) break;
      f4.add_generators(columns(degree));
      if (completes_to_everything(module_, f4)) return true;
    }
    return false;
  }

 private:
  /// With twice as many columns as rows, each step of F4 lowers the degree of all.
  [[nodiscard]] std::size_t sums() const { return 2 * relations_.size() + lane_step; }
  [[nodiscard]] std::size_t width(Degree degree) const { return relations_.size() * (top_ - degree + 1); }

  /// The columns of the generators of one degree, times random factors and added up in turn.
  Polynomials columns(Degree degree) {
    const std::unique_ptr<RandomSums> result = engine_.arithmetic->random_sums(sums(), width(degree));
    engine_.context.charge(Cost::copy, (entries_ + static_cast<double>(sums() * width(degree))) / 2);
    MonomialTable generators(ring_.words());
    std::vector<Word> stem;
    const auto add = [&](const Word* monomial, const Coefficients* block, Index place,
                         std::span<const RandomSums::Source> rows) {
      const Exponent power = power_of_x(ring_, monomial);
      if (ring_.degree(monomial) - power != degree) return;
      const Index column = generators.insert(stem_of(ring_, monomial, stem));
      if (column == result->factors()) result->append_factor(column < sums());
      result->add(column % sums(), power * relations_.size(), column, block, place, rows);
    };
    for (Index i = 0; i < relations_.size(); ++i)
      add(relations_[i].lead(), nullptr, 0, std::array{RandomSums::Source{0, 0, i}});
    for (const auto& [id, rows] : rows_of_block_) {
      const Block& block = *relations_[rows.front().column].block;
      for (Index j = 0; j < block.support.size(); ++j)
        add(block.support[j], block.coefficients.get(), j, rows);
    }
    MonomialList support = module_.list(width(degree));
    for (Index j = 0; j < support.size(); ++j)
      set_term(module_, support[j], j % module_.rank(), 0, j / module_.rank());
    const auto block = std::make_shared<Block>(
        Block{result->finish(), module_.list(), std::move(support), std::vector<Index>(sums())});
    Polynomials rows;
    for (Index i = 0; i < std::min(sums(), result->factors()); ++i) rows.push_back({block, i});
    return rows;
  }

  Engine& engine_;
  const Ring& ring_;
  const Polynomials& relations_;
  Ring module_;
  Degree top_;
  std::map<Index, std::vector<RandomSums::Source>> rows_of_block_;
  double entries_ = 0;
};

}  // namespace

std::optional<Presentation> Presentation::of(Engine& engine, const Ring& ring, const Polynomials& basis) {
  if (ring.is_module() || ring.is_extended() || ring.weights().back() != 1 ||
      ring.ordering() != ring.reordered(ring.weights()).ordering())
    return std::nullopt;
  // The first of these whose stem divides another tells the least power of x that makes the other reducible.
  Polynomials by_power = basis;
  std::ranges::stable_sort(by_power, {}, [&](const Polynomial& row) { return power_of_x(ring, row.lead()); });
  MonomialList lead_stems = ring.list();
  MonomialTable stems(ring.words());
  std::vector<Word> monomial;
  for (const Polynomial& row : by_power) {
    lead_stems.push_back(stem_of(ring, row.lead(), monomial));
    if (power_of_x(ring, row.lead()) != 0) stems.insert(monomial.data());
  }
  const Divisors divisors(ring, std::move(lead_stems));
  MonomialList leads = ring.list();
  std::vector<const Polynomial*> elements;
  for (Index i = 0; i < stems.size(); ++i) {
    // In generic coordinates there are no relations but elements of the basis. In others they may have no
    // end.
    if (i >= 2 * basis.size()) return std::nullopt;
    engine.context.charge(Cost::monomial, ring.variables());
    elements.push_back(&by_power[divisors.find(stems[i])]);
    ring.lcm(stems[i], elements.back()->lead(), leads.append());
    for (Index variable = 0; variable + 1 < ring.variables(); ++variable) {
      ring.multiply(stems[i], ring.power(variable).data(), monomial.data());
      if (power_of_x(ring, by_power[divisors.find(monomial.data())].lead()) != 0)
        stems.insert(monomial.data());
    }
  }

  Presentation result(engine, ring, basis);
  const std::vector<Index> order = ring.descending(leads);
  Reduction reduction(engine, ring, result.basis_);
  for (const Index i : order) {
    ring.divide(leads[i], elements[i]->lead(), monomial.data());
    reduction.append(*elements[i], monomial.data(), true);
  }
  result.relations_ = attach_leads(ring, reduction.normal_forms(), select(leads, order));
  return result;
}

// There is no torsion if the relations stay independent for every value of x.
bool Presentation::is_torsion_free() const {
  return relations_.empty() || Columns(engine_, ring_, relations_).generate_everything();
}

// A product with x meets only the relations, while one with another variable meets several times as many
// reducers. So only a few multiples of `by` are taken in the ring, and F4 goes on over K[x].
bool Presentation::is_spanned_by(const Polynomials& by) const {
  assert_that("the ideal is zero-dimensional",
              [&] { return is_zero_dimensional(ring_, basis_.leads().generators()); });
  const MonomialTable stems = stems_of(ring_, relations_);
  // Each step has so many rows. More need fewer steps, each of which passes over all relations. But they cost
  // more in the ring and in the echelon form, which evens out at one batch for so many relations.
  constexpr std::size_t stems_per_batch = 250;
  const std::size_t batch =
      divide_up(most_lanes * std::max<std::size_t>(stems.size() / stems_per_batch, 1), by.size());
  const Ring module = free_module(stems.size());
  std::vector<Word> stem;
  const auto to_module = [&](const Word* monomial, Word* image) {
    // Other monomials belong to other rows of the same blocks.
    if (const Index component = stems.find(stem_of(ring_, monomial, stem)); component != no_index)
      set_term(module, image, component, ring_.degree(stem.data()), power_of_x(ring_, monomial));
  };
  F4 f4(engine_, module);
  f4.adopt(map_monomials(module, relations_, to_module));
  // The first multiples suffice unless many solutions share a value of x. If some bring nothing, neither will
  // the rest.
  for (Index first = 0; first < stems.size(); first += batch) {
    Reduction reduction(engine_, ring_, basis_);
    for (Index i = first; i < std::min(first + batch, stems.size()); ++i) {
      reduction.append_each(by, stems[i]);
    }
    f4.add_generators(map_monomials(module, reduction.normal_forms(), to_module));
    if (f4.is_complete() || f4.step().empty()) break;
    if (completes_to_everything(module, f4)) return true;
  }
  return false;
}

}  // namespace saturation::core
