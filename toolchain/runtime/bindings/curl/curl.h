// Single exchanges over HTTP, which follow no redirect. A session is a number that only open makes, or 0. It keeps its
// connections, and the parts of its last answer. One thread at a time may use it.
#pragma once

#include "../binding.h"

namespace spr::binding::curl {

SPR_BINDING_PRESENCE;

// The caller has made sure that the method and the headers hold nothing but what they are meant to.
struct Request {
  Bytes method;
  Bytes url;
  // Lines as CURLOPT_HTTPHEADER takes them, each ended by LF.
  Bytes headers;
  Bytes body;
  bool hasBody;
  // Empty for the system's authorities.
  Bytes authorityFile;
  // Empty for none.
  Bytes proxy;
  bool usesProxyVariables;
  // In milliseconds. Below 1 there is none.
  int timeout;
  int connectTimeout;
  int maxBodyBytes;
};

// In the order of SPRCurlPart and SPRUrlPart.
enum Part { kHead, kBody, kProblem, kPartCount };
enum UrlPart { kWhole, kWithoutCredentials, kScheme, kHost, kPort };

longlong open() SPR_BOUND;
void close(longlong session) SPR_BOUND;
// Gives the status, or a Failure.
int perform(longlong session, const Request& request) SPR_BOUND;
int lengthOf(longlong session, int part) SPR_BOUND;
// Copies what fits of a part, and releases that.
void take(longlong session, int part, Bytes into) SPR_BOUND;
// For the URL that a reference means beside a base, which may be empty. It copies what fits of a part and gives the
// whole length, or -1 for a malformed URL.
int copyUrlPart(Bytes base, Bytes reference, int part, Bytes into) SPR_BOUND;

}  // namespace spr::binding::curl
