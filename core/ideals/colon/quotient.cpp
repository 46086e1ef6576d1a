#include "ideals/colon/quotient.hpp"

#include "call/budget.hpp"
#include "engine/direct_sum.hpp"
#include "engine/products.hpp"
#include "groebner/f4.hpp"
#include "ideals/proofs/proofs.hpp"

namespace saturation::core {
namespace {

/// A linear map from the ideal of a minimal Groebner basis to some copies of the quotient by I.
struct Map {
  const Polynomials& sources;
  std::vector<Polynomials> images;  ///< For each copy, the normal form of each source's image.
  Degree degree;
  bool is_from_scalars = false;  ///< Whether the sources are polynomials although the images are vectors.
};

/// The free module in which the graph of a map lies: the copies are its upper part, and the source its lower
/// one.
class Graph : public DirectSum {
 public:
  Graph(const Ring& ring, const Map& map)
      : DirectSum(with_upper_copies(ring, map.images.size(), map.degree)),
        base_(ring),
        copies_(map.images.size()) {}

  /// The elements that lie in the source, as those of the ring. `work` is the module, homogenised or not.
  [[nodiscard]] Polynomials kernel_among(const Ring& work, Polynomials polynomials) const {
    std::erase_if(polynomials, [&](const Polynomial& polynomial) { return is_upper(polynomial.lead()); });
    return transfer(work, base_, polynomials);
  }
  [[nodiscard]] Polynomials in_source(const Polynomials& polynomials) const {
    return placed(polynomials, lower());
  }
  [[nodiscard]] Polynomials in_copy(const Polynomials& polynomials, std::size_t copy) const {
    return placed(polynomials, upper(copy, copies_));
  }
  [[nodiscard]] Polynomials in_each_copy(const Polynomials& polynomials) const {
    Polynomials all;
    for (std::size_t copy = 0; copy < copies_; ++copy)
      all = concatenated(std::move(all), in_copy(polynomials, copy));
    return all;
  }

 private:
  const Ring& base_;
  std::size_t copies_;
};

bool all_zero(const Polynomials& polynomials) {
  return std::ranges::all_of(polynomials, &Polynomial::is_zero);
}

/// The pairs of a source and its images, modulo `known`.
Polynomials graph_generators(Engine& engine, const Graph& graph, const Map& map, const Basis& known) {
  std::vector<Polynomials> parts{graph.in_source(map.sources)};
  for (std::size_t copy = 0; copy < map.images.size(); ++copy)
    parts.push_back(graph.in_copy(map.images[copy], copy));
  Reduction reduction(engine, graph.ring(), known);
  for (std::size_t i = 0; i < map.sources.size(); ++i) {
    reduction.append_zero();
    for (const Polynomials& part : parts) reduction.add(part[i]);
  }
  return reduction.normal_forms();
}

/// The elements (0, b) of the graph give the kernel. The ideal of `inside`, a minimal basis, is known to lie
/// in it.
Polynomials kernel(Engine& engine, const Ring& ring, const Polynomials& basis, const Map& map,
                   const Polynomials& inside, Completion completion) {
  assert_that("a Hilbert series drives graded rings only",
              [&] { return completion != Completion::hilbert_driven || ring.is_graded(); });
  if (std::ranges::all_of(map.images, all_zero)) return map.sources;
  const Graph graph(ring, map);
  const Ring& module = graph.ring();
  const Polynomials relations = graph.in_each_copy(basis);
  const Basis known(module, concatenated(relations, graph.in_source(inside)));
  const Polynomials generators =
      concatenated(graph_generators(engine, graph, map, known),
                   graph.in_source(engine.minimal_polynomials(ring, map.is_from_scalars)));

  const bool is_driven = completion == Completion::hilbert_driven;
  const Ring work = is_driven ? module.homogenised() : module;
  F4 f4(engine, work, {.invertible = {}, .components = graph.variables(), .uses_sugar = !is_driven});
  f4.adopt(is_driven ? homogenise(module, work, known.elements()) : known.elements());
  f4.add_generators(is_driven ? homogenise(module, work, generators) : generators);
  if (is_driven) {
    // If the source were the largest component, the sources and the relations would be a Groebner basis.
    const HilbertSeries series(engine.context, module,
                               leads_of(module, concatenated(relations, graph.in_source(map.sources))),
                               graph.variables());
    if (series.numerator()) f4.complete_towards(*series.numerator());
  }
  f4.complete();
  return reduce_basis(engine, ring, graph.kernel_among(work, f4.basis().elements()));
}

/// Runs F4 on the graph until its kernel has elements beyond the generators' ideal. If they make that ideal
/// saturated, it is the colon, and the graph need not be completed.
std::optional<Polynomials> first_kernel_if_saturated(Engine& engine, const Ring& ring,
                                                     const Polynomials& generators, const Polynomials& by,
                                                     const Graph& graph, F4& f4, double patience) {
  const double start = engine.context.work();
  F4 ideal(engine, ring);
  ideal.add_generators(generators);
  for (Polynomials beyond; beyond.empty(); ideal.insert(beyond)) {
    if (f4.is_complete()) return std::nullopt;
    const Polynomials found = graph.kernel_among(graph.ring(), f4.step());
    const Context::Silence silence(engine.context);
    for (const Degree top = degree(ring, found); ideal.next_degree() <= top;) ideal.step();
    beyond = span_modulo(engine, ring, ideal.basis(), found);
  }
  Polynomials gained;
  const auto is_saturated = [&] {
    while (!ideal.is_complete()) gained = concatenated(ideal.step(), gained);
    return prove_saturated(engine, ring, ideal.basis(), by).proof.has_value();
  };
  if (within_budget(engine.context.meter(), patience * (engine.context.work() - start), is_saturated) !=
      true) {
    // These lie in the kernel, and spare the graph the steps that would find them again.
    gained = graph.in_source(gained);
    std::erase_if(
        gained, [&](const Polynomial& polynomial) { return f4.basis().leads().contains(polynomial.lead()); });
    f4.insert(gained);
    return std::nullopt;
  }
  engine.context.report("the colon is saturated");
  return ideal.reduced_basis();
}

Map multiplication(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& by,
                   const Polynomials& sources) {
  Map map{sources, {}, degree(ring, by)};
  for (const Polynomial& generator : by)
    map.images.push_back(Multiplication(engine, ring, basis, generator)(sources));
  return map;
}

}  // namespace

Polynomials quotient(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& by,
                     Completion completion, bool are_vectors) {
  Polynomials result = are_vectors ? Polynomials{constant_one(ring)} : unit_ideal(ring);
  for (const Polynomial& generator : by) {
    Map map = multiplication(engine, ring, basis, {generator}, result);
    map.is_from_scalars = are_vectors;
    result = kernel(engine, ring, basis, map, are_vectors ? Polynomials{} : basis, completion);
  }
  return result;
}

Polynomials quotient_at_once(Engine& engine, const Ring& ring, const Polynomials& basis,
                             const Polynomials& by, Completion completion) {
  const Polynomials units = unit_ideal(ring);
  return kernel(engine, ring, basis, multiplication(engine, ring, basis, by, units), basis, completion);
}

Polynomials quotient_of_generators(Engine& engine, const Ring& ring, const Polynomials& generators,
                                   const Polynomials& by, double patience) {
  assert_that("patience needs a graded ring", [&] { return patience == 0 || ring.is_graded(); });
  const Polynomials units = unit_ideal(ring);
  const Map map = multiplication(engine, ring, {}, by, units);
  const Graph graph(ring, map);
  // The kernel goes first in each degree, since its new elements shorten the source part of all other rows.
  F4 f4(engine, graph.ring(),
        {.invertible = {},
         .components = graph.variables(),
         .uses_sugar = true,
         .delayed = graph.variables().front()});
  f4.add_generators(graph_generators(engine, graph, map, Basis(graph.ring())));
  f4.add_generators(concatenated(graph.in_each_copy(generators), graph.in_source(generators)));
  if (patience > 0) {
    if (std::optional<Polynomials> basis =
            first_kernel_if_saturated(engine, ring, generators, by, graph, f4, patience))
      return std::move(*basis);
  }
  f4.complete();
  return reduce_basis(engine, ring, graph.kernel_among(graph.ring(), f4.basis().elements()));
}

Polynomials intersection(Engine& engine, const Ring& ring, const Polynomials& basis,
                         const Polynomials& other_basis, Completion completion) {
  if (all_zero(normal_forms(engine, ring, Basis(ring, other_basis), basis))) return basis;
  const Polynomials images = normal_forms(engine, ring, Basis(ring, basis), other_basis);
  return kernel(engine, ring, basis, {other_basis, {images}, 0}, {}, completion);
}

}  // namespace saturation::core
