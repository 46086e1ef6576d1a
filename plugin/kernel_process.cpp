#include "kernel_process.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <fstream>
#include "call/limits.hpp"
#include "singular.hpp"
#include "writing.hpp"

// Not every Singular installs a header that declares these.
void ssiWriteIdeal(const ssiInfo* link, int type, ideal generators);  // NOLINT(readability-identifier-naming)
ideal ssiReadIdeal(ssiInfo* link);                                    // NOLINT(readability-identifier-naming)

namespace saturation::plugin {

namespace {

using State = KernelProcess::State;

/// Apart from those of a library that gives up.
constexpr int exit_status(State state) {
  return 80 + static_cast<int>(state);
}

/// Only the copy ends so. Singular's own way out would close the session's links.
[[noreturn]] void leave(State state) {
  _exit(exit_status(state));
}

/// The copy is silent, dies with the session, and takes little from the engine.
void step_back(pid_t session) {
  constexpr int niceness = 5;  // A quarter of a processor that the engine wants too.
  constexpr int share_of_memory = 4;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_DUMPABLE, 0);
  if (getppid() != session) leave(State::failed);
  for (int signal = 1; signal < NSIG; ++signal) std::signal(signal, SIG_DFL);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  feProt = 0;
  si_opt_2 |= without_guesses;
  om_Opts.OutOfMemoryFunc = [] { leave(State::failed); };
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  rlimit addresses{};
  getrlimit(RLIMIT_AS, &addresses);
  addresses.rlim_cur = std::min<rlim_t>(
      addresses.rlim_cur, pages * getpagesize() + core::Limits().spare_memory() / share_of_memory);
  setrlimit(RLIMIT_AS, &addresses);
}

/// Links have no format for the numbers of a table field. Those are logarithms in place of pointers, and both
/// processes lay a term out alike.
void write_over_table(const ssiInfo& link, ideal written) {
  std::fprintf(link.f_write, "%d ", written->ncols);
  for (poly term : generators(written)) {
    std::fprintf(link.f_write, "%d ", static_cast<int>(pLength(term)));
    for (; term != nullptr; pIter(term)) {
      std::fprintf(link.f_write, "%ld ", reinterpret_cast<long>(pGetCoeff(term)));
      for (int i = 0; i < link.r->ExpL_Size; ++i)
        std::fprintf(link.f_write, "%ld ", static_cast<long>(term->exp[i]));
    }
  }
}

ideal read_over_table(const ssiInfo& link) {
  ideal read = idInit(s_readint(link.f_read), 1);
  for (poly& element : generators(read)) {
    poly* end = &element;
    for (int left = s_readint(link.f_read); left > 0; --left, end = &pNext(*end)) {
      *end = p_Init(link.r);
      pSetCoeff0(*end, reinterpret_cast<number>(s_readlong(link.f_read)));
      for (int i = 0; i < link.r->ExpL_Size; ++i) (*end)->exp[i] = s_readlong(link.f_read);
    }
  }
  return read;
}

/// The exponent or -1, the type, rank, flags and weights, and the generators.
State send(leftv result, int file) {
  long exponent = -1;
  if (result->Typ() == LIST_CMD) {
    auto* const pair = static_cast<lists>(result->Data());
    exponent = reinterpret_cast<long>(pair->m[1].Data());
    result = &pair->m[0];
  }
  auto* const generators = static_cast<ideal>(result->Data());
  auto* const weights = static_cast<intvec*>(atGet(result, "isHomog", INTVEC_CMD));
  ssiInfo link{};
  link.r = currRing;
  link.f_write = fdopen(file, "w");
  std::fprintf(link.f_write, "%ld %d %ld %u %d ", exponent, result->Typ(), generators->rank, result->flag,
               weights == nullptr ? 0 : weights->length());
  for (int i = 0; weights != nullptr && i < weights->length(); ++i)
    std::fprintf(link.f_write, "%d ", (*weights)[i]);
  rField_is_GF(currRing) ? write_over_table(link, generators)
                         : ssiWriteIdeal(&link, result->Typ(), generators);
  return errorreported != 0 || std::ferror(link.f_write) != 0 || std::fclose(link.f_write) != 0
             ? State::ended_mutely
             : State::answered;
}

}  // namespace

KernelProcess::KernelProcess(const std::function<bool(leftv)>& job)
    : file_(memfd_create("saturation", MFD_CLOEXEC)) {
  // Singular's handler would collect the child.
  sigset_t mask;
  sigemptyset(&mask);
  sigaddset(&mask, SIGCHLD);
  pthread_sigmask(SIG_BLOCK, &mask, &hosts_mask_);
  const pid_t session = getpid();
  if (file_ > STDERR_FILENO) child_ = fork();
  if (child_ > 0) state_ = State::running;
  if (child_ != 0) return;
  try {
    step_back(session);
    Value result;
    leave(job(&result) || errorreported != 0 ? State::failed : send(&result, file_));
  } catch (...) {
    leave(State::failed);
  }
}

KernelProcess::~KernelProcess() {
  if (state() == State::running) {
    kill(child_, SIGKILL);
    TEMP_FAILURE_RETRY(waitpid(child_, nullptr, 0));
  }
  close(file_);
  pthread_sigmask(SIG_SETMASK, &hosts_mask_, nullptr);
}

State KernelProcess::state() {
  int status = 0;
  const pid_t ended = state_ == State::running ? waitpid(child_, &status, WNOHANG) : 0;
  if (ended == 0) return state_;
  state_ = State::failed;
  for (const State state : {State::answered, State::ended_mutely}) {
    if (ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == exit_status(state)) state_ = state;
  }
  return state_;
}

void KernelProcess::fetch(leftv result) const {
  lseek(file_, 0, SEEK_SET);
  ssiInfo link{};
  link.r = currRing;
  link.f_read = s_open(dup(file_));
  if (const long exponent = s_readlong(link.f_read); exponent >= 0)
    result = pair_with_exponent(result, exponent);
  result->rtyp = s_readint(link.f_read);
  const long rank = s_readlong(link.f_read);
  result->flag = s_readint(link.f_read);
  if (const int count = s_readint(link.f_read); count > 0) {
    auto* const weights = new intvec(count);
    for (int i = 0; i < count; ++i) (*weights)[i] = s_readint(link.f_read);
    atSet(result, omStrDup("isHomog"), weights, INTVEC_CMD);
  }
  ideal generators = rField_is_GF(currRing) ? read_over_table(link) : ssiReadIdeal(&link);
  generators->rank = rank;
  result->data = generators;
  s_close(link.f_read);
}

}  // namespace saturation::plugin
