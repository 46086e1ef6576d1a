// Programs and images as bytes. Reading checks every size and index, and throws `Malformed`.
#pragma once

#include "numeric/replay/replay.hpp"
#include "storage/bytes.hpp"

namespace saturation::core {

void write_integer(Writer& writer, const PlainInteger& value);

void write_program(Writer& writer, const Program& program);
/// `nesting` counts the programs that this one is a part of.
Program read_program(Reader& reader, unsigned nesting = 0);

/// The record that a worker gets. Its checksum names the program in the batches that come from it.
std::string job_record(const Program& program);
Program read_job(std::string_view record);

std::string batch_record(std::uint64_t job, const std::vector<Image>& images);
std::vector<Image> read_batch(std::string_view record, std::uint64_t job, std::size_t image_size,
                              const SharedArena& arena = nullptr);

}  // namespace saturation::core
