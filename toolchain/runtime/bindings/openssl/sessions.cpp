// One TLS connection. OpenSSL reads from one queue and writes to another, so a write never has to be repeated.
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "../../network/cipher.h"
#include "byte-queue.h"
#include "internal.h"

namespace spr::binding::openssl {
namespace {

class Session final : public net::Cipher {
 public:
  explicit Session(SSL_CTX* context) : ssl(required(SSL_new(context))) {
    BIO* const queues = required(BIO_new(queueMethods()));
    BIO_set_data(queues, this);
    BIO_set_init(queues, true);
    SSL_set_bio(ssl, queues, queues);
  }

  int handshake() override {
    if (_isEstablished) return 0;
    const int result = attempt([&] { return SSL_do_handshake(ssl); });
    return result > 0 ? 0 : result == 0 ? kFailed : result;
  }

  int decrypt(Bytes into) override {
    return attempt([&] { return SSL_read(ssl, into.data, into.size); });
  }

  int encrypt(Bytes bytes) override {
    if (!_isEstablished) return kFailed;
    return bytes.size == 0 || attempt([&] { return SSL_write(ssl, bytes.data, bytes.size); }) > 0 ? 0 : kFailed;
  }

  // After a failure OpenSSL forbids this.
  void finish() override {
    if (_problem || !SSL_is_init_finished(ssl) || (SSL_get_shutdown(ssl) & SSL_SENT_SHUTDOWN)) return;
    SSL_shutdown(ssl);
    ERR_clear_error();
  }

  // A failure, or the peer's end, is there to be read too.
  bool hasUnread() override {
    return _received.held().size > 0 || SSL_pending(ssl) > 0 || _problem || (SSL_get_shutdown(ssl) & SSL_RECEIVED_SHUTDOWN);
  }

  void feed(Bytes received) override { _received.add(received.data, received.size); }
  Bytes unsent() override { return _unsent.held(); }
  void noteSent(int count) override { _unsent.drop(count); }
  const char* problem() override { return _problem ? _problem : ""; }

  void destroy() override {
    SSL_free(ssl);
    this->~Session();
    free(this);
  }

  SSL* const ssl;

 private:
  // Gives the call's positive result, 0 at the peer's end, or a Failure.
  template <class Call>
  int attempt(Call call) {
    if (_problem) return kFailed;
    // An error that other code has left on this thread would be taken for this call's.
    if (ERR_peek_error() != 0) ERR_clear_error();
    const int result = call();
    _isEstablished = _isEstablished || SSL_is_init_finished(ssl);
    if (result > 0) return result;
    const int error = SSL_get_error(ssl, result);
    if (error == SSL_ERROR_WANT_READ) return kTimedOut;
    if (error == SSL_ERROR_ZERO_RETURN) return 0;
    const long verdict = SSL_get_verify_result(ssl);
    _problem = takeReason();
    if (verdict == X509_V_OK) return kFailed;
    _problem = X509_verify_cert_error_string(verdict);
    return kDenied;
  }

  static int readQueue(BIO* queues, char* into, int room) {
    ByteQueue& received = static_cast<Session*>(BIO_get_data(queues))->_received;
    const Bytes held = received.held();
    BIO_clear_retry_flags(queues);
    if (held.size == 0) return BIO_set_retry_read(queues), -1;
    const int count = held.size < room ? held.size : room;
    memcpy(into, held.data, count);
    received.drop(count);
    return count;
  }

  static int writeQueue(BIO* queues, const char* bytes, int count) {
    static_cast<Session*>(BIO_get_data(queues))->_unsent.add(bytes, count);
    return count;
  }

  static BIO_METHOD* queueMethods() {
    static BIO_METHOD* methods;
    static CRYPTO_ONCE once = CRYPTO_ONCE_STATIC_INIT;
    CRYPTO_THREAD_run_once(&once, [] {
      methods = required(BIO_meth_new(BIO_get_new_index() | BIO_TYPE_SOURCE_SINK, "queues"));
      BIO_meth_set_read(methods, readQueue);
      BIO_meth_set_write(methods, writeQueue);
      BIO_meth_set_ctrl(methods, [](BIO*, int command, long, void*) -> long { return command == BIO_CTRL_FLUSH; });
    });
    return methods;
  }

  ByteQueue _received;
  ByteQueue _unsent;
  // OpenSSL counts a later message, such as a new key, as a handshake too.
  bool _isEstablished = false;
  // One of OpenSSL's constant texts.
  const char* _problem = nullptr;
};

Session* newSession(longlong context) {
  return ::new (Placement{allocate(sizeof(Session), nullptr)}) Session(pointerOf<SSL_CTX>(context));
}

// An empty name would switch the check off, and one that starts with a dot would match any host below it.
bool expectHost(SSL* ssl, Bytes host) {
  if (host.size == 0 || host.data[0] == '.' || host.find(0) < host.size) return false;
  // A certificate does not have the dot that ends an absolute name.
  const TerminatedCopy name({host.data, host.size - (host.data[host.size - 1] == '.')});
  // An address is checked as such, and is not sent as the server's name.
  if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(ssl), name.text) == 1) return true;
  SSL_set_hostflags(ssl, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
  return SSL_set1_host(ssl, name.text) == 1 && SSL_set_tlsext_host_name(ssl, name.text) == 1;
}

}  // namespace

longlong acceptingCipher(longlong context) {
  if (context == 0) return 0;
  Session* const session = newSession(context);
  SSL_set_accept_state(session->ssl);
  return numberOf(static_cast<net::Cipher*>(session));
}

longlong connectingCipher(longlong context, Bytes host) {
  if (context == 0) return 0;
  Session* const session = newSession(context);
  SSL_set_connect_state(session->ssl);
  const bool isExpected = expectHost(session->ssl, host);
  ERR_clear_error();
  if (isExpected) return numberOf(static_cast<net::Cipher*>(session));
  session->destroy();
  return 0;
}

}  // namespace spr::binding::openssl
