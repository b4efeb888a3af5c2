// Folders, sockets, signals and clocks for the bundled library. As in system.h, each function is safe for any argument.
// A handle is a descriptor, or on Windows the value of a HANDLE or SOCKET. Everywhere, 0 to 2 are the standard streams.
#pragma once

namespace spr {

// A negative result is one of these. The constants IO_… of the library have the same values.
enum Failure { kIsFolder = -7, kInUse, kExhausted, kDenied, kNotFound, kTimedOut, kFailed };

// ---- Files and folders ----

struct FileStatus {
  longlong size;
  longlong modifiedNanoseconds;
  longlong touchedNanoseconds;
  longlong inode;
  bool isFile;
  bool isFolder;
};

// As the library's FileMode.
enum OpenMode { kToRead, kToReplace, kToAppend, kToUpdate };

int openPath(Bytes path, int mode);
// For reading. Neither ".." nor a symbolic link leads out of the folder.
int openBeneath(int folder, Bytes path);
int statusOfHandle(int handle, FileStatus& status);
int statusOfPath(Bytes path, bool followsLink, FileStatus& status);
// Copies those of a folder's names that fit, each with a NUL, and returns the room that all would take.
int readFolder(int handle, Bytes into);
int makeFolder(Bytes path);
int removePath(Bytes path);
int renamePath(Bytes from, Bytes to);
// Stores what fits of a symbolic link's target, and returns how much that was.
int readLink(Bytes path, Bytes into);
// These go on from the handle's own position.
int readNext(int handle, Bytes into);
int writeNext(int handle, Bytes bytes);
longlong raiseOpenFileLimit();
void flushOutput();

// ---- Clocks and chance ----

longlong monotonicNanoseconds();
int localOffsetSeconds(longlong secondsSinceEpoch);
longlong secureRandomBits();
int processorCount();
bool isWindows();

// ---- Sockets, polling and signals (network/, linked only where this namespace is named) ----

namespace net {

// Every socket is non-blocking. A negative time-out is none.
int connectTo(Bytes host, int port, int timeout);
int listenOn(Bytes address, int port);
int acceptFrom(int listener);
int receive(int socket, Bytes into);
int send(int socket, Bytes bytes, bool moreFollows);
longlong sendFile(int socket, int file, longlong position, longlong count);
// 0 once the handle is ready.
int await(int handle, bool forWriting, int timeout);
// How many of the bytes sent the peer has not acknowledged yet; 0 on failure.
int undeliveredBytes(int socket);
void endSending(int socket);
int localPort(int socket);
int peerAddress(int socket, Bytes into);

// The same through a cipher (network/cipher.h), or without one if that is 0. What is sent may wait in the cipher.
int receive(int socket, longlong cipher, Bytes into);
int send(int socket, longlong cipher, Bytes bytes, bool moreFollows);
longlong sendFile(int socket, longlong cipher, int file, longlong position, longlong count);
// These two give 0 when they are done.
int shakeHands(int socket, longlong cipher);
int flushCipher(int socket, longlong cipher);
bool hasUnread(longlong cipher);
int unsentBytes(longlong cipher);
void finishCipher(longlong cipher);
// Copies what fits, and returns the whole length.
int copyProblem(longlong cipher, Bytes into);
void destroyCipher(longlong cipher);

int openPoller();
int watch(int poller, int handle, int id, bool forReading, bool forWriting);
// Stores the ids of the ready handles. A caught signal ends the wait too.
int awaitReady(int poller, int timeout, int* ids, int room);
// The signals are numbered as in the enum Signal.
void catchSignal(int which);
int signalCount(int which);

}  // namespace net
}  // namespace spr
