// Groups the rows that linear algebra returns into blocks with a shared support.
#pragma once

#include "call/context.hpp"
#include "numeric/linear/coefficients.hpp"
#include "numeric/linear/reduced_rows.hpp"
#include "steps/step.hpp"

namespace SATURATION_MODEL {

/// Rows join a cluster while it stays dense enough for the panel kernel to pay. Rows with different labels,
/// if there are any, never share one; zero rows and short rows stay alone.
std::vector<Cluster> find_clusters(Context& context, const ReducedRows& rows,
                                   const std::vector<Index>& labels);

/// The cluster's coefficients; null if one of its rows has an entry outside its columns.
std::shared_ptr<Coefficients> read_cluster(Context& context, const ReducedRows& rows, const Cluster& cluster,
                                           Index id);

}  // namespace SATURATION_MODEL
