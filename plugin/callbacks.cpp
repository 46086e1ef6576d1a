#include "callbacks.hpp"

namespace saturation::plugin {
namespace {

int checked(int result) {
  if (result < 0) throw Error(Error::Kind::interrupted, "a callback failed");
  return result;
}

}  // namespace

Connection::Connection(const Callbacks& callbacks, Options& options) : callbacks_(callbacks) {
  if (callbacks.report != nullptr)
    options.progress = [&](const std::string& line) { checked(callbacks.report(line.c_str())); };
  if (callbacks.lifting != nullptr)
    options.lifting_progress = [&](std::size_t primes, double share) {
      checked(callbacks.lifting(primes, share));
    };
  if (callbacks.start == nullptr) return;
  options.executor = this;
  interpreter_ = callbacks.release_interpreter();
}

Connection::~Connection() {
  if (interpreter_ != nullptr) callbacks_.acquire_interpreter(interpreter_);
}

void Connection::start(const std::string& job) {
  checked(callbacks_.start(job.data(), job.size()));
}

std::size_t Connection::capacity() {
  return checked(callbacks_.capacity());
}

void Connection::submit(const std::vector<std::uint32_t>& primes) {
  checked(callbacks_.submit(primes.data(), primes.size()));
}

std::optional<std::string> Connection::collect() {
  const char* batch = nullptr;
  std::size_t size = 0;
  if (checked(callbacks_.collect(&batch, &size)) == 0) return std::nullopt;
  return std::string(batch, size);
}

}  // namespace saturation::plugin
