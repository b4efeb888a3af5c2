#include "../../core/internal.h"
#include "curl.h"

#include <curl/curl.h>
#include <errno.h>

namespace spr::binding::curl {
namespace {

constexpr int kMostHeadBytes = 256 << 10;

struct Buffer {
  char* data;
  size_t size, room, limit;
  bool hasOverflowed;

  bool append(const char* bytes, size_t count) {
    if (count > limit - size) hasOverflowed = true;
    if (hasOverflowed || count == 0) return !hasOverflowed;
    if (count > room - size) {
      room = size + count > limit / 2 ? limit : 2 * (size + count);
      data = static_cast<char*>(realloc(data, room));
      if (!data) trapFatally(nullptr, "out of memory");
    }
    memcpy(data + size, bytes, count);
    size += count;
    return true;
  }

  void reset(int newLimit) {
    free(data);
    *this = {nullptr, 0, 0, size_t(newLimit < 0 ? 0 : newLimit), false};
  }
};

struct Session {
  CURL* easy;
  Buffer parts[kPartCount];
  char detail[CURL_ERROR_SIZE];
  // Whether libcurl has refused an option. A request must not go out without one of its safeguards.
  bool lacksOption;

  template <class Value>
  void set(CURLoption option, Value value) {
    if (curl_easy_setopt(easy, option, value) != CURLE_OK) lacksOption = true;
  }

  // libcurl copies a text.
  void setText(CURLoption option, Bytes text) { set(option, TerminatedCopy(text).text); }

  int fail(Failure failure, const char* reason) {
    parts[kProblem].append(reason, strlen(reason));
    return failure;
  }
};

// libcurl before 7.84 can't start on two threads at once. It is never shut down, since threads may outlive main.
void startOnce() {
  static platform::Mutex mutex;
  static bool isStarted = false;
  const platform::Holding holding(mutex);
  if (!isStarted) isStarted = curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK;
}

size_t collect(char* bytes, size_t, size_t count, void* buffer) {
  return static_cast<Buffer*>(buffer)->append(bytes, count) ? count : 0;
}

curl_slist* newHeaderList(Bytes lines) {
  curl_slist* list = nullptr;
  for (int end; (end = lines.find('\n')) < lines.size; lines = lines.from(nullptr, end + 1)) {
    list = curl_slist_append(list, TerminatedCopy({lines.data, end}).text);
    if (!list) trapFatally(nullptr, "out of memory");
  }
  return list;
}

void setRoute(Session& session, const Request& request) {
  session.setText(CURLOPT_URL, request.url);
#if LIBCURL_VERSION_NUM >= 0x075500
  session.set(CURLOPT_PROTOCOLS_STR, "http,https");
#else
  session.set(CURLOPT_PROTOCOLS, long(CURLPROTO_HTTP | CURLPROTO_HTTPS));
#endif
  session.set(CURLOPT_NOSIGNAL, 1L);
  session.set(CURLOPT_TIMEOUT_MS, long(request.timeout < 0 ? 0 : request.timeout));
  session.set(CURLOPT_CONNECTTIMEOUT_MS, long(request.connectTimeout < 1 ? __INT_MAX__ : request.connectTimeout));
  session.set(CURLOPT_SSLVERSION, long(CURL_SSLVERSION_TLSv1_2));
  if (request.authorityFile.size > 0) {
    session.setText(CURLOPT_CAINFO, request.authorityFile);
    // This fails only with a TLS library that has no such folder.
    curl_easy_setopt(session.easy, CURLOPT_CAPATH, static_cast<char*>(nullptr));
  }
  session.set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  if (!request.usesProxyVariables) {
    session.setText(CURLOPT_PROXY, request.proxy);
    session.set(CURLOPT_NOPROXY, "");
  }
}

void setMessage(Session& session, const Request& request) {
  const bool isHead = strcmp(TerminatedCopy(request.method).text, "HEAD") == 0;
  if (isHead) session.set(CURLOPT_NOBODY, 1L);
  else if (request.hasBody) {
    session.set(CURLOPT_POSTFIELDSIZE, long(request.body.size));
    session.set(CURLOPT_POSTFIELDS, request.body.size > 0 ? request.body.data : "");
  }
  session.setText(CURLOPT_CUSTOMREQUEST, request.method);
  // Every compression that libcurl can undo.
  session.set(CURLOPT_ACCEPT_ENCODING, "");
  // This refuses a declared length at once. The buffer's limit counts what arrives, after decompression.
  if (!isHead) session.set(CURLOPT_MAXFILESIZE, long(session.parts[kBody].limit));
  session.set(CURLOPT_HEADERFUNCTION, collect);
  session.set(CURLOPT_HEADERDATA, &session.parts[kHead]);
  session.set(CURLOPT_WRITEFUNCTION, collect);
  session.set(CURLOPT_WRITEDATA, &session.parts[kBody]);
}

Failure failureOfConnect(Session& session) {
  long error = 0;
  curl_easy_getinfo(session.easy, CURLINFO_OS_ERRNO, &error);
  if (error == EMFILE || error == ENFILE) return kExhausted;
  return error == ENETUNREACH || error == EHOSTUNREACH ? kNotFound : kDenied;
}

int explain(Session& session, CURLcode code) {
  if (session.parts[kHead].hasOverflowed) return session.fail(kExhausted, "its headers are too large");
  if (session.parts[kBody].hasOverflowed || code == CURLE_FILESIZE_EXCEEDED) {
    return session.fail(kExhausted, "its body is larger than maxBodyBytes");
  }
  const char* const detail = session.detail[0] ? session.detail : curl_easy_strerror(code);
  switch (code) {
    case CURLE_OPERATION_TIMEDOUT: return session.fail(kTimedOut, "timed out");
    case CURLE_COULDNT_RESOLVE_HOST: return session.fail(kNotFound, "the host was not found");
    // The detail may quote the proxy's address, with its password.
    case CURLE_COULDNT_RESOLVE_PROXY: return session.fail(kNotFound, "the proxy was not found");
    case CURLE_COULDNT_CONNECT: return session.fail(failureOfConnect(session), "no connection could be made");
    case CURLE_PEER_FAILED_VERIFICATION: return session.fail(kDenied, detail);
    case CURLE_OUT_OF_MEMORY: return session.fail(kExhausted, detail);
    default: return session.fail(kFailed, detail);
  }
}

Buffer* partOf(longlong session, int part) {
  return session != 0 && unsigned(part) < kPartCount ? &reinterpret_cast<Session*>(session)->parts[part] : nullptr;
}

}  // namespace

bool isPresent() { return true; }

longlong open() {
  startOnce();
  CURL* const easy = curl_easy_init();
  if (!easy) return 0;
  auto* const session = static_cast<Session*>(allocateZeroed(sizeof(Session), nullptr));
  session->easy = easy;
  return longlong(reinterpret_cast<Size>(session));
}

void close(longlong number) {
  auto* const session = reinterpret_cast<Session*>(number);
  if (!session) return;
  curl_easy_cleanup(session->easy);
  for (Buffer& part : session->parts) part.reset(0);
  free(session);
}

int perform(longlong number, const Request& request) {
  if (number == 0) return kFailed;
  Session& session = *reinterpret_cast<Session*>(number);
  session.parts[kHead].reset(kMostHeadBytes);
  session.parts[kBody].reset(request.maxBodyBytes);
  session.parts[kProblem].reset(CURL_ERROR_SIZE);
  session.detail[0] = 0;
  session.lacksOption = false;

  curl_slist* const headers = newHeaderList(request.headers);
  session.set(CURLOPT_ERRORBUFFER, session.detail);
  session.set(CURLOPT_HTTPHEADER, headers);
  setRoute(session, request);
  setMessage(session, request);
  const CURLcode code = session.lacksOption ? CURLE_NOT_BUILT_IN : curl_easy_perform(session.easy);
  long status = 0;
  curl_easy_getinfo(session.easy, CURLINFO_RESPONSE_CODE, &status);
  const int result = code == CURLE_OK ? int(status) : explain(session, code);
  // This keeps the connections, and drops every pointer to the request.
  curl_easy_reset(session.easy);
  curl_slist_free_all(headers);
  return result;
}

int lengthOf(longlong session, int part) {
  const Buffer* const buffer = partOf(session, part);
  return buffer ? int(buffer->size) : 0;
}

void take(longlong session, int part, Bytes into) {
  Buffer* const buffer = partOf(session, part);
  if (!buffer || buffer->size == 0) return;
  memcpy(into.data, buffer->data, buffer->size < size_t(into.size) ? buffer->size : into.size);
  buffer->reset(0);
}

}  // namespace spr::binding::curl
