#include "modular/bytes.hpp"

namespace saturation {
namespace {

constexpr std::string_view magic = "SATURATE";

}  // namespace

std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return hash;
}

Writer::Writer(RecordKind kind) : bytes_(magic) {
  word(format_version);
  word(static_cast<std::uint32_t>(kind));
}

void Writer::word(std::uint32_t value) {
  for (unsigned shift = 0; shift < 32; shift += 8) bytes_.push_back(static_cast<char>(value >> shift));
}

void Writer::long_word(std::uint64_t value) {
  word(value);
  word(value >> 32);
}

void Writer::words(const std::vector<std::uint32_t>& values) {
  word(values.size());
  for (const std::uint32_t value : values) word(value);
}

std::string Writer::finish() && {
  long_word(checksum(bytes_));
  return std::move(bytes_);
}

Reader::Reader(std::string_view record, RecordKind kind) {
  constexpr std::size_t frame = magic.size() + 16;
  require(record.size() >= frame && record.starts_with(magic), "it is not a record of this library");
  const std::string_view body = record.substr(0, record.size() - 8);
  rest_ = record.substr(body.size());
  require(long_word() == checksum(body), "its checksum is wrong");
  rest_ = body.substr(magic.size());
  const std::uint32_t version = word();
  if (version > format_version) {
    throw NewerVersion("it has format version " + std::to_string(version) +
                       ", and this release reads up to version " + std::to_string(format_version));
  }
  require(version > 0 && word() == static_cast<std::uint32_t>(kind), "it is a record of another kind");
}

std::uint32_t Reader::word() {
  require(rest_.size() >= 4, "the record ends too early");
  std::uint32_t value = 0;
  for (unsigned i = 0; i < 4; ++i) value |= std::uint32_t{static_cast<unsigned char>(rest_[i])} << (8 * i);
  rest_.remove_prefix(4);
  return value;
}

std::uint64_t Reader::long_word() {
  const std::uint64_t low = word();
  return low | std::uint64_t{word()} << 32;
}

std::uint32_t Reader::length(std::size_t words_per_item) {
  const std::uint32_t count = word();
  require(count <= rest_.size() / 4 / words_per_item, "a list is longer than the record");
  return count;
}

std::vector<std::uint32_t> Reader::words() {
  std::vector<std::uint32_t> values(length(1));
  for (std::uint32_t& value : values) value = word();
  return values;
}

}  // namespace saturation
