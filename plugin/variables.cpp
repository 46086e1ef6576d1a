#include "variables.hpp"

#include <algorithm>

#include "saturation/error.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

[[noreturn]] void refuse(const char* message) {
  throw Error(Error::Kind::invalid_input, message);
}

/// Under option(qringNF), a procedure gets the normal form of a variable.
bool may_be_rewritten_variable(poly term) {
  if (currRing->qideal == nullptr || !TEST_V_QRING) return false;
  return std::ranges::any_of(generators(currRing->qideal), [&](poly relation) {
    return pLength(relation) == 2 && p_Totaldegree(relation, currRing) == 1 &&
           p_ExpVectorEqual(pNext(relation), term, currRing);
  });
}

/// The polynomial 1 is the product of no variables.
void add_product(poly term, bool may_be_one, std::vector<bool>& variables) {
  if (may_be_one && term != nullptr && pNext(term) == nullptr && p_IsOne(term, currRing)) return;
  if (term == nullptr || p_IsConstant(term, currRing))
    refuse("a number is no variable; give a product of variables, or an intvec of their numbers");
  if (pNext(term) != nullptr) refuse("the second argument is no monomial; give a product of variables");
  if (rPar(currRing) > 0 && !rField_is_GF(currRing) && n_ParDeg(pGetCoeff(term), currRing->cf) > 0)
    refuse("a parameter cannot be eliminated; give a product of variables");
  if (may_be_rewritten_variable(term))
    refuse("option(qringNF) may have rewritten the variables; give an intvec of their numbers");
  for (int i = 0; i < rVar(currRing); ++i)
    variables[i] = variables[i] || p_GetExp(term, i + 1, currRing) != 0;
}

}  // namespace

std::vector<bool> read_variables(leftv argument) {
  std::vector<bool> variables(rVar(currRing));
  if (argument->Typ() == POLY_CMD) {
    add_product(static_cast<poly>(argument->Data()), true, variables);
  } else if (argument->Typ() == IDEAL_CMD) {
    for (poly term : generators(static_cast<ideal>(argument->Data()))) {
      if (term != nullptr) add_product(term, false, variables);
    }
  } else {
    auto* const numbers = static_cast<intvec*>(argument->Data());
    for (int i = 0; i < numbers->length(); ++i) {
      if ((*numbers)[i] < 1 || (*numbers)[i] > rVar(currRing))
        refuse("the ring lacks a variable that is to be eliminated; number them from 1");
      variables[(*numbers)[i] - 1] = true;
    }
  }
  return variables;
}

}  // namespace saturation::plugin
