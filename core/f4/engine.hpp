#pragma once

#include "f4/matrix_builder.hpp"
#include "f4/trace.hpp"
#include "linalg/reduction.hpp"

namespace saturation {

/// Turns matrices into polynomials modulo one prime. Every new coefficient comes from here, so a trace that
/// records these steps can repeat any algorithm built on them.
class Engine : public Algebra {
 public:
  Engine(Context& context, const Kernels& kernels, std::uint32_t prime, Trace* trace = nullptr)
      : Algebra(context, kernels, prime), trace_(trace) {}

  /// An input polynomial. All inputs come before the first step.
  Row input(MonomialList support, const std::vector<Element>& values);

  /// Notes that this input of a module over an extension is the minimal polynomial times a unit.
  void set_minimal_polynomial(const Ring& ring, const Row& input);
  /// For a module over an extension, the minimal polynomial in each component, or as a scalar. A basis lacks
  /// it where a unit is a lead, which in another ordering it need not be. Monic rows and counts over the
  /// larger field rely on it.
  [[nodiscard]] Rows minimal_polynomials(const Ring& ring, bool is_scalar = false) const;

  /// A basis of the targets' remainders, monic and by descending lead. Each is divided by the greatest common
  /// divisor of its terms and `divisible`, if that is given.
  Rows echelon(const Ring& ring, MacaulayMatrix matrix, EchelonRequest request,
               const Word* divisible = nullptr);

  /// The targets' remainders, without leads.
  Rows normal_forms(MacaulayMatrix matrix);

  /// Random combinations of the targets' remainders, without leads. They are not traced, so they may only
  /// steer.
  Rows combinations(MacaulayMatrix matrix, Index count);

  /// The relations between the targets' remainders, which come in groups of `components`, one group for each
  /// of the descending `monomials`. A relation is read as a polynomial; only those with minimal leads are
  /// returned.
  Rows relations(const Ring& ring, MacaulayMatrix matrix, Index components, const MonomialList& monomials);

  /// Records a step and returns its result as polynomials with these monomials for its columns.
  Rows store(Step::Kind kind, MacaulayMatrix matrix, std::vector<Index> parameters, const ReducedRows& result,
             const MonomialList& monomials, const std::vector<Index>& labels = {},
             std::shared_ptr<const Program> program = nullptr);

  /// What each strategy of a race has for itself. All else in the engine is shared.
  struct Strand {
    Meter meter;
    bool is_silent;
    Phase phase;
    Trace* trace;
  };
  /// A silent strand that records if the current one does.
  [[nodiscard]] Strand new_strand() const { return {{}, true, context.phase(), trace_}; }
  void swap_strand(Strand& other) {
    context.swap_strand(other.meter, other.is_silent, other.phase);
    std::swap(trace_, other.trace);
  }

  [[nodiscard]] bool is_recording() const { return trace_ != nullptr; }

  /// Stops the recording for its lifetime. What is computed meanwhile may steer, but not enter, the answer.
  class Aside {
   public:
    explicit Aside(Engine& engine) : engine_(engine), trace_(std::exchange(engine.trace_, nullptr)) {}
    Aside(const Aside&) = delete;
    Aside& operator=(const Aside&) = delete;
    ~Aside() { engine_.trace_ = trace_; }

   private:
    Engine& engine_;
    Trace* trace_;
  };

 private:
  Trace* trace_;
  Index next_id_ = 0;
  std::shared_ptr<const Coefficients> minimal_coefficients_;
  std::vector<Exponent> minimal_exponents_;
};

/// The remainders of the rows, without leads.
Rows normal_forms(Engine& engine, const Ring& ring, const Reducers& reducers, const Rows& rows);

/// A basis of the remainders of the rows, monic and by descending lead.
Rows span_modulo(Engine& engine, const Ring& ring, const Reducers& reducers, const Rows& rows);

/// The reduced Groebner basis by increasing lead, from a Groebner basis.
Rows reduce_basis(Engine& engine, const Ring& ring, const Rows& basis);

/// The same from polynomials in any form that are known to be a Groebner basis.
Rows adopt_basis(Engine& engine, const Ring& ring, const Rows& basis);

}  // namespace saturation
