#include "groebner/f4.hpp"

#include <numeric>

#include "groebner/halves.hpp"

namespace saturation::core {
namespace {

/// From the largest lead down: a lead that divides another then comes later and retires it.
Polynomials in_order_of_entry(const Ring& ring, const Polynomials& members) {
  Polynomials sorted = sorted_by_lead(ring, members);
  std::ranges::reverse(sorted);
  if (is_unit_ideal(ring, sorted)) sorted = {sorted.back()};
  return sorted;
}

/// Tells when a step should stop since many new rows have fallen below its degree. Their multiples make most
/// of its other new rows redundant, or bring them in smaller matrices.
class Falls {
 public:
  /// Taking the pairs up again costs a new matrix and a batch or two, which the rows so far must outweigh.
  static constexpr std::size_t least_rows = 48;

  /// The ring is graded, and the matrix has just been built with so much work.
  Falls(const Context& context, const Ring& ring, const MacaulayMatrix& matrix, Degree degree, double work)
      : context_(context), targets_(matrix.shape.targets), earliest_(context.work() + work) {
    const MonomialList& monomials = matrix.free_monomials;
    while (first_below_ < monomials.size() && ring.degree(monomials[first_below_]) >= degree) ++first_below_;
  }

  [[nodiscard]] bool are_enough(std::span<const Index> pivots) const {
    const std::size_t fallen =
        std::ranges::count_if(pivots, [&](Index pivot) { return pivot >= first_below_; });
    return fallen >= least_rows && pivots.size() + least_rows <= targets_ && context_.work() >= earliest_;
  }

 private:
  const Context& context_;
  std::size_t targets_;
  double earliest_;
  std::size_t first_below_ = 0;  ///< The first free column of a lower degree.
};

}  // namespace

F4::F4(Engine& engine, const Ring& ring, const Settings& settings)
    : engine_(engine), ring_(ring), settings_(settings), pairs_(engine.context, ring, settings.components) {
  if (!settings.invertible.empty()) invertible_ = ring.mask(settings.invertible);
  if (!settings.uses_sugar && settings.components.empty() && !ring.is_module() && ring.is_graded() &&
      std::ranges::all_of(ring.weights(), [](Degree weight) { return weight == 1; }))
    koszul_.emplace();
  if (settings.components.empty()) add_generators(engine.minimal_polynomials(ring));
}

void F4::add_generators(const Polynomials& generators) {
  const std::vector<Degree> tops = degrees(ring_, generators);
  for (std::size_t i = 0; i < tops.size(); ++i) {
    if (tops[i] < 0) continue;
    generators_[tops[i]].push_back(generators[i]);
    if (koszul_ && elements_.empty() && tops[i] != 0 && koszul_->generators() <= ring_.variables()) {
      koszul_->add_generator(tops[i]);
    } else {
      koszul_.reset();
    }
  }
}

void F4::adopt(const Polynomials& basis) {
  assert_that("an adopted basis is minimal", [&] { return has_minimal_leads(ring_, basis); });
  if (!basis.empty()) koszul_.reset();
  enter(basis, Pairs::adopted, false);
}

void F4::insert(const Polynomials& members) {
  if (!members.empty()) koszul_.reset();
  enter(in_order_of_entry(ring_, members), 0, true);
}

void F4::adopt_more(const Polynomials& members) {
  koszul_.reset();
  enter(in_order_of_entry(ring_, members), Pairs::adopted, true);
}

/// By how much the sugar of new elements exceeds the degree of their leads.
std::vector<Degree> F4::ecarts(const Polynomials& members) const {
  if (!settings_.uses_sugar) return std::vector<Degree>(members.size());
  std::vector<Degree> result = degrees(ring_, members);
  for (std::size_t i = 0; i < members.size(); ++i) {
    result[i] -= ring_.degree(members[i].lead());
    if (settings_.delayed != no_index && ring_.exponent(members[i].lead(), settings_.delayed) != 0)
      ++result[i];
  }
  return result;
}

void F4::enter(const Polynomials& members, unsigned families, bool with_pairs) {
  if (members.empty()) return;
  basis_.reset();
  const std::vector<Degree> ecart = ecarts(members);
  std::vector<Pairs::Traits> traits(members.size());
  for (std::size_t i = 0; i < members.size(); ++i)
    traits[i] = {families | (members[i].is_monomial() ? Pairs::monomials : 0), ecart[i]};
  elements_.insert(elements_.end(), members.begin(), members.end());
  pairs_.insert(leads_of(ring_, members), traits, with_pairs);
  if (is_unit_ideal(ring_, members)) {
    pairs_.take(no_degree);
    generators_.clear();
  }
  if (!with_pairs) return;
  const std::vector<bool> used = pairs_.in_use();
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    if (!used[i]) elements_[i] = {};
  }
}

const Basis& F4::basis() {
  if (!basis_) {
    engine_.context.charge(Cost::monomial_word,
                           pairs_.active().size() * (100 + 4 * ring_.words()) + elements_.size());
    Polynomials members;
    for (const Index element : pairs_.active()) members.push_back(elements_[element]);
    basis_.emplace(ring_, std::move(members));
  }
  return *basis_;
}

Degree F4::next_degree() const {
  return std::min(pairs_.least_degree(), generators_.empty() ? no_degree : generators_.begin()->first);
}

Polynomials F4::take_generators(Degree degree) {
  auto node = generators_.extract(degree);
  return node ? std::move(node.mapped()) : Polynomials{};
}

/// Small multipliers come first: they meet few reducers, and bring most new elements.
F4::Targets F4::targets_of(const std::vector<Pairs::Pair>& pairs, const Polynomials& generators) {
  const auto [multipliers, users] = halves_of(engine_.context, ring_, pairs, elements_, basis());
  Targets targets{{}, ring_.list(generators.size())};
  for (const Polynomial& generator : generators) targets.polynomials.push_back(&generator);
  const std::vector<Index> order = ring_.descending(multipliers.monomials());
  // A trace keeps the first targets that span. There the retired elements come last, so that the steps which
  // made them can drop out of it.
  for (const bool takes_last : {false, true}) {
    for (auto number = order.rbegin(); number != order.rend(); ++number) {
      for (const Index element : users[*number]) {
        const bool is_last = engine_.is_recording() && !std::ranges::binary_search(pairs_.active(), element);
        if (is_last != takes_last) continue;
        targets.polynomials.push_back(&elements_[element]);
        targets.multipliers.push_back(multipliers[*number]);
      }
    }
  }
  return targets;
}

MacaulayMatrix F4::matrix_of(const Targets& targets, std::size_t begin, std::size_t end,
                             const Basis& reducers) {
  MatrixBuilder builder(engine_.context, *engine_.arithmetic, ring_, reducers);
  builder.expect(last_columns_, last_panels_);
  for (std::size_t i = begin; i < end; ++i) {
    builder.new_target();
    builder.add(*targets.polynomials[i], targets.multipliers[i]);
  }
  MacaulayMatrix matrix = std::move(builder).symbolic_preprocessing();
  last_rows_ = matrix.shape.pivots + matrix.shape.targets;
  last_columns_ = matrix.shape.columns;
  last_panels_ = matrix.shape.panels.size();
  row_cost_ = batch_cost(matrix.shape) / most_lanes;
  return matrix;
}

Polynomials F4::echelon(MacaulayMatrix matrix, const EchelonRequest& request) {
  return engine_.echelon(ring_, std::move(matrix), request,
                         invertible_.empty() ? nullptr : invertible_.data());
}

/// The multiples of the rows by the powers of the extension's variable span a space over the larger field.
/// Its echelon form has the monic elements, which pairs with the minimal polynomial would find in many steps.
Polynomials F4::monic_over_extension(const Polynomials& members) {
  const Extension extension = ring_.extension();
  MatrixBuilder builder(engine_.context, *engine_.arithmetic, ring_, basis());
  for (Index exponent = 0; exponent < extension.degree; ++exponent) {
    const std::vector<Word> power = ring_.power(extension.variable, exponent);
    for (const Polynomial& member : members) {
      builder.new_target();
      builder.add(member, power.data());
    }
  }
  const Polynomials all = engine_.echelon(ring_, std::move(builder).symbolic_preprocessing(),
                                          {.rank_guess = members.size() * extension.degree, .exact = true});
  // An element whose lead is another's times the variable differs from that multiple by smaller ones of the
  // space.
  Polynomials monic;
  std::vector<Word> product = ring_.one();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i + 1 < all.size())
      ring_.multiply(all[i + 1].lead(), ring_.power(extension.variable).data(), product.data());
    if (i + 1 == all.size() || !ring_.equal(all[i].lead(), product.data())) monic.push_back(all[i]);
  }
  const auto is_whole = [&](const Polynomial& member) {
    return ring_.coprime(member.lead(), invertible_.data());
  };
  if (invertible_.empty() || std::ranges::all_of(monic, is_whole)) return monic;
  MatrixBuilder divider(engine_.context, *engine_.arithmetic, ring_, basis());
  divider.add_each(monic);
  return echelon(std::move(divider).symbolic_preprocessing(), {.rank_guess = monic.size(), .exact = true});
}

F4::Outcome F4::reduce_all(const Targets& targets, Degree degree, bool has_generators,
                           std::optional<std::size_t> known) {
  const double start = engine_.context.work();
  const std::size_t count = targets.polynomials.size();
  MacaulayMatrix matrix = matrix_of(targets, 0, count, basis());
  EchelonRequest request{.rank_guess =
                             known.value_or(static_cast<std::size_t>(yield_ * static_cast<double>(count)))};
  // Once the numbers of new elements fall so fast that the next is zero, one narrow batch mostly ends a step.
  if (!known && !has_generators && before_.degree < last_.degree && last_.degree < degree &&
      2 * last_.found <= before_.found)
    request.rank_guess = 0;
  // In a steady descent, as over K[x], nearly every target brings a row. Combinations then spare nothing.
  constexpr double steady = 0.9;
  request.exact =
      !known && yield_ >= steady &&
      static_cast<double>(std::min(before_.found, last_.found)) >= steady * static_cast<double>(count);
  // The minimal polynomial may be among the generators, beyond what is known.
  if (known && !(ring_.is_extended() && has_generators))
    request.rank_bound = *known * ring_.extension().degree;
  bool is_stopped = false;
  if (!known && count >= 2 * Falls::least_rows && !engine_.is_recording() && !settings_.uses_sugar &&
      ring_.is_graded()) {
    const Falls falls(engine_.context, ring_, matrix, degree, engine_.context.work() - start);
    request.is_enough = [&is_stopped, falls](std::span<const Index> pivots) {
      return is_stopped = falls.are_enough(pivots);
    };
  }
  Polynomials found = echelon(std::move(matrix), request);
  return {std::move(found), !is_stopped};
}

/// The first targets mostly bring all that is known to be missing, and their matrix is far smaller than the
/// whole.
F4::Outcome F4::reduce_until(const Targets& targets, Degree degree, std::size_t known) {
  constexpr std::size_t spare = 32;  // So many more targets hardly make a matrix larger.
  const std::size_t count = targets.polynomials.size();
  Polynomials found;
  for (std::size_t begin = 0, end = 0; end < count && found.size() < known; begin = end) {
    if (begin > 0) reach_ *= 1.5;
    end = std::max(4 * begin, static_cast<std::size_t>(reach_ * static_cast<double>(known)) + spare);
    if (2 * end > count) end = count;
    std::optional<Basis> larger;
    if (!found.empty()) larger.emplace(ring_, concatenated(found, basis().elements()));
    const std::size_t left = known - found.size();
    const Polynomials more = echelon(matrix_of(targets, begin, end, larger ? *larger : basis()),
                                     {.rank_bound = left, .rank_guess = left});
    found = concatenated(std::move(found), more);
    // An element of lower degree could take the place of the reducer for which the later targets were chosen.
    if (end < count && found.size() < known && has_fallen(ring_, more, degree)) return {found, false};
  }
  return {found, true};
}

std::optional<std::size_t> F4::missing_by_koszul(Degree degree, std::size_t pairs) {
  constexpr std::size_t least_pairs = 8;  // Fewer are one batch, and counting would cost as much.
  constexpr std::size_t growth = 4;       // Of the staircase, beyond the columns of the last matrix.
  if (!koszul_ || (pairs < least_pairs && last_.pairs < least_pairs)) return std::nullopt;
  const std::optional<std::size_t> missing =
      koszul_->missing(engine_.context, ring_, basis().leads(), degree, growth * most_columns_);
  if (!missing) koszul_.reset();
  return missing;
}

Polynomials F4::step(std::optional<std::size_t> known) {
  assert_that("a step has pairs or generators", [&] { return !is_complete(); });
  const double start = engine_.context.work();
  const Degree degree = next_degree();
  const std::vector<Pairs::Pair> pairs = pairs_.take(degree);
  const Polynomials generators = take_generators(degree);
  engine_.context.charge(Cost::pair, pairs.size() * (15 + ring_.words()) / 15);
  if (!known) known = missing_by_koszul(degree, pairs.size());
  if (last_.degree > degree || known == 0) last_rows_ = last_columns_ = last_panels_ = 0;

  const Targets targets = targets_of(pairs, generators);
  auto [found, is_settled] = known && !ring_.is_extended()
                                 ? reduce_until(targets, degree, *known)
                                 : reduce_all(targets, degree, !generators.empty(), known);
  if (found.size() < known.value_or(0) || has_fallen(ring_, found, degree)) koszul_.reset();
  if (!is_settled) {
    pairs_.append(pairs);
    add_generators(generators);
  }
  most_columns_ = std::max<std::size_t>(most_columns_, last_columns_);
  yield_ = static_cast<double>(found.size()) /
           static_cast<double>(std::max<std::size_t>(targets.polynomials.size(), 1));
  if (ring_.is_extended() && !found.empty()) found = monic_over_extension(found);
  assert_that("no lead of the basis divides a new one", [&, &added = found] {
    return std::ranges::none_of(
        added, [&](const Polynomial& element) { return basis().leads().contains(element.lead()); });
  });
  enter(in_order_of_entry(ring_, found), 0, true);
  before_ = last_;
  last_ = {degree, pairs.size(), found.size(), engine_.context.work() - start, row_cost_};
  engine_.context.report("degree ", degree, ": ", pairs.size(), " pairs, matrix ", last_rows_, " x ",
                         last_columns_, ", ", found.size(), " new", is_settled ? "" : ", stopped at a fall");
  return found;
}

/// Drops work that the caller knows to bring no new leads. The Hilbert series does not see a minimal
/// polynomial.
void F4::skip_below(Degree degree) {
  for (Degree next = next_degree(); next < degree; next = next_degree()) {
    if (ring_.is_extended() && generators_.contains(next)) {
      step();
    } else {
      pairs_.take(next);
      take_generators(next);
    }
  }
}

void F4::complete() {
  while (!is_complete()) step();
}

std::optional<Degree> F4::complete_towards(const HilbertNumerator& bound) {
  for (HilbertSeries series(engine_.context, ring_, basis().leads().generators(), settings_.components);;) {
    const std::optional<HilbertNumerator>& current = series.numerator();
    if (!current) return std::nullopt;
    // The lowest term of the numerators' difference is that of the series' difference.
    const auto [degree, excess] = lowest_difference(*current, bound);
    const std::int64_t missing = excess;
    if (missing == 0) break;
    assert_that("the Hilbert function is at least the bound", [&] { return missing > 0; });
    skip_below(degree);
    if (next_degree() > degree) return degree;
    const Polynomials found = step(missing);
    const auto is_counted = [&](const Polynomial& member) {
      return !ring_.involves_extension(member.lead());
    };
    if (std::ranges::count_if(found, is_counted) < missing) return degree;
    series.add(leads_of(ring_, found));
  }
  skip_below(no_degree);
  return no_degree;
}

bool is_groebner_basis(Engine& engine, const Ring& ring, const Polynomials& polynomials) {
  const Engine::Aside aside(engine);
  const Context::Silence silence(engine.context);
  F4 f4(engine, ring);
  f4.insert(adopt_basis(engine, ring, polynomials));
  if (!span_modulo(engine, ring, f4.basis(), polynomials).empty()) return false;
  while (!f4.is_complete()) {
    if (!f4.step().empty()) return false;
  }
  return true;
}

Polynomials groebner_basis(Engine& engine, const Ring& ring, const Polynomials& generators, bool uses_sugar) {
  F4 f4(engine, ring, {{}, {}, uses_sugar});
  f4.add_generators(generators);
  f4.complete();
  return f4.reduced_basis();
}

}  // namespace saturation::core
