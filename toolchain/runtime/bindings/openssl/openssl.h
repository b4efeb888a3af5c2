// TLS 1.2 and 1.3, and SHA-256. A context, a cipher and a digest are numbers that only these functions make, or 0.
#pragma once

#include "../binding.h"

namespace spr::binding::openssl {

SPR_BINDING_PRESENCE;

// These three take PEM. On failure they give 0, and fill `problem` with a text that ends in a NUL.
longlong serverContext(Bytes certificates, Bytes key, Bytes problem) SPR_BOUND;
longlong clientContext(Bytes authorities, Bytes problem) SPR_BOUND;
// It trusts the system's authorities. All callers share one, since loading them takes long.
longlong systemClientContext(Bytes problem) SPR_BOUND;
// Its ciphers live on.
void releaseContext(longlong context) SPR_BOUND;

// These make a net::Cipher. The second gives 0 for a host that no certificate could name.
longlong acceptingCipher(longlong context) SPR_BOUND;
longlong connectingCipher(longlong context, Bytes host) SPR_BOUND;

constexpr int kDigestSize = 32;

longlong openDigest() SPR_BOUND;
void addToDigest(longlong digest, Bytes bytes) SPR_BOUND;
// More may be added afterwards. These two write nothing unless `into` has kDigestSize bytes.
void readDigest(longlong digest, Bytes into) SPR_BOUND;
void hmac(Bytes key, Bytes message, Bytes into) SPR_BOUND;
void closeDigest(longlong digest) SPR_BOUND;
// Its time does not depend on where they differ.
bool areEqual(Bytes one, Bytes other) SPR_BOUND;

}  // namespace spr::binding::openssl
