#include "saturate/paired_rows.hpp"

namespace saturation {

MacaulayMatrix paired_matrix(Engine& engine, const Ring& extended, const Reducers& reducers,
                             const Summands& a, const Summands& b) {
  const std::vector<Word> t = extended.power(extended.variables() - 1);
  const std::vector<Word> one = extended.one();
  MatrixBuilder builder(engine, extended, reducers);
  for (std::size_t i = 0; i < a.front().size(); ++i) {
    builder.new_target();
    for (const Rows& rows : a) builder.add(rows[i], t.data());
    for (const Rows& rows : b) builder.add(rows[i], one.data());
  }
  return std::move(builder).symbolic_preprocessing();
}

Summands transfer(const Ring& source, const Ring& target, Summands summands) {
  for (Rows& rows : summands) rows = transfer(source, target, rows);
  return summands;
}

Rows without_remainder(Engine& engine, const Ring& ring, const Summands& sums, const Summands& remainders) {
  const Ring extended = ring.with_eliminated({1});
  const Summands a = transfer(ring, extended, remainders);
  const Summands b = transfer(ring, extended, sums);
  const Reducers none(extended, engine.kernels, {});
  Rows rows = engine.echelon(extended, paired_matrix(engine, extended, none, a, b),
                             {.rank_guess = a.front().size(), .exact = true});
  std::erase_if(rows, [&](const Row& row) { return extended.exponent(row.lead(), ring.variables()) != 0; });
  return transfer(extended, ring, rows);
}

}  // namespace saturation
