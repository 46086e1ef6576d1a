#pragma once

#include "engine/matrix_builder.hpp"
#include "steps/step.hpp"

namespace saturation::core {

/// Turns matrices into polynomials modulo one prime. Every new coefficient comes from here, so a trace that
/// records these steps can repeat any algorithm built on them.
class Engine {
 public:
  Engine(Context& context, const Kernels& kernels, std::uint32_t prime, Trace* trace = nullptr)
      : context(context),
        kernels(kernels),
        arithmetic(Arithmetic::modulo(context, kernels, prime)),
        trace_(trace) {}
  /// Modulo a large prime, for which nothing is traced.
  Engine(Context& context, const Kernels& kernels, std::unique_ptr<Arithmetic> large)
      : context(context), kernels(kernels), arithmetic(std::move(large)) {}

  Context& context;
  const Kernels kernels;
  const std::unique_ptr<Arithmetic> arithmetic;

  /// The prime, unless it is large.
  [[nodiscard]] std::uint32_t prime() const { return arithmetic->capped_prime(); }
  /// The trials that the next randomised test needs; see `Context::trials`.
  unsigned trials() { return context.trials(prime()); }

  /// An input polynomial, with `Arithmetic::limbs` values for each term. All inputs come before the first
  /// step.
  Polynomial input(MonomialList support, std::span<const Residue> values);

  /// Notes that this input of a module over an extension is the minimal polynomial times a unit.
  void set_minimal_polynomial(const Ring& ring, const Polynomial& input);
  /// For a module over an extension, the minimal polynomial in each component, or as a scalar. A basis lacks
  /// it where a unit is a lead, which in another ordering it need not be. Monic polynomials and counts over
  /// the larger field rely on it.
  [[nodiscard]] Polynomials minimal_polynomials(const Ring& ring, bool is_scalar = false) const;

  /// A basis of the targets' remainders, monic and by descending lead. Each is divided by the greatest common
  /// divisor of its terms and `divisible`, if that is given.
  Polynomials echelon(const Ring& ring, MacaulayMatrix matrix, EchelonRequest request,
                      const Word* divisible = nullptr);

  /// The targets' remainders, without leads.
  Polynomials normal_forms(MacaulayMatrix matrix);

  /// Random combinations of the targets' remainders, without leads. They are not traced, so they may only
  /// steer.
  Polynomials combinations(MacaulayMatrix matrix, Index count);

  /// The relations between the targets' remainders, which come in groups of `components`, one group for each
  /// of the descending `monomials`. A relation is read as a polynomial; only those with minimal leads are
  /// returned.
  Polynomials relations(const Ring& ring, MacaulayMatrix matrix, Index components,
                        const MonomialList& monomials);

  /// Records a step and returns its result as polynomials with these monomials for its columns.
  Polynomials store(Task task, MacaulayMatrix matrix, const Rows& result, const MonomialList& monomials,
                    const std::vector<Index>& labels = {});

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
  Trace* trace_ = nullptr;
  Index next_id_ = 0;
  std::shared_ptr<const Coefficients> minimal_coefficients_;
  std::vector<Exponent> minimal_exponents_;
};

/// Sums of multiples of polynomials, which are reduced by a basis all at once. One of the four results uses
/// it up. The polynomials and the basis must live until then.
class Reduction {
 public:
  Reduction(Engine& engine, const Ring& ring, const Basis& basis)
      : engine_(engine), ring_(ring), builder_(engine.context, *engine.arithmetic, ring, basis) {}
  Reduction(Engine& engine, const Ring& ring)
      : engine_(engine),
        ring_(ring),
        none_(ring),
        builder_(engine.context, *engine.arithmetic, ring, *none_) {}

  /// A new sum of no terms, of a multiple, or of the multiple of a tail.
  void append_zero() { builder_.new_target(); }
  void append(const Polynomial& polynomial, const Word* multiplier, bool tail_only = false) {
    append_zero();
    builder_.add(polynomial, multiplier, tail_only);
  }
  /// A new sum for each polynomial.
  void append_each(std::span<const Polynomial> polynomials, const Word* multiplier = nullptr) {
    for (const Polynomial& polynomial : polynomials)
      append(polynomial, multiplier != nullptr ? multiplier : one_.data());
  }
  /// Adds a multiple to the last sum.
  void add(const Polynomial& polynomial, const Word* multiplier = nullptr) {
    builder_.add(polynomial, multiplier != nullptr ? multiplier : one_.data());
  }

  /// See the functions of `Engine`.
  Polynomials normal_forms() { return engine_.normal_forms(matrix()); }
  Polynomials combinations(Index count) { return engine_.combinations(matrix(), count); }
  Polynomials echelon(const EchelonRequest& request) { return engine_.echelon(ring_, matrix(), request); }
  Polynomials relations(Index components, const MonomialList& monomials) {
    return engine_.relations(ring_, matrix(), components, monomials);
  }
  /// For other steps.
  MacaulayMatrix matrix() { return std::move(builder_).symbolic_preprocessing(); }

 private:
  Engine& engine_;
  const Ring& ring_;
  std::vector<Word> one_ = ring_.one();
  std::optional<Basis> none_;
  MatrixBuilder builder_;
};

/// The remainders of the polynomials, without leads.
Polynomials normal_forms(Engine& engine, const Ring& ring, const Basis& reducers,
                         const Polynomials& polynomials);

/// The same polynomials, in the form without leads.
inline Polynomials without_leads(Engine& engine, const Ring& ring, const Polynomials& polynomials) {
  return normal_forms(engine, ring, Basis(ring), polynomials);
}

/// A basis of the remainders of the polynomials, monic and by descending lead.
Polynomials span_modulo(Engine& engine, const Ring& ring, const Basis& reducers,
                        const Polynomials& polynomials);

/// The same of the polynomials themselves.
inline Polynomials span_of(Engine& engine, const Ring& ring, const Polynomials& polynomials) {
  return span_modulo(engine, ring, Basis(ring), polynomials);
}

/// The reduced Groebner basis by increasing lead, from a Groebner basis.
Polynomials reduce_basis(Engine& engine, const Ring& ring, const Polynomials& basis);

/// The same from polynomials in any form that are known to be a Groebner basis.
Polynomials adopt_basis(Engine& engine, const Ring& ring, const Polynomials& basis);

}  // namespace saturation::core
