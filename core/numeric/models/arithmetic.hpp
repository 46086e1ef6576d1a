#pragma once

#include <gmpxx.h>
#include "call/context.hpp"
#include "monomials/monomial_table.hpp"
#include "monomials/ring.hpp"
#include "numeric/field/kernels.hpp"
#include "numeric/linear/trial.hpp"
#include "steps/echelon_request.hpp"
#include "steps/step.hpp"

namespace saturation::core {

/// The result of a step. If there are pivots, they increase, and each row has a 1 at its pivot that is not
/// stored.
class Rows {
 public:
  virtual ~Rows() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t dense_entries() const = 0;
  /// So many rows make a pass over their entries worth a thread.
  [[nodiscard]] virtual std::size_t rows_per_thread() const = 0;
  /// Of the stored entries that are not zero.
  [[nodiscard]] virtual std::vector<Index> columns_of(std::size_t row) const = 0;
  /// See numeric/linear/clusters.hpp.
  [[nodiscard]] virtual std::vector<Cluster> clusters(const std::vector<Index>& labels) const = 0;
  [[nodiscard]] virtual std::shared_ptr<const Coefficients> read(const Cluster& cluster, Index id) const = 0;

  Index width = 0;
  std::vector<Index> pivots;
};

/// Null stands for no result.
using OwnedRows = std::unique_ptr<const Rows>;

/// What the general FGLM visits and finds.
struct Visited {
  MonomialList monomials;
  std::vector<Move> moves;
  OwnedRows basis;
};

/// The multiplication matrices of an `ActionLayout`. The functions are those of numeric/actions, and may
/// throw `BeyondBound`.
class Operators {
 public:
  virtual ~Operators() = default;

  [[nodiscard]] virtual std::size_t dense_rows(std::size_t variable) const = 0;
  /// The next two need it to have succeeded.
  virtual bool find_recurrences() = 0;
  virtual OwnedRows shape_basis(Index coordinates, Index divisors) = 0;
  virtual OwnedRows hermite_relations(std::size_t dimension, std::span<const Index> order) = 0;
  virtual std::optional<Visited> general_fglm(const Ring& target, const std::vector<Index>& variables,
                                              bool only_on_sparse_rows) = 0;
  virtual OwnedRows nilradical(std::span<const Index> columns) = 0;
};

/// A block whose entries are sums of given coefficients times random factors. No trace records it, so it may
/// only steer.
class RandomSums {
 public:
  /// A row of a given block from `start` on, and the column that it adds to.
  struct Source {
    Index row;
    Index start;
    Index column;
  };

  virtual ~RandomSums() = default;

  [[nodiscard]] virtual std::size_t factors() const = 0;
  virtual void append_factor(bool is_one) = 0;
  /// Adds the factor with this number, times the sources' coefficients at this place, to a row from the
  /// column `first` on. Without a block, they are 1.
  virtual void add(std::size_t row, std::size_t first, std::size_t factor, const Coefficients* block,
                   Index place, std::span<const Source> sources) = 0;
  virtual std::shared_ptr<const Coefficients> finish() = 0;
};

/// The steps over one prime field, whatever its model. They are the functions of numeric/linear and
/// numeric/actions, and start from the remainders of a matrix's targets.
class Arithmetic {
 public:
  static constexpr std::size_t most_bits = 1024;

  static std::unique_ptr<Arithmetic> modulo(Context& context, const Kernels& kernels, std::uint32_t prime);
  /// For a prime from 2^31 up to `most_bits`, in the narrowest model that holds it.
  static std::unique_ptr<Arithmetic> modulo_large(Context& context, const Kernels& kernels,
                                                  const mpz_class& prime);

  virtual ~Arithmetic() = default;

  /// See `Field31::capped_prime`.
  [[nodiscard]] virtual std::uint32_t capped_prime() const = 0;
  /// How many integers stand for an input coefficient: a residue, or the limbs of the least one.
  [[nodiscard]] virtual std::size_t limbs() const = 0;
  virtual std::shared_ptr<const Coefficients> row_of(Index id, std::span<const Residue> values) = 0;

  virtual OwnedRows echelon_form(const Matrix& matrix, const Operands& operands,
                                 const EchelonRequest& request) = 0;
  virtual OwnedRows remainders(const Matrix& matrix, const Operands& operands) = 0;
  virtual OwnedRows random_remainders(const Matrix& matrix, const Operands& operands, std::size_t count) = 0;
  /// `select` gets the dependent vectors, and returns those whose relations are wanted.
  virtual OwnedRows relations(const Matrix& matrix, const Operands& operands, Index components,
                              const std::function<std::vector<Index>(const std::vector<Index>&)>& select) = 0;
  /// The layout must outlive them.
  virtual std::unique_ptr<Operators> operators(const Matrix& matrix, const Operands& operands,
                                               const ActionLayout& layout) = 0;
  virtual OwnedRows squarefree_row(const Matrix& matrix, const Operands& operands,
                                   const std::vector<Index>& exponents) = 0;
  virtual OwnedRows rows_times_derivative(const Matrix& matrix, const Operands& operands,
                                          const std::vector<Index>& exponents) = 0;
  virtual std::vector<bool> lack_common_roots(const Matrix& matrix, const Operands& operands,
                                              const std::vector<Index>& exponents,
                                              const std::vector<std::size_t>& groups) = 0;

  virtual std::unique_ptr<Trial> trial(const Ring& ring, const MonomialTable& columns, Index targets) = 0;
  virtual std::unique_ptr<RandomSums> random_sums(std::size_t rows, std::size_t width) = 0;
};

}  // namespace saturation::core
