#include "storage/tasks.hpp"

#include <numeric>
#include "storage/records.hpp"

namespace saturation::core {

namespace {

using Numbers = std::vector<Index>;

constexpr Index largest_degree = 1U << 22;  // A univariate polynomial is stored densely.

void append(Numbers& list, Index value) {
  list.push_back(value);
}
void append(Numbers& list, const Move& move) {
  list.insert(list.end(), {move.parent, move.variable});
}
template <class Item>
void append(Numbers& list, const std::vector<Item>& items) {
  for (const Item& item : items) append(list, item);
}
void append(Numbers& list, const ActionLayout& action) {
  append(list, Numbers{action.size, action.kept, action.components, action.start_vectors,
                       static_cast<Index>(action.images.size())});
  append(list, action.positions);
  append(list, action.images);
}

template <class... Parts>
Numbers flattened(const Parts&... parts) {
  Numbers list;
  (append(list, parts), ...);
  return list;
}

/// Takes the parameters of a step off the front of their list.
class Parameters {
 public:
  explicit Parameters(std::span<const Index> list) : rest_(list) {}

  [[nodiscard]] std::size_t left() const { return rest_.size(); }
  Numbers take(std::size_t count, std::uint64_t bound = no_index, bool allows_none = false) {
    require(count <= left(), "a step lacks parameters");
    const std::span<const Index> taken = std::exchange(rest_, rest_.subspan(count)).first(count);
    const auto fits = [&](Index value) { return value < bound || (allows_none && value == no_index); };
    require(std::ranges::all_of(taken, fits), "a parameter of a step is out of range");
    return {taken.begin(), taken.end()};
  }
  Index one(std::uint64_t bound = no_index) { return take(1, bound).front(); }

  ActionLayout action(const Matrix& matrix) {
    ActionLayout layout{one(), one(), one(), one(), {}, {}};
    const std::size_t variables = one();
    const std::size_t start_rows = std::size_t{layout.start_vectors} * layout.components;
    require(layout.size > 0 && variables > 0 && layout.kept <= layout.size && start_rows > 0 &&
                start_rows <= matrix.targets,
            "a multiplication matrix is inconsistent");
    layout.positions = take(matrix.free_columns(), layout.size);
    while (layout.images.size() < variables)
      layout.images.push_back(take(layout.size, std::uint64_t{layout.size} + matrix.targets, true));
    return layout;
  }

 private:
  std::span<const Index> rest_;
};

void read(task::Echelon& /*task*/, Parameters& /*list*/, const Matrix& /*matrix*/) {}
void read(task::Remainders& /*task*/, Parameters& /*list*/, const Matrix& /*matrix*/) {}

void read(task::Relations& task, Parameters& list, const Matrix& matrix) {
  task = {list.one(), list.one()};
  require(task.components > 0 && matrix.targets % task.components == 0, "the components do not fit the rows");
}

void read(task::SparseFglm& task, Parameters& list, const Matrix& matrix) {
  task.action = list.action(matrix);
  task.coordinates = list.one(task.action.start_vectors);
  task.divisors = list.one(task.action.start_vectors - task.coordinates);
}

void read(task::Fglm& task, Parameters& list, const Matrix& matrix) {
  task.action = list.action(matrix);
  while (list.left() > 0)
    task.moves.push_back({list.one(task.moves.size() + 1), list.one(task.action.images.size())});
}

void read(task::SquarefreePart& task, Parameters& list, const Matrix& matrix) {
  task.exponents = list.take(matrix.free_columns(), largest_degree + 1);
  require(matrix.targets == 1 && !task.exponents.empty(), "the exponents do not fit the polynomial");
}

void read(task::HermiteForm& task, Parameters& list, const Matrix& matrix) {
  task.action = list.action(matrix);
  task.dimension = list.one();
  if (list.left() > 0) task.order = list.take(task.action.start_vectors, task.action.start_vectors);
}

/// The task has its program already.
void read(task::Interpolation& task, Parameters& list, const Matrix& matrix) {
  task.points = list.one(task::Interpolation::most_points + 1);
  task.substitution = {list.take(matrix.free_columns(), task.program->input_size()),
                       list.take(matrix.free_columns())};
  task.lengths = list.take(task.program->outputs.size() + task.program->image_size());
  require(matrix.targets == 1 && task.points > 0 &&
              std::accumulate(task.lengths.begin(), task.lengths.end(), std::uint64_t{0}) < no_index,
          "an interpolation is inconsistent");
}

void read(task::Nilradical& task, Parameters& list, const Matrix& matrix) {
  task.action = list.action(matrix);
  Numbers sorted = task.columns = list.take(task.action.size, task.action.size);
  std::ranges::sort(sorted);
  require(std::ranges::adjacent_find(sorted) == sorted.end(), "the columns do not fit the monomials");
}

void read(task::TimesDerivative& task, Parameters& list, const Matrix& matrix) {
  task.exponents = list.take(matrix.free_columns(), largest_degree + 1);
  require(matrix.targets > 0 && !task.exponents.empty(), "the exponents do not fit the polynomials");
}

template <std::size_t... Kinds>
Task empty_task(Index kind, std::index_sequence<Kinds...> /*all*/) {
  require(kind < sizeof...(Kinds), "a step is of an unknown kind");
  return std::array{Task(std::in_place_index<Kinds>)...}[kind];
}

}  // namespace

void write_task(Writer& writer, const Task& task) {
  const Overloaded parameters{
      [](task::Echelon) { return Numbers{}; },
      [](task::Remainders) { return Numbers{}; },
      [](const task::Relations& one) { return flattened(one.components, one.dependent); },
      [](const task::SparseFglm& one) { return flattened(one.action, one.coordinates, one.divisors); },
      [](const task::Fglm& one) { return flattened(one.action, one.moves); },
      [](const task::SquarefreePart& one) { return one.exponents; },
      [](const task::HermiteForm& one) { return flattened(one.action, one.dimension, one.order); },
      [](const task::Interpolation& one) {
        return flattened(one.points, one.substitution.places, one.substitution.exponents, one.lengths);
      },
      [](const task::TimesDerivative& one) { return one.exponents; },
      [](const task::Nilradical& one) { return flattened(one.action, one.columns); }};
  writer.words(std::visit(parameters, task));
  if (const auto* const inner = std::get_if<task::Interpolation>(&task))
    write_program(writer, *inner->program);
}

Task read_task(Reader& reader, Index kind, const Matrix& matrix, unsigned nesting) {
  Task task = empty_task(kind, std::make_index_sequence<std::variant_size_v<Task>>());
  const Numbers numbers = reader.words();
  if (auto* const inner = std::get_if<task::Interpolation>(&task)) {
    require(nesting < task::Interpolation::most_parameters, "programs are nested too deeply");
    inner->program = std::make_shared<Program>(read_program(reader, nesting + 1));
  }
  Parameters list(numbers);
  std::visit([&](auto& one) { read(one, list, matrix); }, task);
  require(list.left() == 0, "a step has stray parameters");
  return task;
}

}  // namespace saturation::core
