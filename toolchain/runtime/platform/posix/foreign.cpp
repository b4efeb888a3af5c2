#include <pthread.h>

pthread_key_t __spr_tls;

namespace spr {

void createThreadStorageKey() { pthread_key_create(&__spr_tls, nullptr); }

void* threadStorage() { return pthread_getspecific(__spr_tls); }

void setThreadStorage(void* list) { pthread_setspecific(__spr_tls, list); }

}  // namespace spr
