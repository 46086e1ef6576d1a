#include "storage/checkpoint.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>

#include "storage/records.hpp"

namespace saturation::core {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view batch_prefix = "batch-";
constexpr std::string_view partial_prefix = "partial-record-";

/// The lock does not keep threads of one process apart, so they leave each other's partial files alone.
std::string own_partial_prefix() {
  return std::string(partial_prefix) + std::to_string(getpid()) + '-';
}

std::optional<std::string> read_file(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) return std::nullopt;
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    return std::nullopt;
  return bytes;
}

/// Returns the error number, or 0.
int write_to_disk(const fs::path& path, std::string_view bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && fsync(file) != 0) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  return error;
}

std::vector<fs::path> files_starting_with(const fs::path& folder, std::string_view prefix) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (entry->path().filename().string().starts_with(prefix)) paths.push_back(entry->path());
  }
  std::ranges::sort(paths, std::greater());
  return paths;
}

/// The body of a problem's record. Version 1 ends before the rank, which is 1, and the parameters, none.
std::string problem_in(const std::string& record) {
  const Reader reader(record, RecordKind::problem);
  return std::string(reader.rest()) + (reader.version() == 1 ? std::string("\1\0\0\0\0\0\0\0", 8) : "");
}

}  // namespace

Checkpoint::Checkpoint(fs::path folder, const std::string& problem) : folder_(std::move(folder)) {
  std::error_code error;
  if (!check(problem) && !fs::create_directories(folder_, error) && error)
    refuse("it cannot be created: " + error.message());
  lock();
  if (!check(problem)) store("problem", problem);
  for (const fs::path& path : files_starting_with(folder_, partial_prefix)) {
    if (!path.filename().string().starts_with(own_partial_prefix())) fs::remove(path, error);
  }
}

Checkpoint::Lock::~Lock() {
  if (file >= 0) close(file);
}

// A folder that cannot be written needs no lock, and a file system without locks gives none.
void Checkpoint::lock() {
  lock_.file = open((folder_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  struct flock whole {};
  whole.l_type = F_WRLCK;
  whole.l_whence = SEEK_SET;
  if (lock_.file >= 0 && fcntl(lock_.file, F_SETLK, &whole) != 0 && (errno == EACCES || errno == EAGAIN)) {
    throw Error(Error::Kind::storage,
                "the checkpoint folder " + folder_.string() +
                    " is in use by another run; wait for that to end, or name another folder");
  }
}

bool Checkpoint::check(const std::string& problem) const {
  std::error_code error;
  if (!fs::exists(folder_ / "problem", error)) {
    if (fs::exists(folder_ / "trace", error) || !files_starting_with(folder_, batch_prefix).empty()) {
      refuse("it has files named like a checkpoint's, but no file \"problem\"");
    }
    return false;
  }
  const std::optional<std::string> stored = read_file(folder_ / "problem");
  if (!stored) refuse("its file \"problem\" cannot be read");
  try {
    if (problem_in(*stored) != problem_in(problem)) refuse("it belongs to another problem");
  } catch (const NewerVersion& newer) {
    refuse(std::string("a newer release wrote it: ") + newer.what());
  } catch (const Malformed& malformed) {
    refuse(std::string("its file \"problem\" is damaged: ") + malformed.what());
  }
  return true;
}

void Checkpoint::refuse(const std::string& reason) const {
  throw Error(Error::Kind::storage, "the checkpoint folder " + folder_.string() +
                                        " cannot be used, because " + reason +
                                        "; it is left untouched, so name another folder");
}

void Checkpoint::store(const std::string& name, const std::string& record) const {
  const fs::path partial = folder_ / (own_partial_prefix() + std::to_string(lock_.file));
  std::error_code error(write_to_disk(partial, record), std::generic_category());
  if (!error) fs::rename(partial, folder_ / name, error);
  if (error) {
    std::error_code ignored;
    fs::remove(partial, ignored);
    throw Error(Error::Kind::storage,
                "cannot write to the checkpoint folder " + folder_.string() + ": " + error.message() +
                    "; the finished batches are safe, so make room or allow writing, and call again");
  }
  if (const int directory = open(folder_.c_str(), O_RDONLY | O_CLOEXEC); directory >= 0) {
    fsync(directory);
    close(directory);
  }
}

std::optional<Lesson> Checkpoint::load_lesson(const Monomials& monomials) {
  const std::optional<std::string> record = read_file(folder_ / "trace");
  if (!record) return std::nullopt;
  try {
    Reader reader(*record, RecordKind::trace);
    Lesson lesson{read_program(reader), {}};
    job_ = checksum_as(RecordKind::job, *record, reader.rest().size());
    lesson.exponent = reader.long_word();
    for (const Output& output : lesson.program.outputs) {
      require(reader.length(monomials.variables()) == output.count + std::size_t{1},
              "a support has the wrong size");
      MonomialList& support = lesson.supports.emplace_back(monomials.list(output.count + std::size_t{1}));
      for (std::size_t i = 0; i < support.size(); ++i) {
        for (std::size_t variable = 0; variable < monomials.variables(); ++variable) {
          const Exponent exponent = reader.word();
          require(exponent < 1U << 31, "an exponent is out of range");
          monomials.set(support[i], variable, exponent);
        }
      }
    }
    reader.finish();
    return lesson;
  } catch (const NewerVersion& newer) {
    refuse(std::string("a newer release wrote its trace: ") + newer.what());
  } catch (const Malformed&) {
    return std::nullopt;
  }
}

void Checkpoint::store_lesson(const Monomials& monomials, const Lesson& lesson) {
  job_ = checksum(job_record(lesson.program));
  Writer writer(RecordKind::trace);
  write_program(writer, lesson.program);
  writer.long_word(lesson.exponent);
  for (const MonomialList& support : lesson.supports) {
    writer.word(support.size());
    for (std::size_t i = 0; i < support.size(); ++i) {
      for (std::size_t variable = 0; variable < monomials.variables(); ++variable)
        writer.word(monomials.exponent(support[i], variable));
    }
  }
  store("trace", std::move(writer).finish());
}

void Checkpoint::load_batches(std::size_t image_size,
                              const std::function<void(std::vector<Image>)>& use) const {
  for (const fs::path& path : files_starting_with(folder_, batch_prefix)) {
    std::vector<Image> images;
    try {
      images = read_batch(read_file(path).value_or(""), job_, image_size);
    } catch (const Malformed&) {
      continue;  // Its primes are computed again.
    }
    use(std::move(images));
  }
}

void Checkpoint::discard(std::size_t image_size, std::uint32_t prime) const {
  load_batches(image_size, [&](std::vector<Image> images) {
    const auto image = std::ranges::find(images, prime, &Image::prime);
    if (image == images.end()) return;
    image->values = nullptr;
    store_batch(images);
  });
}

void Checkpoint::store_batch(const std::vector<Image>& images) const {
  store(std::string(batch_prefix) + std::to_string(images.front().prime), batch_record(job_, images));
}

}  // namespace saturation::core
