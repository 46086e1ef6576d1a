// Sparse linear algebra over the rationals, which announces its work to an allowance.
#pragma once

#include <gmpxx.h>

#include <map>

#include "call/sideline.hpp"
#include "monomials/monomials.hpp"

namespace saturation::core {

/// Entries that are not zero, by column.
using ExactRow = std::map<Index, mpq_class>;
using ExactRows = std::vector<ExactRow>;

/// Announces the work of their greatest common divisor.
void announce_gcd(Allowance& allowance, const mpz_class& left, const mpz_class& right);

/// Adds the product of two numbers to an entry.
void add_product(Allowance& allowance, ExactRow& row, Index column, const mpq_class& left,
                 const mpq_class& right);

/// Replaces the rows by the tails of their reduced echelon form, and returns its pivots.
std::vector<Index> echelonize(Allowance& allowance, ExactRows& rows);

/// For each of these vectors, the tail of the relation that has a 1 there, and otherwise only later vectors
/// that are independent. Nothing if one has no such relation. The vectors have so many columns.
std::optional<ExactRows> relations(Allowance& allowance, ExactRows vectors, Index width,
                                   const std::vector<Index>& dependent);

}  // namespace saturation::core
