#include "storage/bytes.hpp"

#include <bit>

#include "call/pages.hpp"

namespace saturation::core {
namespace {

constexpr std::string_view magic = "SATURATE";

}  // namespace

std::uint64_t checksum(std::string_view record) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (std::size_t i = 0; i + 4 + checksum_size <= record.size(); i += 4) {
    hash = std::rotl((hash ^ Reader::get(&record[i])) * 0x9e3779b97f4a7c15U, 32);
  }
  return hash;
}

std::uint64_t checksum_as(RecordKind kind, std::string record, std::size_t dropped) {
  Writer::put(static_cast<std::uint32_t>(kind), &record[magic.size() + 4]);
  return checksum(std::string_view(record).substr(0, record.size() - dropped));
}

Writer::Writer(RecordKind kind, std::size_t words) : bytes_(magic) {
  constexpr std::size_t page = 4096;
  bytes_.reserve(4 * words + 64);
  if (4 * words > 1024 * page)
    prefer_huge_pages(bytes_.data() - reinterpret_cast<std::uintptr_t>(bytes_.data()) % page, 4 * words);
  word(format_version);
  word(static_cast<std::uint32_t>(kind));
}

char* Writer::extend(std::size_t words) {
  bytes_.resize(bytes_.size() + 4 * words);
  return bytes_.data() + bytes_.size() - 4 * words;
}

void Writer::word(std::uint32_t value) {
  put(value, extend(1));
}

void Writer::long_word(std::uint64_t value) {
  word(value);
  word(value >> 32);
}

void Writer::words(const std::vector<std::uint32_t>& values) {
  word(values.size());
  char* const first = extend(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) put(values[i], first + 4 * i);
}

std::string Writer::finish() && {
  long_word(0);
  const std::uint64_t sum = checksum(bytes_);
  bytes_.resize(bytes_.size() - checksum_size);
  long_word(sum);
  return std::move(bytes_);
}

Reader::Reader(std::string_view record, RecordKind kind) {
  constexpr std::size_t frame = magic.size() + 16;
  require(record.size() >= frame && record.size() % 4 == 0 && record.starts_with(magic),
          "it is not a whole record of this library");
  const std::string_view body = record.substr(0, record.size() - checksum_size);
  rest_ = record.substr(body.size());
  require(long_word() == checksum(record), "its checksum is wrong");
  rest_ = body.substr(magic.size());
  version_ = word();
  if (version_ > format_version) {
    throw NewerVersion("it has format version " + std::to_string(version_) +
                       ", and this release reads up to version " + std::to_string(format_version));
  }
  require(version_ > 0 && word() == static_cast<std::uint32_t>(kind), "it is a record of another kind");
}

const char* Reader::take(std::size_t words) {
  require(words <= rest_.size() / 4, "the record ends too early");
  const char* const first = rest_.data();
  rest_.remove_prefix(4 * words);
  return first;
}

std::uint32_t Reader::word() {
  return get(take(1));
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
  const char* const first = take(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = get(first + 4 * i);
  return values;
}

}  // namespace saturation::core
