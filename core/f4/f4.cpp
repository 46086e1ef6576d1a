#include "f4/f4.hpp"

#include "call/assertion.hpp"
#include "linalg/lanes.hpp"

namespace saturation {
namespace {

/// From the largest lead down: a lead that divides another then comes later and retires it.
Rows in_order_of_entry(const Ring& ring, const Rows& rows) {
  Rows sorted = sorted_by_lead(ring, rows);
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
    : engine_(engine),
      ring_(ring),
      settings_(settings),
      pairs_(engine.context, ring, engine.kernels, settings.components) {
  if (!settings.invertible.empty()) invertible_ = ring.mask(settings.invertible);
  if (settings.components.empty()) add_generators(engine.minimal_polynomials(ring));
}

void F4::add_generators(const Rows& generators) {
  const std::vector<Degree> tops = degrees(ring_, generators);
  for (std::size_t i = 0; i < tops.size(); ++i) {
    if (tops[i] >= 0) generators_[tops[i]].push_back(generators[i]);
  }
}

void F4::adopt(const Rows& basis) {
  enter(basis, Pairs::adopted, false);
}

void F4::insert(const Rows& rows) {
  enter(in_order_of_entry(ring_, rows), 0, true);
}

void F4::adopt_more(const Rows& rows) {
  enter(in_order_of_entry(ring_, rows), Pairs::adopted, true);
}

/// By how much the sugar of new elements exceeds the degree of their leads.
std::vector<Degree> F4::ecarts(const Rows& rows) const {
  if (!settings_.uses_sugar) return std::vector<Degree>(rows.size());
  std::vector<Degree> result = degrees(ring_, rows);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    result[i] -= ring_.degree(rows[i].lead());
    if (settings_.delayed != no_index && ring_.exponent(rows[i].lead(), settings_.delayed) != 0) ++result[i];
  }
  return result;
}

void F4::enter(const Rows& rows, unsigned families, bool with_pairs) {
  if (rows.empty()) return;
  basis_.reset();
  reducers_.reset();
  const std::vector<Index> before = with_pairs ? pairs_.active() : std::vector<Index>{};
  const std::vector<Degree> ecart = ecarts(rows);
  std::vector<Pairs::Traits> traits(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    traits[i] = {families | (rows[i].is_monomial() ? Pairs::monomials : 0), ecart[i]};
  elements_.insert(elements_.end(), rows.begin(), rows.end());
  pairs_.insert(leads_of(ring_, rows), traits, with_pairs);
  if (is_unit_ideal(ring_, rows)) {
    pairs_.take(no_degree);
    generators_.clear();
  }
  if (!with_pairs) return;
  std::vector<bool> is_active(elements_.size());
  for (const Index element : pairs_.active()) is_active[element] = true;
  for (const Index element : before) {
    if (!is_active[element]) retired_.push_back(elements_[element]);
  }
  const std::vector<bool> used = pairs_.in_use();
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    if (!used[i]) elements_[i] = {};
  }
}

const Reducers& F4::basis() {
  if (!basis_) {
    engine_.context.charge(
        static_cast<double>(pairs_.active().size() * (100 + 4 * ring_.words()) + elements_.size()));
    Rows rows;
    for (const Index element : pairs_.active()) rows.push_back(elements_[element]);
    basis_.emplace(ring_, engine_.kernels, std::move(rows));
  }
  return *basis_;
}

// A long element can make a short one redundant, which would fill the matrices.
const Reducers& F4::reducers() {
  if (retired_.empty()) return basis();
  if (!reducers_) {
    engine_.context.charge(static_cast<double>(
        (pairs_.active().size() + retired_.size()) * (100 + 4 * ring_.words()) + elements_.size()));
    Rows rows = retired_;
    for (const Index element : pairs_.active()) rows.push_back(elements_[element]);
    const Reducers& all = reducers_.emplace(ring_, engine_.kernels, std::move(rows));
    std::erase_if(retired_, [&](const Row& row) {
      const Row& best = all.rows()[all.leads().find(row.lead())];
      return best.block != row.block || best.index != row.index;
    });
  }
  return *reducers_;
}

Degree F4::next_degree() const {
  return std::min(pairs_.least_degree(), generators_.empty() ? no_degree : generators_.begin()->first);
}

Rows F4::take_generators(Degree degree) {
  auto node = generators_.extract(degree);
  return node ? std::move(node.mapped()) : Rows{};
}

/// Both halves of each pair become targets, but for the lcm's reducer, and for those that form a pair of
/// smaller lcm with it (Buchberger's chain criterion). Small lcms come first, as they meet few reducers.
void F4::add_pair_rows(const std::vector<Pairs::Pair>& pairs, MatrixBuilder& builder) {
  MonomialTable lcms(ring_.words());
  std::vector<std::vector<Index>> halves;
  std::vector<Word> monomial = ring_.one();
  for (const Pairs::Pair& pair : pairs) {
    ring_.lcm(pairs_.lead(pair.first), pairs_.lead(pair.second), monomial.data());
    const Index number = lcms.insert(monomial.data());
    halves.resize(lcms.size());
    for (const Index element : {pair.first, pair.second}) {
      if (std::ranges::count(halves[number], element) == 0) halves[number].push_back(element);
    }
  }
  const Reducers& all = reducers();
  std::vector<Index> order = ring_.descending(lcms.monomials());
  std::ranges::reverse(order);
  for (const Index number : order) {
    engine_.context.check_interrupt();
    const Row& reducer = all.rows()[all.leads().find(lcms[number])];
    for (const Index element : halves[number]) {
      const Row& row = elements_[element];
      ring_.lcm(row.lead(), reducer.lead(), monomial.data());
      if ((row.block == reducer.block && row.index == reducer.index) ||
          !ring_.equal(monomial.data(), lcms[number]))
        continue;
      ring_.divide(lcms[number], row.lead(), monomial.data());
      builder.new_target();
      builder.add(row, monomial.data());
    }
  }
}

Rows F4::echelon(MacaulayMatrix matrix, const EchelonRequest& request) {
  return engine_.echelon(ring_, std::move(matrix), request,
                         invertible_.empty() ? nullptr : invertible_.data());
}

/// The multiples of the rows by the powers of the extension's variable span a space over the larger field.
/// Its echelon form has the monic elements, which pairs with the minimal polynomial would find in many steps.
Rows F4::monic_over_extension(const Rows& rows) {
  const Extension extension = ring_.extension();
  MatrixBuilder builder(engine_, ring_, basis());
  for (Index exponent = 0; exponent < extension.degree; ++exponent) {
    const std::vector<Word> power = ring_.power(extension.variable, exponent);
    for (const Row& row : rows) {
      builder.new_target();
      builder.add(row, power.data());
    }
  }
  const Rows all = engine_.echelon(ring_, std::move(builder).symbolic_preprocessing(),
                                   {.rank_guess = rows.size() * extension.degree, .exact = true});
  // An element whose lead is another's times the variable differs from that multiple by smaller ones of the
  // space.
  Rows monic;
  std::vector<Word> product = ring_.one();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i + 1 < all.size())
      ring_.multiply(all[i + 1].lead(), ring_.power(extension.variable).data(), product.data());
    if (i + 1 == all.size() || !ring_.equal(all[i].lead(), product.data())) monic.push_back(all[i]);
  }
  const auto is_whole = [&](const Row& row) { return ring_.coprime(row.lead(), invertible_.data()); };
  if (invertible_.empty() || std::ranges::all_of(monic, is_whole)) return monic;
  MatrixBuilder divider(engine_, ring_, basis());
  divider.add_each(monic);
  return echelon(std::move(divider).symbolic_preprocessing(), {.rank_guess = monic.size(), .exact = true});
}

Rows F4::step(std::optional<std::size_t> known, Tails tails) {
  const double start = engine_.context.work();
  const Degree degree = next_degree();
  const std::vector<Pairs::Pair> pairs = pairs_.take(degree);
  const Rows generators = take_generators(degree);
  engine_.context.charge(static_cast<double>(pairs.size() * (150 + 10 * ring_.words())));
  MatrixBuilder builder(engine_, ring_, reducers());
  if (last_.degree <= degree) builder.expect_columns(last_columns_);
  builder.add_each(generators);
  add_pair_rows(pairs, builder);
  MacaulayMatrix matrix = std::move(builder).symbolic_preprocessing();

  const Index targets = matrix.shape.targets;
  const Index rows = matrix.shape.pivots + targets;
  last_columns_ = matrix.shape.columns;
  const double row_cost = batch_cost(matrix.shape) / most_lanes;
  EchelonRequest request{.rank_guess = known.value_or(static_cast<std::size_t>(yield_ * targets))};
  // Once the numbers of new elements fall so fast that the next is zero, one narrow batch mostly ends a step.
  if (!known && generators.empty() && before_.degree < last_.degree && last_.degree < degree &&
      2 * last_.found <= before_.found)
    request.rank_guess = 0;
  if (known) request.rank_bound = *known * ring_.extension().degree;
  // The minimal polynomial may be among the generators, beyond what is known.
  if (ring_.is_extended() && !generators.empty()) request.rank_bound = targets;
  request.is_reduced = tails == Tails::reduced || engine_.is_recording() || ring_.is_extended();
  bool is_stopped = false;
  if (!known && targets >= 2 * Falls::least_rows && !engine_.is_recording() && !settings_.uses_sugar &&
      ring_.is_graded()) {
    const Falls falls(engine_.context, ring_, matrix, degree, engine_.context.work() - start);
    request.is_enough = [&is_stopped, falls](std::span<const Index> pivots) {
      return is_stopped = falls.are_enough(pivots);
    };
  }
  Rows found = echelon(std::move(matrix), request);
  if (is_stopped) {
    pairs_.put_back(pairs);
    add_generators(generators);
  }
  yield_ = static_cast<double>(found.size()) / std::max<Index>(targets, 1);
  if (ring_.is_extended() && !found.empty()) found = monic_over_extension(found);
  assert_that("no lead of the basis divides a new one", [&] {
    return std::ranges::none_of(found, [&](const Row& row) { return basis().leads().contains(row.lead()); });
  });
  insert(found);
  before_ = last_;
  last_ = {degree, pairs.size(), found.size(), engine_.context.work() - start, row_cost};
  engine_.context.report("degree ", degree, ": ", pairs.size(), " pairs, matrix ", rows, " x ", last_columns_,
                         ", ", found.size(), " new", is_stopped ? ", stopped at a fall" : "");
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
    const Rows found = step(missing);
    const auto is_counted = [&](const Row& row) { return !ring_.involves_extension(row.lead()); };
    if (std::ranges::count_if(found, is_counted) < missing) return degree;
    series.add(leads_of(ring_, found));
  }
  skip_below(no_degree);
  return no_degree;
}

Rows groebner_basis(Engine& engine, const Ring& ring, const Rows& generators, bool uses_sugar) {
  F4 f4(engine, ring, {{}, {}, uses_sugar});
  f4.add_generators(generators);
  f4.complete();
  return f4.reduced_basis();
}

}  // namespace saturation
