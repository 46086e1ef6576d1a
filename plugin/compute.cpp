#include "compute.hpp"

#include <cstdio>

#include "api/general.hpp"
#include "api/solutions.hpp"
#include "interrupts.hpp"
#include "points.hpp"
#include "quotient_rings.hpp"
#include "reading.hpp"
#include "singular.hpp"
#include "writing.hpp"

namespace saturation::plugin {
namespace {

/// The argument as an ideal or a module.
void convert(leftv argument, int type, Value& converted) {
  Value copy;
  copy.rtyp = argument->Typ();
  copy.data = argument->CopyD();
  if (copy.rtyp == NUMBER_CMD) {
    copy.rtyp = POLY_CMD;
    copy.data = p_NSet(static_cast<number>(copy.data), currRing);
  }
  if (copy.rtyp == MATRIX_CMD && type == IDEAL_CMD) {
    // The entries of a matrix lie as the generators of an ideal do.
    auto* const entries = static_cast<matrix>(copy.data);
    entries->ncols *= std::exchange(entries->nrows, 1);
    entries->rank = 1;
    copy.rtyp = IDEAL_CMD;
  }
  if (iiConvert(copy.rtyp, type, iiTestConvert(copy.rtyp, type), &copy, &converted) != FALSE)
    throw Error(Error::Kind::invalid_input,
                "an argument cannot be read as an ideal; convert it with ideal()");
}

Ideal read_argument(leftv argument, const general::Space& space, bool is_module) {
  const int given = argument->Typ();
  const int type =
      is_module && (given == MODUL_CMD || given == VECTOR_CMD || given == MATRIX_CMD) ? MODUL_CMD : IDEAL_CMD;
  Value converted;
  if (given != type) convert(argument, type, converted);
  Ideal result;
  read_ideal(static_cast<ideal>(given == type ? argument->Data() : converted.Data()), currRing, space,
             is_module ? 1 : 0, result);
  return result;
}

/// Each entry of a list is a factor, and so is each generator of an ideal, zero or not.
std::vector<Ideal> read_factors(leftv argument, const general::Space& space) {
  std::vector<Ideal> factors;
  if (argument->Typ() == LIST_CMD) {
    auto* const list = static_cast<lists>(argument->Data());
    for (int i = 0; i <= list->nr; ++i) factors.push_back(read_argument(&list->m[i], space, false));
    return factors;
  }
  Value converted;
  convert(argument, IDEAL_CMD, converted);
  for (Polynomial& factor : read_argument(&converted, space, false).generators)
    factors.push_back({{std::move(factor)}});
  factors.resize(IDELEMS(static_cast<ideal>(converted.Data())));
  return factors;
}

Ideal read_second(const Request& request) {
  if (request.is_by_product) return {};
  if (request.operation != Operation::elimination)
    return read_argument(request.by, request.space, request.is_by_module);
  std::vector<std::size_t> variables;
  for (std::size_t i = 0; i < request.eliminated.size(); ++i) {
    if (request.eliminated[i]) variables.push_back(i);
  }
  return {{product_of_variables(request.space, variables)}};
}

void add_quotient_ideal(const general::Space& space, Ideal& target) {
  for (std::size_t component = 1;
       component <= std::max<std::size_t>(space.rank, 1) && currRing->qideal != nullptr; ++component)
    read_ideal(currRing->qideal, currRing, space, component, target);
}

void print_line(const std::string& line) {
  PrintS(("// " + line + '\n').c_str());
  std::fflush(stdout);
}

/// Calls `job(I, J)` while the options are connected to the host.
template <class Job>
auto run(Request& request, const Callbacks* callbacks, const Job& job) {
  const general::Space& space = request.space;
  Ideal first = read_argument(request.ideal, space, request.is_in_module);
  first.is_groebner_basis = request.is_groebner_basis && !request.is_sum;
  add_quotient_ideal(space, first);
  Ideal second = read_second(request);
  if (request.is_sum)
    std::ranges::move(std::exchange(second.generators, {}), std::back_inserter(first.generators));
  if (request.operation == Operation::intersection) add_quotient_ideal(space, second);
  // A zero module does not show that it consists of vectors.
  if (request.operation == Operation::quotient && request.is_by_module)
    request.operation = Operation::quotient_by_module;
  Options& options = request.options;
  options.cancel = &InterruptGuard::flag();
  options.confirms_cancel = [&] { return InterruptGuard::confirms() || (request.rival && request.rival()); };
  if (TEST_OPT_PROT) options.progress = print_line;
  ring host = currRing;
  auto result = [&] {
    std::optional<Connection> connection;
    if (callbacks != nullptr) connection.emplace(*callbacks, options);
    return job(first, second);
  }();
  if (currRing != host) rChangeCurrRing(host);  // A callback may have worked in another ring.
  if constexpr (requires { result.exponent; }) {
    if (result.exponent > INT32_MAX)
      throw Error(Error::Kind::limit, "the exponent does not fit an int; use sat_f4");
  }
  return result;
}

/// The generators of the ideal are u, f, g and the numerators, all with integer coefficients.
Representation read_representation(const Request& request) {
  const auto* const parts = static_cast<ideal>(request.ideal->Data());
  if (request.ideal->Typ() != IDEAL_CMD || !rField_is_Q(currRing) || IDELEMS(parts) != rVar(currRing) + 3)
    throw Error(Error::Kind::invalid_input, "this function is internal");
  std::vector<Polynomial> read = read_argument(request.ideal, request.space, false).generators;
  for (int i = 0; i < IDELEMS(parts); ++i) {
    if (parts->m[i] == nullptr) read.emplace(read.begin() + i);
  }
  return {read[0], read[1], read[2], {read.begin() + 3, read.end()}};
}

void solve(Request& request, const Callbacks* callbacks, leftv result) {
  const general::Space& space = request.space;
  if (request.result == Request::Result::representation) {
    return write_representation(run(request, callbacks,
                                    [&](const Ideal& first, const Ideal& second) {
                                      return representation_of(space, first, second, request.options);
                                    }),
                                space, result);
  }
  write_points(run(request, callbacks,
                   [&](const Ideal& first, const Ideal& second) {
                     return request.result == Request::Result::points
                                ? points_of(space, first, second, request.wanted, request.options)
                                : points_of(read_representation(request), request.wanted, request.options);
                   }),
               request.wanted.over, result);
}

/// As `std` does: the argument's weights of the components if they fit, and otherwise any that make it
/// homogeneous.
void mark_homogeneous(leftv argument, ideal basis, leftv result) {
  auto* weights = static_cast<intvec*>(atGet(argument, "isHomog", INTVEC_CMD));
  if (weights != nullptr && weights->length() >= basis->rank &&
      idTestHomModule(basis, currRing->qideal, weights) != FALSE) {
    weights = ivCopy(weights);
  } else if (weights = nullptr; id_HomModule(basis, currRing->qideal, &weights, currRing) == FALSE) {
    delete std::exchange(weights, nullptr);
  }
  if (weights != nullptr) atSet(result, omStrDup("isHomog"), weights, INTVEC_CMD);
}

}  // namespace

void compute(Request& request, const Callbacks* callbacks, leftv result) {
  if (request.result != Request::Result::basis) return solve(request, callbacks, result);
  const general::Space& space = request.space;
  const Operation& operation = request.operation;
  const bool has_ring_ordering =
      !is_lexicographic(operation) || space.ring.ordering == Ordering::lexicographic(space.ring.variables);
  ideal basis = nullptr;
  std::uint64_t exponent = 0;
  const std::vector<Ideal> factors =
      request.is_by_product ? read_factors(request.by, space) : std::vector<Ideal>{};
  if (space.rank == 0 && space.parameters == 0 && rHasGlobalOrdering(currRing) &&
      !(request.is_by_product && proves_in_turn(space.ring, request.options))) {
    Answer found = run(request, callbacks, [&](const Ideal& first, const Ideal& second) {
      if (!request.is_by_product) return answer(operation, space.ring, first, second, request.options);
      const auto [by, groups] = in_groups(space, factors);
      return answer(operation, space.ring, first, by, request.options, {.groups = groups});
    });
    exponent = found.exponent;
    basis = write_ideal(found, has_ring_ordering, currRing, request.options.threads,
                        TEST_OPT_PROT ? print_line : nullptr);
  } else {
    BasisWithExponent found = run(request, callbacks, [&](const Ideal& first, const Ideal& second) {
      if (request.is_by_product)
        return BasisWithExponent{general::sat_product_f4(space, first, factors, request.options)};
      return answer_in_space(operation, space, first, second, request.options);
    });
    exponent = found.exponent;
    basis = write_in_space(std::move(found.basis), space, has_ring_ordering, currRing);
  }
  if (operation == Operation::saturation_with_exponent)
    result = pair_with_exponent(result, static_cast<long>(exponent));
  const bool is_module = space.rank > 0 && operation != Operation::quotient_by_module;
  result->rtyp = is_module ? MODUL_CMD : IDEAL_CMD;
  result->data = basis;
  if (is_module) basis->rank = static_cast<long>(space.rank);
  bool is_standard_basis = has_ring_ordering;
  if (currRing->qideal != nullptr && operation == Operation::elimination) {
    is_standard_basis = settle_elimination(basis, request.eliminated, currRing);
  } else if (currRing->qideal != nullptr && has_ring_ordering) {
    drop_leads_of_relations(basis, currRing);
  }
  if (is_module && operation < Operation::quotient) mark_homogeneous(request.ideal, basis, result);
  if (is_standard_basis) setFlag(result, FLAG_STD);
}

}  // namespace saturation::plugin
