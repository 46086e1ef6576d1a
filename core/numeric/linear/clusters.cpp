#include "numeric/linear/clusters.hpp"

namespace SATURATION_MODEL {
namespace {

constexpr std::size_t shortest_shared_row = 8;
constexpr double least_overlap = 0.4;
constexpr double least_density = 0.3;

struct Census {
  Index entries;
  /// Whether the row before has entries wherever this one has, as in nearly all of a dense echelon form.
  bool is_covered;
};

Census census_of(const ReducedRows& rows, Index row) {
  if (rows.dense.empty()) return {static_cast<Index>(rows.sparse[row].size()), false};
  const Element* const values = rows.dense[row];
  const Element* const before = rows.dense[row - std::min<Index>(row, 1)];
  Index entries = 0;
  Index shared = 0;
  for (std::size_t column = 0, width = rows.width; column < width; ++column) {
    const auto is_entry = static_cast<Index>(values[column] != 0);
    entries += is_entry;
    shared += is_entry & static_cast<Index>(before[column] != 0);
  }
  return {entries, row > 0 && shared == entries};
}

/// Whether the columns hold all entries of the row.
bool copy_row(const ReducedRows& rows, Index row, const std::vector<Index>& columns, Element* values) {
  std::size_t found = 0;
  if (rows.dense.empty()) {
    const SparseRow& entries = rows.sparse[row];
    for (std::size_t j = 0; j < columns.size() && found < entries.size(); ++j) {
      if (entries[found].column == columns[j]) values[j] = entries[found++].value;
    }
    return found == entries.size();
  }
  // The columns come in long runs, and all that lies between them must be zero.
  const Element* const entries = rows.dense[row];
  Element stray = 0;
  Index done = 0;
  for (std::size_t j = 0, run = 0; j < columns.size(); j += run) {
    for (run = 1; j + 2 * run <= columns.size() && columns[j + 2 * run - 1] - columns[j] == 2 * run - 1;)
      run *= 2;
    for (; done < columns[j]; ++done) stray |= entries[done];
    for (std::size_t k = 0; k < run; ++k) values[j + k] = entries[done + k];
    done += run;
  }
  return stray == 0 &&
         std::all_of(entries + done, entries + rows.width, [](Element value) { return value == 0; });
}

/// Remembers for each column the last cluster that took it; that is enough to guess at overlaps.
class Owners {
 public:
  explicit Owners(const ReducedRows& rows) : rows_(rows), owners_(rows.width, no_index) {}

  /// The owner of an entry from the later part of the row, where rows of one kind agree most.
  [[nodiscard]] Index candidate(Index row) const {
    if (rows_.dense.empty()) return owners_[rows_.sparse[row][rows_.sparse[row].size() * 2 / 3].column];
    const Element* const values = rows_.dense[row];
    Index column = rows_.width;
    for (std::size_t seen = 0; seen < shortest_shared_row / 2;)
      seen += static_cast<Index>(values[--column] != 0);
    return owners_[column];
  }

  [[nodiscard]] Index overlap(Index row, Index cluster) const {
    Index count = 0;
    visit(row, [&](Index column, bool present) {
      count += static_cast<Index>(present) & static_cast<Index>(owners_[column] == cluster);
    });
    return count;
  }

  void claim(Index row, Index cluster) {
    Index* const owners = owners_.data();
    visit(row, [=](Index column, bool present) { owners[column] = present ? cluster : owners[column]; });
  }

 private:
  /// Without branches on dense rows, so that the compiler can use vector instructions.
  template <class Visit>
  void visit(Index row, const Visit& visit) const {
    if (rows_.dense.empty()) {
      for (const Entry& entry : rows_.sparse[row]) visit(entry.column, true);
      return;
    }
    const Element* const values = rows_.dense[row];
    for (std::size_t column = 0, width = rows_.width; column < width; ++column)
      visit(column, values[column] != 0);
  }

  const ReducedRows& rows_;
  std::vector<Index> owners_;
};

std::vector<Index> support_of(const ReducedRows& rows, const std::vector<Index>& members,
                              const std::vector<Census>& census) {
  std::vector<Index> columns;
  std::size_t entries = 0;
  for (const Index row : members) entries += census[row].entries;
  constexpr std::size_t columns_per_entry = 16;  // Sorting an entry costs as much as passing so many columns.
  if (rows.dense.empty() && (members.size() == 1 || entries * columns_per_entry < rows.width)) {
    columns.reserve(entries);
    for (const Index row : members)
      std::ranges::transform(rows.sparse[row], std::back_inserter(columns), &Entry::column);
    if (members.size() > 1) std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    columns.shrink_to_fit();
    return columns;
  }
  std::vector<Element> seen(rows.width);
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (rows.dense.empty()) {
      for (const Entry& entry : rows.sparse[members[i]]) seen[entry.column] = 1;
    } else if (i == 0 || members[i - 1] + 1 != members[i] || !census[members[i]].is_covered) {
      std::transform(seen.begin(), seen.end(), rows.dense[members[i]], seen.begin(), std::bit_or());
    }
  }
  for (Index column = 0; column < rows.width; ++column) {
    if (seen[column] != 0) columns.push_back(column);
  }
  return columns;
}

}  // namespace

std::vector<Cluster> find_clusters(Context& context, const ReducedRows& rows,
                                   const std::vector<Index>& labels) {
  struct Size {
    double columns = 0;
    double entries = 0;
  };
  std::vector<Cluster> clusters;
  std::vector<Size> sizes;
  std::vector<Census> census(rows.size());
  context.parallel_ranges(rows.size(), rows.rows_per_thread(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) census[row] = census_of(rows, row);
  });
  Owners owners(rows);
  for (Index row = 0; row < rows.size(); ++row) {
    const auto entries = static_cast<double>(census[row].entries);
    const bool shares = entries >= shortest_shared_row;
    Index cluster = shares ? owners.candidate(row) : no_index;
    double added = entries;
    if (cluster != no_index) {
      added -= census[row].is_covered ? entries : owners.overlap(row, cluster);
      const double area =
          (sizes[cluster].columns + added) * static_cast<double>(clusters[cluster].rows.size() + 1);
      if (added > (1 - least_overlap) * entries || sizes[cluster].entries + entries < least_density * area ||
          (!labels.empty() && labels[row] != labels[clusters[cluster].rows.front()])) {
        cluster = no_index;
        added = entries;
      }
    }
    if (cluster == no_index) {
      cluster = clusters.size();
      clusters.emplace_back();
      sizes.emplace_back();
    }
    clusters[cluster].rows.push_back(row);
    sizes[cluster].columns += added;
    sizes[cluster].entries += entries;
    if (shares && added > 0) owners.claim(row, cluster);
  }
  context.parallel_ranges(clusters.size(), rows.rows_per_thread(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      clusters[i].columns = support_of(rows, clusters[i].rows, census);
  });
  return clusters;
}

std::shared_ptr<Coefficients> read_cluster(Context& context, const ReducedRows& rows, const Cluster& cluster,
                                           Index id) {
  const auto result =
      std::make_shared<Coefficients>(id, cluster.rows.size(), cluster.columns.size(), rows.arena,
                                     element_words, rows.dense.empty() ? Contents::zero : Contents::unset);
  std::atomic<bool> fits = true;
  context.parallel_ranges(cluster.rows.size(), rows.rows_per_thread(),
                          [&](std::size_t begin, std::size_t end) {
                            for (std::size_t i = begin; i < end; ++i) {
                              if (!copy_row(rows, cluster.rows[i], cluster.columns, values_of(*result, i)))
                                fits = false;
                            }
                          });
  return fits ? result : nullptr;
}

}  // namespace SATURATION_MODEL
