#include "saturate/quotient.hpp"

#include "f4/f4.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

/// The combinations of `sources` whose same combination of `images` lies in the ideal of `basis`. They are
/// the elements (0, b) of the module spanned by (basis, 0) and (images[i], sources[i]). The ideal of
/// `inside`, also given by a minimal basis, is known to lie in the result. `shift` is the degree of the map.
Rows preimage(Engine& engine, const Ring& ring, const Rows& basis, const Rows& images, const Rows& sources,
              const Rows& inside, Degree shift) {
  const Ring module = ring.with_eliminated({0, shift});
  const Index first = ring.variables();
  const Index second = first + 1;
  const std::vector<Word> in_first = module.power(first);
  const std::vector<Word> in_second = module.power(second);
  const Rows lifted_images = transfer(ring, module, images);
  const Rows lifted_sources = transfer(ring, module, sources);
  const Rows known = multiplied(module, transfer(ring, module, basis), in_first.data());
  const Rows known_inside = multiplied(module, transfer(ring, module, inside), in_second.data());
  const Reducers reducers(module, engine.kernels, concatenated(known, known_inside));
  MatrixBuilder builder(engine.context, module, reducers);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    builder.new_target();
    builder.add(lifted_images[i], in_first.data());
    builder.add(lifted_sources[i], in_second.data());
  }

  // Without homogenising, a lead of low degree in the first component would hide a high degree in the second.
  const Ring homogeneous = module.homogenised();
  F4 f4(engine, homogeneous, {.invertible = {second + 1}, .components = {first, second}});
  f4.adopt(homogenise(module, homogeneous, reducers.rows()));
  f4.add_generators(homogenise(module, homogeneous, engine.normal_forms(std::move(builder).finish())));
  f4.complete();
  Rows result = f4.basis().rows();
  std::erase_if(result, [&](const Row& row) { return module.exponent(row.lead(), first) != 0; });
  return reduce_basis(engine, ring, transfer(homogeneous, ring, result));
}

bool all_zero(const Rows& rows) {
  return std::ranges::all_of(rows, &Row::is_zero);
}

}  // namespace

Rows quotient(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by) {
  Rows result{unit_row(ring)};
  for (const Row& generator : by) {
    const Rows products = Multiplication(engine, ring, basis, generator)(result);
    if (!all_zero(products))
      result = preimage(engine, ring, basis, products, result, basis, degree(ring, generator));
  }
  return result;
}

Rows intersection(Engine& engine, const Ring& ring, const Rows& left, const Rows& right) {
  if (all_zero(normal_forms(engine, ring, Reducers(ring, engine.kernels, right), left))) return left;
  const Rows images = normal_forms(engine, ring, Reducers(ring, engine.kernels, left), right);
  return all_zero(images) ? right : preimage(engine, ring, left, images, right, {}, 0);
}

}  // namespace saturation
