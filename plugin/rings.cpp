#include "rings.hpp"

#include <algorithm>

#include "monomials/ordering.hpp"
#include "numeric/models/arithmetic.hpp"
#include "reading.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

/// Singular counts these fields among the rings.
bool is_modulo_prime(coeffs numbers) {
  return getCoeffType(numbers) == n_Zn && numbers->modExponent == 1 &&
         mpz_probab_prime_p(numbers->modBase, 1) != 0;
}

std::optional<mpz_class> exact_characteristic(ring host) {
  if (rField_is_Q(host)) return 0;
  if (rField_is_Zp(host) || rField_is_GF(host)) return rChar(host);
  if (has_parameter_ring(host) && (rField_is_Q(host->cf->extRing) || rField_is_Zp(host->cf->extRing)))
    return rChar(host->cf->extRing);
  if (is_modulo_prime(host->cf)) return mpz_class(host->cf->modBase);
  return std::nullopt;
}

/// Appends the forms of one block of an ordering.
class BlockReader {
 public:
  BlockReader(ring host, int block, Ordering& ordering)
      : kind_(host->order[block]),
        first_(host->block0[block] - 1),
        count_(host->block1[block] - first_),
        weights_(host->wvhdl == nullptr ? nullptr : host->wvhdl[block]),
        ordering_(ordering) {}

  /// False for a kind of block that is not known here.
  bool read() {
    switch (kind_) {
      case ringorder_c:
      case ringorder_C:
        break;
      case ringorder_a:
      case ringorder_aa:
      case ringorder_am:
        add_degree(weights_, 1);
        break;
      case ringorder_a64:
        add_degree(reinterpret_cast<const int64*>(weights_), 1);
        break;
      case ringorder_M:
        for (std::ptrdiff_t row = 0; row < count_; ++row) add_degree(weights_ + row * count_, 1);
        break;
      case ringorder_lp:
      case ringorder_ls:
        add_variables(0, 1, count_, kind_ == ringorder_lp ? 1 : -1);
        break;
      case ringorder_rp:
        add_variables(count_ - 1, -1, count_, 1);
        break;
      case ringorder_dp:
      case ringorder_wp:
      case ringorder_ds:
      case ringorder_ws:
        add_variables(count_ - 1, -1, add_graded(kind_ == ringorder_dp || kind_ == ringorder_wp), -1);
        break;
      case ringorder_Dp:
      case ringorder_Wp:
      case ringorder_Ds:
      case ringorder_Ws:
        add_variables(0, 1, add_graded(kind_ == ringorder_Dp || kind_ == ringorder_Wp), 1);
        break;
      default:
        return false;
    }
    return true;
  }

 private:
  /// Without weights, all are 1.
  template <class Weight>
  void add_degree(const Weight* weights, std::int64_t sign) {
    Ordering::Form& form = ordering_.forms.emplace_back();
    for (int i = 0; i < count_; ++i) {
      const std::int64_t value = sign * (weights == nullptr ? 1 : weights[i]);
      if (value != 0) form.push_back({static_cast<std::uint32_t>(first_ + i), value});
    }
  }

  /// Adds the degree, and returns how many exponents it leaves to compare.
  int add_graded(bool is_global) {
    add_degree(weights_, is_global ? 1 : -1);
    return std::cmp_equal(ordering_.forms.back().size(), count_) ? count_ - 1 : count_;
  }

  void add_variables(int start, int step, int count, std::int64_t sign) {
    for (int i = 0; i < count; ++i)
      ordering_.forms.push_back({{static_cast<std::uint32_t>(first_ + start + i * step), sign}});
  }

  rRingOrder_t kind_;
  int first_;
  int count_;
  const int* weights_;
  Ordering& ordering_;
};

/// Some weights leave a variable out, and some orderings are global for Singular by one test and not by
/// another.
bool is_understood(const PolynomialRing& described, ring host) {
  std::vector<bool> is_compared(described.variables);
  for (const Ordering::Form& form : described.ordering.forms) {
    for (const Ordering::Weight& weight : form) is_compared[weight.variable] = true;
  }
  return std::ranges::count(is_compared, false) == 0 &&
         core::is_global(described.ordering, described.variables) ==
             static_cast<bool>(rHasGlobalOrdering(host));
}

}  // namespace

bool is_over_field(ring host) {
  return !rField_is_Ring(host) || is_modulo_prime(host->cf);
}

std::variant<general::Space, std::string> describe(ring host, std::size_t rank) {
  if (rIsPluralRing(host) || rIsLPRing(host)) return "the ring is not commutative";
  const std::optional<mpz_class> characteristic = exact_characteristic(host);
  if (!characteristic) return "the coefficients are no exact field over the rationals or over a prime field";
  const std::size_t bits = mpz_sizeinbase(characteristic->get_mpz_t(), 2);
  if (bits > core::Arithmetic::most_bits) return "the characteristic has over 1024 bits";
  const bool is_large = bits > 31;
  general::Space space{.ring = {is_large ? 0 : static_cast<std::uint32_t>(characteristic->get_ui()),
                                static_cast<std::size_t>(rVar(host)),
                                {},
                                is_large ? *characteristic : 0},
                       .parameters = static_cast<std::size_t>(rPar(host)),
                       .minimal_polynomial = read_minimal_polynomial(host),
                       .rank = rank};
  for (int block = 0; host->order[block] != ringorder_no; ++block) {
    const rRingOrder_t kind = host->order[block];
    if (kind == ringorder_c || kind == ringorder_C) {
      space.forms_before_component = space.ring.ordering.forms.size();
      space.is_first_component_largest = kind == ringorder_c;
    }
    if (!BlockReader(host, block, space.ring.ordering).read() || (kind == ringorder_am && rank > 0))
      return "the ordering has an unusual block";
  }
  if (!is_understood(space.ring, host)) return "the ordering has an unusual block";
  return space;
}

}  // namespace saturation::plugin
