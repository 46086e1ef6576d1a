#include "saturate/quotient.hpp"

#include "f4/f4.hpp"
#include "saturate/generators.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

/// A linear map from the ideal of a minimal Groebner basis to some copies of the quotient by I.
struct Map {
  const Rows& sources;
  std::vector<Rows> images;  ///< For each copy, the normal form of each source's image.
  Degree degree;
};

/// The free module in which the graph of a map lies. New variables name its components: one for the source,
/// one for the copies, and for several copies two more that tell them apart. Any copy is larger than the
/// source.
class Graph {
 public:
  Graph(const Ring& ring, const Map& map)
      : ring_(ring), copies_(map.images.size()), module_(free_module(ring, map)) {}

  [[nodiscard]] const Ring& module() const { return module_; }
  [[nodiscard]] bool is_in_source(const Row& row) const {
    return module_.exponent(row.lead(), ring_.variables()) == 0;
  }
  [[nodiscard]] std::vector<Index> components() const {
    std::vector<Index> variables;
    for (Index variable = ring_.variables(); variable < module_.variables(); ++variable)
      variables.push_back(variable);
    return variables;
  }
  [[nodiscard]] Rows in_source(const Rows& rows) const {
    return placed(rows, module_.power(ring_.variables() + 1));
  }
  [[nodiscard]] Rows in_copy(const Rows& rows, std::size_t copy) const {
    std::vector<Word> unit = module_.power(ring_.variables());
    if (copies_ > 1) {
      module_.set(unit.data(), ring_.variables() + 2, copy);
      module_.set(unit.data(), ring_.variables() + 3, copies_ - 1 - copy);
    }
    return placed(rows, unit);
  }

 private:
  static Ring free_module(const Ring& ring, const Map& map) {
    Ring module = ring.with_eliminated({0, map.degree});
    if (map.images.size() == 1) return module;
    Ordering ordering = module.ordering();
    ordering.forms.push_back({{static_cast<Index>(module.variables()), 1}});
    Weights weights = module.weights();
    weights.resize(weights.size() + 2);
    return ring.reordered(std::move(ordering), std::move(weights));
  }
  [[nodiscard]] Rows placed(const Rows& rows, const std::vector<Word>& unit) const {
    return multiplied(module_, transfer(ring_, module_, rows), unit.data());
  }

  const Ring& ring_;
  std::size_t copies_;
  Ring module_;
};

bool all_zero(const Rows& rows) {
  return std::ranges::all_of(rows, &Row::is_zero);
}

/// The elements (0, b) of the graph give the kernel. The ideal of `inside` is known to lie in it, and is a
/// minimal basis if that of I is. Otherwise the completion must be by sugar.
Rows kernel(Engine& engine, const Ring& ring, const Generators& ideal, const Map& map, const Rows& inside,
            Completion completion) {
  if (std::ranges::all_of(map.images, all_zero)) return map.sources;
  const Graph graph(ring, map);
  const Ring& module = graph.module();
  Rows relations;
  std::vector<Rows> parts{graph.in_source(map.sources)};
  for (std::size_t copy = 0; copy < map.images.size(); ++copy) {
    relations = concatenated(std::move(relations), graph.in_copy(ideal.rows, copy));
    parts.push_back(graph.in_copy(map.images[copy], copy));
  }
  const Reducers known(module, engine.kernels,
                       ideal.is_basis ? concatenated(relations, graph.in_source(inside)) : Rows{});
  MatrixBuilder builder(engine.context, module, known);
  for (std::size_t i = 0; i < map.sources.size(); ++i) {
    builder.new_target();
    for (const Rows& part : parts) builder.add(part[i], module.one().data());
  }
  const Rows generators = engine.normal_forms(std::move(builder).symbolic_preprocessing());

  const bool is_driven = completion == Completion::hilbert_driven;
  const Ring work = is_driven ? module.homogenised() : module;
  F4 f4(engine, work, {.invertible = {}, .components = graph.components(), .uses_sugar = !is_driven});
  f4.adopt(is_driven ? homogenise(module, work, known.rows()) : known.rows());
  f4.add_generators(is_driven ? homogenise(module, work, generators) : generators);
  if (!ideal.is_basis) f4.add_generators(concatenated(relations, graph.in_source(inside)));
  if (is_driven) {
    // If the source were the largest component, the sources and the relations would be a Groebner basis.
    const HilbertSeries series(engine.context, module,
                               leads_of(module, concatenated(relations, parts.front())), graph.components());
    if (series.numerator()) f4.complete_towards(*series.numerator());
  }
  f4.complete();
  Rows result = f4.basis().rows();
  std::erase_if(result, [&](const Row& row) { return !graph.is_in_source(row); });
  return reduce_basis(engine, ring, transfer(work, ring, result));
}

Map multiplication(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by, const Rows& sources) {
  Map map{sources, {}, degree(ring, by)};
  for (const Row& generator : by)
    map.images.push_back(Multiplication(engine, ring, basis, generator)(sources));
  return map;
}

}  // namespace

Rows quotient(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by, Completion completion,
              bool are_vectors) {
  Rows result = are_vectors ? Rows{unit_row(ring)} : unit_rows(ring);
  for (const Row& generator : by)
    result = kernel(engine, ring, {basis, true}, multiplication(engine, ring, basis, {generator}, result),
                    are_vectors ? Rows{} : basis, completion);
  return result;
}

Rows quotient_at_once(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by,
                      Completion completion) {
  const Rows units = unit_rows(ring);
  return kernel(engine, ring, {basis, true}, multiplication(engine, ring, basis, by, units), basis,
                completion);
}

Rows quotient_of_generators(Engine& engine, const Ring& ring, const Rows& generators, const Rows& by) {
  const Rows units = unit_rows(ring);
  return kernel(engine, ring, {generators, false}, multiplication(engine, ring, {}, by, units), generators,
                Completion::sugar);
}

Rows intersection(Engine& engine, const Ring& ring, const Rows& basis, const Rows& other_basis,
                  Completion completion) {
  if (all_zero(normal_forms(engine, ring, Reducers(ring, engine.kernels, other_basis), basis))) return basis;
  const Rows images = normal_forms(engine, ring, Reducers(ring, engine.kernels, basis), other_basis);
  return kernel(engine, ring, {basis, true}, {other_basis, {images}, 0}, {}, completion);
}

}  // namespace saturation
