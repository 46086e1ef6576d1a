#include "compute.hpp"

#include <cstdio>

#include "api/general.hpp"
#include "interrupts.hpp"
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

/// The variables to eliminate, as terms.
Ideal read_variables(leftv argument, const general::Space& space) {
  Ideal result;
  if (argument->Typ() == INTVEC_CMD) {
    auto* const numbers = static_cast<intvec*>(argument->Data());
    const auto product = owned(idInit(1, 1), currRing);
    product->m[0] = p_One(currRing);
    for (int i = 0; i < numbers->length(); ++i) {
      if ((*numbers)[i] < 1 || (*numbers)[i] > rVar(currRing))
        throw Error(Error::Kind::invalid_input,
                    "the ring lacks a variable that is to be eliminated; number them from 1");
      p_SetExp(product->m[0], (*numbers)[i], 1, currRing);
    }
    read_ideal(product.get(), currRing, space, 0, result);
    return result;
  }
  result = read_argument(argument, space, false);
  for (const Polynomial& term : result.generators) {
    const auto parameters = std::span(term.exponents).subspan(space.ring.variables, space.parameters);
    if (term.residues.size() + term.integers.size() != 1 ||
        std::ranges::count(parameters, 0) != std::ssize(parameters))
      throw Error(Error::Kind::invalid_input,
                  "the second argument is no monomial; give a product of variables");
  }
  return result;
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
  first.is_groebner_basis = request.is_groebner_basis;
  add_quotient_ideal(space, first);
  Ideal second = request.operation == Operation::elimination
                     ? read_variables(request.by, space)
                     : read_argument(request.by, space, request.is_by_module);
  if (request.operation == Operation::intersection) add_quotient_ideal(space, second);
  // A zero module does not show that it consists of vectors.
  if (request.operation == Operation::quotient && request.is_by_module)
    request.operation = Operation::quotient_by_module;
  Options& options = request.options;
  options.cancel = &InterruptGuard::flag();
  if (TEST_OPT_PROT) options.progress = print_line;
  ring host = currRing;
  auto result = [&] {
    std::optional<Connection> connection;
    if (callbacks != nullptr) connection.emplace(*callbacks, options);
    return job(first, second);
  }();
  if (currRing != host) rChangeCurrRing(host);  // A callback may have worked in another ring.
  if (result.exponent > INT32_MAX)
    throw Error(Error::Kind::limit, "the exponent does not fit an int; use sat_f4");
  return result;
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
  const general::Space& space = request.space;
  const Operation& operation = request.operation;
  const bool has_ring_ordering =
      !is_lexicographic(operation) || space.ring.ordering == Ordering::lexicographic(space.ring.variables);
  ideal basis = nullptr;
  std::uint64_t exponent = 0;
  if (space.rank == 0 && space.parameters == 0) {
    Answer found = run(request, callbacks, [&](const Ideal& first, const Ideal& second) {
      return answer(operation, space.ring, first, second, request.options);
    });
    exponent = found.exponent;
    basis = write_ideal(found, has_ring_ordering, currRing, request.options.threads);
  } else {
    BasisWithExponent found = run(request, callbacks, [&](const Ideal& first, const Ideal& second) {
      return answer_in_space(operation, space, first, second, request.options);
    });
    exponent = found.exponent;
    basis = write_in_space(std::move(found.basis), space, has_ring_ordering, currRing);
  }
  if (operation == Operation::saturation_with_exponent) {
    auto* const pair = static_cast<lists>(omAllocBin(slists_bin));
    pair->Init(2);
    pair->m[1].rtyp = INT_CMD;
    pair->m[1].data = reinterpret_cast<void*>(exponent);
    result->rtyp = LIST_CMD;
    result->data = pair;
    result = &pair->m[0];
  }
  const bool is_module = space.rank > 0 && operation != Operation::quotient_by_module;
  result->rtyp = is_module ? MODUL_CMD : IDEAL_CMD;
  result->data = basis;
  if (is_module) basis->rank = static_cast<long>(space.rank);
  if (is_module && operation < Operation::quotient) mark_homogeneous(request.ideal, basis, result);
  if (has_ring_ordering) setFlag(result, FLAG_STD);
}

}  // namespace saturation::plugin
