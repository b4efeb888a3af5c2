// Running another program to its end. It is linked only where this namespace is named, and is safe for any argument.
#pragma once

namespace spr::programs {

struct Request {
  // The file to run, which is not searched for.
  Bytes path;
  // Each text of these two ends with a NUL. The first argument is the program's name.
  Bytes arguments;
  // Each NAME=VALUE takes the place of the caller's variable of that name.
  Bytes variables;
  bool inheritsVariables;
  // Empty for the caller's.
  Bytes folder;
  Bytes input;
  // The program gets the caller's standard streams, but for stdin if there is input.
  bool sharesStreams;
  // In milliseconds; there is none unless it is positive.
  int timeLimit;
  // In bytes, for each of the two streams.
  int outputLimit;
};

// What a program has written to one stream.
class Captured {
 public:
  Captured() = default;
  Captured(const Captured&) = delete;
  ~Captured();

  // False if it would be longer than the limit.
  bool add(Bytes piece, int limit);

  template <class String>
  void copyTo(String& text) const {
    text._length = 0;
    if (_size == 0) return;
    text._extendedBuf = newArray<char>(_size, nullptr);
    stringBuffer(text).put(nullptr, 0, {_data, _size});
    text._length = _size;
  }

 private:
  char* _data = nullptr;
  int _size = 0;
  int _room = 0;
};

struct Outcome {
  // Why the program did not start, or was ended: a Failure, which is kExhausted for too much output. Otherwise 0.
  int failure = 0;
  bool hasStarted = false;
  int status = 0;
  int signal = 0;
  Captured output, errors;
};

void run(const Request& request, Outcome& outcome);
// Whether it is a file that the caller may run.
bool isRunnable(Bytes path);

}  // namespace spr::programs
