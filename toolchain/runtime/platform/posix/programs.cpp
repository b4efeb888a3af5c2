// Starts a program with posix_spawn, and serves its three pipes from one poll, so that none can block another.
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>

#include "../programs.h"
#include "posix.h"

extern char** environ;

namespace spr::programs {
namespace {

using platform::failureOf;
using platform::untilNotInterrupted;

void closeEnd(int& end) {
  if (end >= 0) close(end);
  end = -1;
}

// The pipe for one of the program's standard streams.
struct Pipe {
  int ours = -1, theirs = -1;

  ~Pipe() { closeEnd(ours), closeEnd(theirs); }

  // Returns 0, or a value of errno.
  int open(bool isInput) {
    int ends[2];
#ifdef SPR_ON_DARWIN
    if (pipe(ends) != 0) return errno;
#else
    if (pipe2(ends, O_CLOEXEC) != 0) return errno;
#endif
    // If the caller has closed a standard stream, an end has its number, and another would be copied over it.
    ours = fcntl(ends[isInput], F_DUPFD_CLOEXEC, 3);
    theirs = fcntl(ends[!isInput], F_DUPFD_CLOEXEC, 3);
    const int error = ours < 0 || theirs < 0 || fcntl(ours, F_SETFL, O_NONBLOCK) != 0 ? errno : 0;
    close(ends[0]), close(ends[1]);
    return error;
  }
};

std::vector<char*> pointersTo(Bytes block) {
  std::vector<char*> pointers;
  for (const Bytes text : splitTexts(block)) pointers.push_back(text.data);
  return pointers;
}

std::vector<char*> variablesFor(const Request& request) {
  const std::vector<char*> given = pointersTo(request.variables);
  std::vector<char*> all = given;
  for (char** own = environ; request.inheritsVariables && own && *own; own++) {
    const auto hasItsName = [&](char* one) { return strncmp(one, *own, strcspn(*own, "=") + 1) == 0; };
    if (std::none_of(given.begin(), given.end(), hasItsName)) all.push_back(*own);
  }
  all.push_back(nullptr);
  return all;
}

// Returns 0, or a value of errno.
int start(const Request& request, const Pipe (&pipes)[3], pid_t& child) {
  std::vector<char*> arguments = pointersTo(request.arguments);
  if (arguments.empty() || request.path.find(0) < request.path.size || request.folder.find(0) < request.folder.size) return ENOENT;
  arguments.push_back(nullptr);
  const TerminatedCopy path(request.path), folder(request.folder);

  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  if (posix_spawn_file_actions_init(&actions) != 0 || posix_spawnattr_init(&attributes) != 0) trapFatally(nullptr, "out of memory");
  int error = 0;
  const auto note = [&](int result) { error = error ? error : result; };
  for (int stream = 0; stream < 3; stream++) {
    if (pipes[stream].theirs >= 0) note(posix_spawn_file_actions_adddup2(&actions, pipes[stream].theirs, stream));
#ifdef SPR_ON_DARWIN
    else if (fcntl(stream, F_GETFD) >= 0) note(posix_spawn_file_actions_addinherit_np(&actions, stream));
#endif
  }
  if (request.folder.size > 0) note(posix_spawn_file_actions_addchdir_np(&actions, folder.text));

  // The library's descriptors close by themselves. Where the system can, those of other code are closed too.
  short flags = POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK;
#if defined(SPR_ON_DARWIN)
  flags |= POSIX_SPAWN_CLOEXEC_DEFAULT;
#elif defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
  note(posix_spawn_file_actions_addclosefrom_np(&actions, 3));
#endif
  sigset_t signals;
  sigemptyset(&signals);
  note(posix_spawnattr_setsigmask(&attributes, &signals));
  sigfillset(&signals);
  note(posix_spawnattr_setsigdefault(&attributes, &signals));
  note(posix_spawnattr_setflags(&attributes, flags));

  if (!error) error = posix_spawn(&child, path.text, &actions, &attributes, arguments.data(), variablesFor(request).data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  return error;
}

// While SIGCHLD is ignored, as a caller's own parent may have left it, the system throws each status away.
void keepStatuses() {
  struct sigaction action;
  if (sigaction(SIGCHLD, nullptr, &action) == 0 && action.sa_handler == SIG_IGN) signal(SIGCHLD, SIG_DFL);
}

// Whether the child has ended.
bool reap(pid_t child, int options, Outcome& outcome) {
  int status = 0;
  const pid_t found = untilNotInterrupted([&] { return waitpid(child, &status, options); });
  if (found < 0 && !outcome.failure) outcome.failure = kFailed;
  outcome.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  outcome.status = outcome.signal ? 128 + outcome.signal : WEXITSTATUS(status);
  return found != 0;
}

void feed(int& end, Bytes& rest) {
  const ssize_t count = write(end, rest.data, std::min(rest.size, kPieceSize));
  if (count > 0) rest = rest.from(nullptr, int(count));
  if (rest.size == 0) closeEnd(end);
}

bool drain(int& end, Captured& captured, int limit) {
  char piece[kPieceSize];
  const ssize_t count = read(end, piece, sizeof piece);
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) closeEnd(end);
  return count <= 0 || captured.add({piece, int(count)}, limit);
}

// Returns 0 once the child has ended, or else why it must be ended.
int serve(const Request& request, Pipe (&pipes)[3], pid_t child, Outcome& outcome) {
  constexpr int kLongestPause = 20;
  const Deadline deadline(request.timeLimit);
  Bytes input = request.input;
  if (input.size == 0) closeEnd(pipes[0].ours);
  for (int pause = 1;;) {
    int patience = deadline.left();
    // No portable call waits for a child together with a pipe or a clock, so it is asked from time to time.
    if (pipes[1].ours < 0 && pipes[2].ours < 0) {
      if (reap(child, pipes[0].ours < 0 && patience < 0 ? 0 : WNOHANG, outcome)) return 0;
      patience = patience < 0 ? pause : std::min(patience, pause);
      pause = std::min(2 * pause, kLongestPause);
    }
    if (patience == 0) return kTimedOut;
    pollfd wanted[] = {{pipes[0].ours, POLLOUT, 0}, {pipes[1].ours, POLLIN, 0}, {pipes[2].ours, POLLIN, 0}};
    if (poll(wanted, 3, patience) < 0 && errno != EINTR) return kFailed;
    if (wanted[0].revents) feed(pipes[0].ours, input);
    if (wanted[1].revents && !drain(pipes[1].ours, outcome.output, request.outputLimit)) return kExhausted;
    if (wanted[2].revents && !drain(pipes[2].ours, outcome.errors, request.outputLimit)) return kExhausted;
  }
}

}  // namespace

void run(const Request& request, Outcome& outcome) {
  Pipe pipes[3];
  int error = !request.sharesStreams || request.input.size > 0 ? pipes[0].open(true) : 0;
  for (int stream = 1; stream < 3 && !error && !request.sharesStreams; stream++) error = pipes[stream].open(false);
  keepStatuses();
  pid_t child = -1;
  if (!error) error = start(request, pipes, child);
  if (error) {
    outcome.failure = error == E2BIG || error == EAGAIN ? kExhausted : failureOf(error);
    return;
  }
  outcome.hasStarted = true;
  // Their end of stdin stays open here, so that writing to a program that has stopped reading raises no SIGPIPE.
  closeEnd(pipes[1].theirs), closeEnd(pipes[2].theirs);
  if (const int failure = serve(request, pipes, child, outcome)) {
    outcome.failure = failure;
    kill(child, SIGKILL);
    reap(child, 0, outcome);
  }
}

bool isRunnable(Bytes path) {
  struct stat found;
  return platform::withPath(path, [&](char* name) { return stat(name, &found) == 0 && S_ISREG(found.st_mode) ? access(name, X_OK) : -1; }) == 0;
}

}  // namespace spr::programs
