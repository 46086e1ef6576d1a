#include "numeric/replay/images.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "numeric/integers/prime_tree.hpp"
#include "numeric/linear/bundles.hpp"
#include "numeric/replay/blocks.hpp"

namespace saturation::core {
namespace {

constexpr std::size_t least_runs = 3;  // A bundle costs about as much as so many single replays.

bool suits_bundles(const Step& step) {
  // Bundles keep dense rows of 64 bytes an entry. They lose once those outgrow the caches, or are mostly
  // zero.
  constexpr double most_area = 4e4;
  constexpr double least_density = 0.02;
  const Matrix& matrix = step.matrix;
  const bool is_echelon = step.is<task::Echelon>();
  if ((!is_echelon && !step.is<task::Remainders>()) || step.rows != matrix.targets ||
      step.width != matrix.free_columns() || step.pivots.size() != (is_echelon ? step.rows : 0))
    return false;
  const double area = static_cast<double>(step.rows) * step.width;
  return area <= most_area && least_density * area <= matrix.entries;
}

/// Replays side by side. A step that does not suit bundles is done for one run after another.
class BundledReplay {
 public:
  BundledReplay(Context& context, const Kernels& kernels, const Program& program,
                std::span<const std::uint32_t> primes)
      : context_(context),
        kernels_(kernels),
        program_(program),
        algebra_(context, kernels, primes),
        blocks_(program) {}

  void run(std::span<const std::vector<Element>> inputs) {
    std::size_t first = 0;
    for (const std::vector<PlainInteger>& input : program_.inputs) {
      const auto block = std::make_shared<Bundles>(no_index, 1, input.size(), context_.arena());
      for (std::size_t run = 0; run < inputs.size(); ++run) set_run(*block, run, inputs[run].data() + first);
      first += input.size();
      blocks_.add(block);
    }
    for (const Step& step : program_.trace) {
      if (!algebra_.has_runs()) return;
      if (suits_bundles(step)) {
        run_together(step);
      } else {
        run_apart(step);
      }
      blocks_.release(step);
    }
  }

  /// Null if the run was dropped, which does not show that it misses the trace.
  [[nodiscard]] std::shared_ptr<const Buffer<Element>> outputs(std::size_t run) const {
    if (!algebra_.follows(run)) return nullptr;
    return blocks_.outputs(context_.arena(),
                           [&](const Bundle& value) { return static_cast<Element>(value[run]); });
  }

 private:
  static void set_run(Bundles& block, std::size_t run, const Element* values) {
    for (std::size_t i = 0; i < block.values.size(); ++i) block.values[i][run] = values[i];
  }

  void run_together(const Step& step) {
    context_.charge(Cost::replayed_step, 1);
    if (step.is<task::Echelon>()) {
      algebra_.echelon_form(step.matrix, blocks_.operands(step), step.pivots);
    } else {
      algebra_.remainders(step.matrix, blocks_.operands(step));
    }
    for (const Cluster& cluster : step.clusters) blocks_.add(algebra_.read(cluster));
  }

  void run_apart(const Step& step) {
    std::vector<std::shared_ptr<Bundles>> results;
    for (const Cluster& cluster : step.clusters)
      results.push_back(
          std::make_shared<Bundles>(no_index, cluster.rows.size(), cluster.columns.size(), context_.arena()));
    for (std::size_t run = 0; run < bundle_size; ++run) {
      if (algebra_.follows(run) && !run_alone(step, run, results)) algebra_.drop(run);
    }
    for (std::shared_ptr<Bundles>& result : results) blocks_.add(std::move(result));
  }

  bool run_alone(const Step& step, std::size_t run, const std::vector<std::shared_ptr<Bundles>>& results) {
    context_.charge(Cost::replayed_step, 1);
    std::map<const Bundles*, Coefficients> copies;
    Operands operands;
    for (const Bundles* const block : blocks_.operands(step)) {
      const auto [place, is_new] =
          copies.try_emplace(block, no_index, block->rows, block->width, context_.arena());
      for (std::size_t i = 0; is_new && i < block->values.size(); ++i)
        place->second.values[i] = static_cast<Element>(block->values[i][run]);
      operands.push_back(&place->second);
    }
    Algebra algebra(context_, kernels_, algebra_.fields.each[run].prime());
    const std::optional<ReducedRows> rows = run_step(algebra, step, operands, nullptr);
    for (std::size_t i = 0; rows && i < results.size(); ++i) {
      const std::shared_ptr<const Coefficients> block =
          read_cluster(context_, *rows, step.clusters[i], no_index);
      if (block == nullptr) return false;
      set_run(*results[i], run, block->values.data());
    }
    return rows.has_value();
  }

  Context& context_;
  const Kernels& kernels_;
  const Program& program_;
  BundleAlgebra algebra_;
  Blocks<Bundle> blocks_;
};

void replay_group(Context& context, const Kernels& kernels, const Program& program,
                  std::span<const std::uint32_t> primes, std::span<const std::vector<Element>> inputs,
                  std::span<Image> images) {
  if (primes.size() >= least_runs) {
    BundledReplay bundled(context, kernels, program, primes);
    bundled.run(inputs);
    for (std::size_t run = 0; run < primes.size(); ++run) images[run] = {primes[run], bundled.outputs(run)};
  }
  for (std::size_t run = 0; run < primes.size(); ++run) {
    if (images[run].values) continue;
    Algebra algebra(context, kernels, primes[run]);
    images[run] = replay(algebra, program, inputs[run]);
    context.charge(Cost::replayed_step, 1 + program.trace.size());
  }
}

/// What a bundle costs in single replays; `bundle_size` if there had better be none.
double bundle_cost(const Program& program) {
  constexpr double most_bundles = 1e6;  // 64 MB for each thread.
  auto blocks = static_cast<double>(program.input_size());
  double sums = 0;
  double suitable = 0;
  for (const Step& step : program.trace) {
    for (const Cluster& cluster : step.clusters)
      blocks += static_cast<double>(cluster.rows.size() * cluster.columns.size());
    if (!suits_bundles(step)) continue;
    suitable += cost_of(step);
    sums = std::max(sums, static_cast<double>(BundleAlgebra::sums_for(step.matrix)));
  }
  // The other steps pay a little for copying their operands.
  if (blocks + sums > most_bundles || 3 * suitable < program.cost()) return bundle_size;
  return std::lerp(double{least_runs}, double{bundle_size},
                   (program.cost() - suitable) / (program.cost() + 1));
}

}  // namespace

std::size_t runs_together(const Program& program) {
  return bundle_cost(program) < bundle_size ? bundle_size : 1;
}

std::vector<Image> compute_images(Context& context, const Kernels& kernels, const Program& program,
                                  const std::vector<std::uint32_t>& primes, const InputsOfRun& inputs,
                                  double& work) {
  // A bundle costs the same however full it is, so threads get full ones, or single runs if those end sooner.
  const auto turns = [&](std::size_t runs) {
    return static_cast<double>(divide_up(primes.size(), runs * context.threads()));
  };
  const std::size_t together = bundle_cost(program) * turns(bundle_size) < turns(1) ? bundle_size : 1;
  std::vector<Image> images(primes.size());
  std::vector<double> works(divide_up(primes.size(), together));
  const std::uint64_t seed = context.random().next();
  context.parallel_for(works.size(), [&](std::size_t group, unsigned) {
    const std::size_t first = group * together;
    const std::size_t count = std::min(together, primes.size() - first);
    std::vector<std::vector<Element>> values;
    for (std::size_t i = first; i < first + count; ++i) values.push_back(inputs(i, Field(primes[i])));
    Context own(context, seed + first);
    replay_group(own, kernels, program, std::span(primes).subspan(first, count), values,
                 std::span(images).subspan(first, count));
    works[group] = own.work();
  });
  work = std::accumulate(works.begin(), works.end(), 0.0);
  return images;
}

std::vector<Image> compute_images(Context& context, const Kernels& kernels, const Program& program,
                                  const std::vector<std::uint32_t>& primes) {
  // Below these sizes, one division for each prime is as fast as the tree.
  constexpr std::size_t least_primes = 128;
  constexpr std::size_t least_limbs = 1024;
  std::optional<PrimeTree> tree;
  std::map<const PlainInteger*, std::vector<ulong>> tall;
  for (const std::vector<PlainInteger>& input : program.inputs) {
    for (const PlainInteger& value : input) {
      if (primes.size() < least_primes || value.limbs.size() < least_limbs) continue;
      context.check_interrupt();
      if (!tree) tree.emplace(std::vector<ulong>(primes.begin(), primes.end()));
      tall[&value] = tree->residues(Integer(value.to_mpz()));
    }
  }
  const auto inputs = [&](std::size_t run, const Field& field) {
    std::vector<Element> values;
    for (const std::vector<PlainInteger>& input : program.inputs) {
      for (const PlainInteger& value : input) {
        const auto known = tall.find(&value);
        values.push_back(known == tall.end() ? field.reduce(value.modulo(field.prime()))
                                             : field.reduce(static_cast<Accumulator>(known->second[run])));
      }
    }
    return values;
  };
  // Threads that share a replay gain about a quarter of their number, if its steps are large.
  constexpr double least_shared_step = 1e7;
  if (4 * primes.size() <= context.threads() &&
      program.cost() > least_shared_step * static_cast<double>(program.trace.size())) {
    const Context::Silence silence(context);
    std::vector<Image> images;
    for (std::size_t run = 0; run < primes.size(); ++run) {
      Algebra algebra(context, kernels, primes[run]);
      images.push_back(replay(algebra, program, inputs(run, algebra.field)));
    }
    return images;
  }
  double work = 0;
  context.poll(Cost::estimate, 0);
  std::vector<Image> images = compute_images(context, kernels, program, primes, inputs, work);
  context.poll(Cost::estimate, work);
  return images;
}

}  // namespace saturation::core
