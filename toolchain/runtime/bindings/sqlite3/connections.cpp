#include "sqlite3.h"

#include <sqlite3.h>
#include <string.h>

namespace spr::binding::sqlite3 {
namespace {

::sqlite3* connectionOf(longlong number) { return reinterpret_cast<::sqlite3*>(number); }

sqlite3_stmt* statementOf(longlong number) { return reinterpret_cast<sqlite3_stmt*>(number); }

// SQLite gives null for an empty blob, and when its memory has run out.
Bytes viewOf(const void* data, int size) {
  return data ? Bytes{static_cast<char*>(const_cast<void*>(data)), size} : Bytes{const_cast<char*>(""), 0};
}

Bytes viewOf(const char* text) { return viewOf(text, text ? int(strlen(text)) : 0); }

bool hasColumn(longlong statement, int position) { return position >= 0 && position < columnCount(statement); }

// SQLite counts parameters from 1, and refuses 0.
int parameterNumber(longlong statement, int position) {
  return position >= 0 && position < parameterCount(statement) ? position + 1 : 0;
}

// fts3_tokenizer takes the address of code from a bound blob, whatever the settings say. The two pragmas free a text
// that the connections of other threads read.
int authorize(void*, int action, const char* first, const char* second, const char*, const char*) {
  const auto is = [](const char* name, const char* refused) { return sqlite3_stricmp(name, refused) == 0; };
  if (action == SQLITE_FUNCTION && is(second, "fts3_tokenizer")) return SQLITE_DENY;
  const bool isGlobal = action == SQLITE_PRAGMA && (is(first, "temp_store_directory") || is(first, "data_store_directory"));
  return isGlobal ? SQLITE_DENY : SQLITE_OK;
}

// Neither SQL nor a prepared database file may load code, call pointers or damage the file.
int harden(::sqlite3* connection) {
  constexpr struct {
    int option, value;
  } kSettings[] = {{SQLITE_DBCONFIG_DEFENSIVE, 1},
                   {SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0},
                   {SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 0},
                   {SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER, 0},
                   {SQLITE_DBCONFIG_ENABLE_FKEY, 1}};
  for (const auto& setting : kSettings) {
    const int result = sqlite3_db_config(connection, setting.option, setting.value, static_cast<int*>(nullptr));
    if (result != SQLITE_OK) return result;
  }
  sqlite3_extended_result_codes(connection, 1);
  return sqlite3_set_authorizer(connection, authorize, nullptr);
}

}  // namespace

bool isPresent() { return true; }

int open(Bytes path, bool onlyReads, longlong& connection) {
  connection = 0;
  if (path.find(0) < path.size) return SQLITE_CANTOPEN;
  if (!sqlite3_threadsafe()) return SQLITE_MISUSE;
  const int access = onlyReads ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  ::sqlite3* opened = nullptr;
  const int result = sqlite3_open_v2(TerminatedCopy(path).text, &opened, access | SQLITE_OPEN_FULLMUTEX, nullptr);
  connection = reinterpret_cast<longlong>(opened);
  return result == SQLITE_OK ? harden(opened) : result;
}

void close(longlong connection) { sqlite3_close_v2(connectionOf(connection)); }

void setBusyTimeout(longlong connection, int milliseconds) {
  if (connection) sqlite3_busy_timeout(connectionOf(connection), milliseconds);
}

Bytes errorMessage(longlong connection, int code) {
  const bool isLast = connection && (sqlite3_errcode(connectionOf(connection)) & 0xFF) == (code & 0xFF);
  return viewOf(isLast ? sqlite3_errmsg(connectionOf(connection)) : sqlite3_errstr(code));
}

bool isInTransaction(longlong connection) { return connection && !sqlite3_get_autocommit(connectionOf(connection)); }

longlong lastInsertedId(longlong connection) {
  return connection ? sqlite3_last_insert_rowid(connectionOf(connection)) : 0;
}

int lastChanges(longlong connection) { return connection ? sqlite3_changes(connectionOf(connection)) : 0; }

int totalChanges(longlong connection) { return connection ? sqlite3_total_changes(connectionOf(connection)) : 0; }

int prepare(longlong connection, Bytes sql, longlong& statement, int& used) {
  statement = 0;
  used = sql.size;
  // Only with a closing NUL does SQLite read in place. It would otherwise copy all the rest of a script for each statement.
  if (!connection || sql.size == 0 || sql.data[sql.size - 1] != 0) return SQLITE_MISUSE;
  sqlite3_stmt* prepared = nullptr;
  const char* tail = nullptr;
  const int result = sqlite3_prepare_v2(connectionOf(connection), sql.data, sql.size, &prepared, &tail);
  statement = reinterpret_cast<longlong>(prepared);
  if (result == SQLITE_OK && tail) used = int(tail - sql.data);
  return result;
}

void finalize(longlong statement) { sqlite3_finalize(statementOf(statement)); }

int parameterCount(longlong statement) { return statement ? sqlite3_bind_parameter_count(statementOf(statement)) : 0; }

bool isReadOnly(longlong statement) { return !statement || sqlite3_stmt_readonly(statementOf(statement)); }

int bindInteger(longlong statement, int position, longlong number) {
  if (!statement) return SQLITE_MISUSE;
  return sqlite3_bind_int64(statementOf(statement), parameterNumber(statement, position), number);
}

int bindReal(longlong statement, int position, double number) {
  if (!statement) return SQLITE_MISUSE;
  return sqlite3_bind_double(statementOf(statement), parameterNumber(statement, position), number);
}

int bindBytes(longlong statement, int position, Bytes bytes, bool isText) {
  if (!statement) return SQLITE_MISUSE;
  const int number = parameterNumber(statement, position);
  // A null pointer would bind NULL.
  const char* data = bytes.size > 0 ? bytes.data : "";
  return isText ? sqlite3_bind_text(statementOf(statement), number, data, bytes.size, SQLITE_TRANSIENT)
                : sqlite3_bind_blob(statementOf(statement), number, data, bytes.size, SQLITE_TRANSIENT);
}

int step(longlong statement) { return statement ? sqlite3_step(statementOf(statement)) : SQLITE_DONE; }

void reset(longlong statement) {
  if (!statement) return;
  sqlite3_reset(statementOf(statement));
  sqlite3_clear_bindings(statementOf(statement));
}

int columnCount(longlong statement) { return sqlite3_data_count(statementOf(statement)); }

Bytes columnName(longlong statement, int position) {
  return viewOf(hasColumn(statement, position) ? sqlite3_column_name(statementOf(statement), position) : nullptr);
}

int columnType(longlong statement, int position) {
  return hasColumn(statement, position) ? sqlite3_column_type(statementOf(statement), position) : SQLITE_NULL;
}

longlong columnInteger(longlong statement, int position) {
  return hasColumn(statement, position) ? sqlite3_column_int64(statementOf(statement), position) : 0;
}

double columnReal(longlong statement, int position) {
  return hasColumn(statement, position) ? sqlite3_column_double(statementOf(statement), position) : 0;
}

Bytes columnBytes(longlong statement, int position) {
  if (!hasColumn(statement, position)) return viewOf(nullptr);
  sqlite3_stmt* const row = statementOf(statement);
  // Text is asked for as text, since the file may hold it as UTF-16. The size is only right after that conversion.
  const bool isBlob = sqlite3_column_type(row, position) == SQLITE_BLOB;
  const void* const data = isBlob ? sqlite3_column_blob(row, position) : sqlite3_column_text(row, position);
  if (!data && sqlite3_errcode(sqlite3_db_handle(row)) == SQLITE_NOMEM) trapFatally(nullptr, "out of memory");
  return viewOf(data, sqlite3_column_bytes(row, position));
}

longlong threadNumber() {
  static longlong last;
  static __thread longlong own;
  if (own == 0) own = __atomic_add_fetch(&last, 1, __ATOMIC_RELAXED);
  return own;
}

}  // namespace spr::binding::sqlite3
