#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>

#include "internal.h"

namespace spr::binding::openssl {

bool isPresent() { return true; }

longlong openDigest() {
  EVP_MD_CTX* const digest = required(EVP_MD_CTX_new());
  required(EVP_DigestInit_ex(digest, EVP_sha256(), nullptr));
  return numberOf(digest);
}

void addToDigest(longlong digest, Bytes bytes) {
  if (digest != 0) required(EVP_DigestUpdate(pointerOf<EVP_MD_CTX>(digest), bytes.data, bytes.size));
}

// Finishing uses a state up, so a copy is finished.
void readDigest(longlong digest, Bytes into) {
  if (digest == 0 || into.size != kDigestSize) return;
  EVP_MD_CTX* const copy = required(EVP_MD_CTX_new());
  required(EVP_MD_CTX_copy_ex(copy, pointerOf<EVP_MD_CTX>(digest)));
  required(EVP_DigestFinal_ex(copy, reinterpret_cast<byte*>(into.data), nullptr));
  EVP_MD_CTX_free(copy);
}

void closeDigest(longlong digest) { EVP_MD_CTX_free(pointerOf<EVP_MD_CTX>(digest)); }

void hmac(Bytes key, Bytes message, Bytes into) {
  if (into.size != kDigestSize) return;
  const auto* const text = reinterpret_cast<const byte*>(message.data);
  required(HMAC(EVP_sha256(), key.data, key.size, text, message.size, reinterpret_cast<byte*>(into.data), nullptr));
}

bool areEqual(Bytes one, Bytes other) { return one.size == other.size && CRYPTO_memcmp(one.data, other.data, one.size) == 0; }

}  // namespace spr::binding::openssl
