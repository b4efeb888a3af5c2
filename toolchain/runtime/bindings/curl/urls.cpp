// URLs are read by libcurl's own parser, so the host that the caller sees is the one that gets the request.
#include "../../core/internal.h"
#include "curl.h"

#include <curl/curl.h>

namespace spr::binding::curl {
namespace {

bool applyReference(CURLU* url, Bytes text) {
  constexpr unsigned kLeniently = CURLU_NON_SUPPORT_SCHEME | CURLU_ALLOW_SPACE | CURLU_URLENCODE;
  if (text.find(0) != text.size) return false;
  return curl_url_set(url, CURLUPART_URL, TerminatedCopy(text).text, kLeniently) == CURLUE_OK;
}

char* newPart(CURLU* url, int part) {
  if (part == kWithoutCredentials) {
    curl_url_set(url, CURLUPART_USER, nullptr, 0);
    curl_url_set(url, CURLUPART_PASSWORD, nullptr, 0);
  }
  const CURLUPart which = part == kScheme ? CURLUPART_SCHEME
                          : part == kHost ? CURLUPART_HOST
                          : part == kPort ? CURLUPART_PORT
                                          : CURLUPART_URL;
  char* text = nullptr;
  curl_url_get(url, which, &text, part == kPort ? CURLU_DEFAULT_PORT : 0);
  return text;
}

}  // namespace

int copyUrlPart(Bytes base, Bytes reference, int part, Bytes into) {
  CURLU* const url = curl_url();
  if (!url) trapFatally(nullptr, "out of memory");
  const bool isValid =
      (base.size == 0 || applyReference(url, base)) && reference.size > 0 && applyReference(url, reference);
  char* const text = isValid ? newPart(url, part) : nullptr;
  const int length = copyText(text, into);
  curl_free(text);
  curl_url_cleanup(url);
  return length;
}

}  // namespace spr::binding::curl
