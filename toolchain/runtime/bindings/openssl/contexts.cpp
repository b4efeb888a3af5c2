// The settings, keys and authorities that connections share.
#include <openssl/pem.h>
#include <openssl/ssl.h>

#include "internal.h"

namespace spr::binding::openssl {
namespace {

SSL_CTX* newContext(const SSL_METHOD* method) {
  ERR_clear_error();
  SSL_CTX* const context = required(SSL_CTX_new(method));
  // The system's settings may ask for more.
  if (SSL_CTX_get_min_proto_version(context) < TLS1_2_VERSION) SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_COMPRESSION);
  // An idle connection then holds no buffer.
  SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS);
  // A client resumes by its ticket, so the server's memory does not grow.
  SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
  return context;
}

// `cause` is null if all is well.
longlong unlessFailed(SSL_CTX* context, const char* cause, Bytes problem) {
  ERR_clear_error();
  if (!cause) return numberOf(context);
  snprintf(problem.data, problem.size, "%s", cause);
  SSL_CTX_free(context);
  return 0;
}

// Without it, OpenSSL would ask on the terminal.
int givesNoPassword(char*, int, int, void*) { return -1; }

// `take` gets each certificate and its position, and returns whether it could use it.
template <class Take>
const char* readCertificates(Bytes text, Take take) {
  BIO* const input = required(BIO_new_mem_buf(text.data, text.size));
  int count = 0;
  bool isTaken = true;
  while (X509* certificate = isTaken ? PEM_read_bio_X509_AUX(input, nullptr, givesNoPassword, nullptr) : nullptr) {
    isTaken = take(certificate, count++);
    X509_free(certificate);
  }
  BIO_free(input);
  if (!isTaken) return takeReason();
  const bool isAtEnd = ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE;
  ERR_clear_error();
  return !isAtEnd ? "a certificate is damaged" : count == 0 ? "there is no certificate in the PEM format" : nullptr;
}

const char* readKey(Bytes text, SSL_CTX* context) {
  BIO* const input = required(BIO_new_mem_buf(text.data, text.size));
  EVP_PKEY* const key = PEM_read_bio_PrivateKey(input, nullptr, givesNoPassword, nullptr);
  BIO_free(input);
  if (!key) return "there is no key in the PEM format and without a password";
  const bool fits = SSL_CTX_use_PrivateKey(context, key) == 1 && SSL_CTX_check_private_key(context) == 1;
  EVP_PKEY_free(key);
  return fits ? nullptr : "the key does not belong to the certificate";
}

SSL_CTX* newClientContext() {
  SSL_CTX* const context = newContext(TLS_client_method());
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  return context;
}

}  // namespace

longlong serverContext(Bytes certificates, Bytes key, Bytes problem) {
  SSL_CTX* const context = newContext(TLS_server_method());
  // For TLS 1.2: only those with forward secrecy and authenticated encryption, as all of TLS 1.3 are.
  required(SSL_CTX_set_cipher_list(context, "ECDHE+AESGCM:ECDHE+CHACHA20"));
  const char* const cause = readCertificates(certificates, [&](X509* certificate, int position) {
    return (position == 0 ? SSL_CTX_use_certificate(context, certificate) : SSL_CTX_add1_chain_cert(context, certificate)) == 1;
  });
  return unlessFailed(context, cause ? cause : readKey(key, context), problem);
}

longlong clientContext(Bytes authorities, Bytes problem) {
  SSL_CTX* const context = newClientContext();
  const char* const cause = readCertificates(authorities, [&](X509* certificate, int) {
    return X509_STORE_add_cert(SSL_CTX_get_cert_store(context), certificate) == 1;
  });
  return unlessFailed(context, cause, problem);
}

longlong systemClientContext(Bytes problem) {
  static SSL_CTX* shared;
  SSL_CTX* known = __atomic_load_n(&shared, __ATOMIC_ACQUIRE);
  if (!known) {
    SSL_CTX* const context = newClientContext();
    if (SSL_CTX_set_default_verify_paths(context) != 1) return unlessFailed(context, takeReason(), problem);
    if (__atomic_compare_exchange_n(&shared, &known, context, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)) known = context;
    else SSL_CTX_free(context);
  }
  SSL_CTX_up_ref(known);
  return numberOf(known);
}

void releaseContext(longlong context) { SSL_CTX_free(pointerOf<SSL_CTX>(context)); }

}  // namespace spr::binding::openssl
