// In a build for `sappeur run --leaks`, each new object and array passes through here.
#pragma once

#include "../sappeur.h"

namespace spr {

void trackBlock(const void* block, Size size, const unsigned* count, const char* type, const char* site) noexcept;

template <class T>
SPRSmartPtr<T> track(SPRSmartPtr<T> made, const char* type, const char* site) {
  trackBlock(made._theObject, sizeof(T), &made._theObject->_rc, type, site);
  return made;
}

template <class T>
SPRSmartPtr<SPRArray<T>> track(SPRSmartPtr<SPRArray<T>> made, const char* type, const char* site) {
  trackBlock(made._theObject, arrayBytes<T>(made._theObject->_sz), &made._theObject->_rc, type, site);
  return made;
}

}  // namespace spr
