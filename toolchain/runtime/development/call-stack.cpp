// The Sappeur call stack of a trap. It is read from the debug information, so a program pays nothing for it until it
// traps.
#include "line-table.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "../core/internal.h"

namespace spr {
namespace {

constexpr int kMostFrames = 256;
constexpr int kMostShownFrames = 40;

struct Frames {
  SourceLine lines[kMostFrames];
  int count;
};

bool isSappeur(const SourceLine& line) {
  const char* extension = strrchr(line.file, '.');
  const char* const known[] = {".ai", ".ad", ".njk", ".m4"};
  for (const char* one : known) {
    if (extension && strcasecmp(extension, one) == 0) return true;
  }
  return false;
}

// Adds a word of a closure's class name, in which _0 stands for _. Returns what follows the _ that ends the word.
const char* addEscapedWord(Report& report, const char* word) {
  for (; *word && (*word != '_' || word[1] == '0'); word += *word == '_' ? 2 : 1) report.add("%c", *word);
  return *word ? word + 1 : word;
}

// The class of a closure is named after the method around it: SPRClosure_Main_run_1, or in a destructor …_1end.
void addClosureName(Report& report, const char* words, const char* end) {
  report.add(" in a closure in ");
  const char* method = addEscapedWord(report, words);
  report.add("::%s", strncmp(end - 3, "end", 3) == 0 ? "~" : "");
  addEscapedWord(report, method);
}

// A variant's constructor takes a tag, spr::Alternative<spr_Shape_1_Circle>. Returns false for any other constructor.
bool addAlternativeName(Report& report, const char* parameters, int ownerLength) {
  constexpr char kTag[] = "3spr11AlternativeI";
  const char* tag = strstr(parameters, kTag);
  if (!tag) return false;
  char* start;
  const long length = strtol(tag + strlen(kTag), &start, 10);
  const char* index = start + strlen("spr_") + ownerLength + 1;
  const char* name = index + strspn(index, "0123456789") + 1;
  report.add("%.*s", int(start + length - name), name);
  return true;
}

// Turns _ZN4Main3runEi into Main::run. C1 and C2 stand for a constructor, and D0 to D2 for a destructor.
void addMethodName(Report& report, const char* mangled) {
  if (strncmp(mangled, "_ZN", 3) != 0) return;
  char* owner;
  const int ownerLength = int(strtol(mangled + 3, &owner, 10));
  constexpr char kClosure[] = "SPRClosure_";
  if (strncmp(owner, kClosure, strlen(kClosure)) == 0) {
    return addClosureName(report, owner + strlen(kClosure), owner + ownerLength);
  }
  char* name;
  const int nameLength = int(strtol(owner + ownerLength, &name, 10));
  report.add(" in %.*s::%s", ownerLength, owner, nameLength == 0 && *name == 'D' ? "~" : "");
  if (nameLength == 0 && addAlternativeName(report, name, ownerLength)) return;
  report.add("%.*s", nameLength ? nameLength : ownerLength, nameLength ? name : owner);
}

// The program may have been built on another system than the one that runs it.
bool isAbsolute(const char* path) { return *path == '/' || *path == '\\' || (*path && path[1] == ':'); }

const char* lastNameIn(const char* path) {
  while (const char* separator = strpbrk(path, "/\\")) path = separator + 1;
  return path;
}

void addFrameLine(Report& report, const SourceLine& line, const platform::ProgramImage& image) {
  // The library's files have absolute paths, and go by their names alone.
  const bool hasFolder = *line.folder && !isAbsolute(line.folder);
  const char* file = isAbsolute(line.file) ? lastNameIn(line.file) : line.file;
  char site[1024];
  snprintf(site, sizeof site, "%s%s%s:%d", hasFolder ? line.folder : "", hasFolder ? "/" : "", file, line.line);
  report.add("  at ");
  addSite(report, site);
  addMethodName(report, image.functionAt(line.address));
}

void addCallStack(Report& report) {
  static Frames frames;
  uintptr_t addresses[kMostFrames];
  frames.count = platform::captureStack(addresses, kMostFrames);
  const platform::ProgramImage image;
  for (int i = 0; i < frames.count; i++) frames.lines[i] = {image.addressInFile(addresses[i]), "", "", 0};
  for (ByteReader tables = image.section(".debug_line"); !tables.isDone();) {
    LineTable(tables.take(tables.fixed(4)), image).locate(frames.lines, frames.count);
  }

  int shown = 0;
  int at = 0;
  while (at < frames.count && shown < kMostShownFrames) {
    const SourceLine& line = frames.lines[at];
    const int first = at;
    while (at < frames.count && frames.lines[at].address == line.address) at++;
    // clang gives the line 0 to code of its own, such as that between an interface and its class.
    if (!isSappeur(line) || line.line == 0) continue;
    addFrameLine(report, line, image);
    if (at - first > 1) report.add(" (%d times%s)", at - first, at == kMostFrames ? " or more" : "");
    report.add("\n");
    shown++;
  }
  if (at < frames.count || frames.count == kMostFrames) report.add("  ...\n");
}

[[gnu::constructor]] void hookIntoTraps() { hooks.addCallStack = addCallStack; }

}  // namespace
}  // namespace spr
