// DWARF 4 and 5 line tables. The generated C++ has #line directives, so they lead from an address to a line of Sappeur.
#pragma once

#include "../platform/program-image.h"

namespace spr {

struct SourceLine {
  uintptr_t address;
  // Empty for the project's own folder.
  const char* folder;
  const char* file;
  int line;
};

// The table of one C++ unit.
class LineTable {
 public:
  LineTable(ByteReader unit, const platform::ProgramImage& image) : _image(image) {
    _version = int(unit.fixed(2));
    if (_version >= 5) unit.take(2);
    ByteReader header = unit.take(unit.fixed(4));
    _program = unit;
    _instructionSize = int(header.fixed(1));
    header.take(_version >= 4 ? 2 : 1);
    _lineBase = int8_t(header.fixed(1));
    _lineRange = int(header.fixed(1));
    _firstSpecialOpcode = int(header.fixed(1));
    _operandCounts = header.take(_firstSpecialOpcode - 1).at;
    _names = header;
  }

  // Fills in those lines whose addresses lie in this unit.
  void locate(SourceLine* lines, int count) {
    if (_lineRange == 0) return;
    Row row;
    Row previous;
    for (ByteReader program = _program; !program.isDone();) {
      const Step step = execute(program, row);
      if (step == Step::none) continue;
      for (int i = 0; previous.address != 0 && i < count; i++) {
        if (lines[i].address < previous.address || lines[i].address >= row.address) continue;
        lines[i].line = previous.line;
        nameFile(previous.file, lines[i]);
      }
      // A sequence at address 0 is of a function that the linker has dropped.
      if (step == Step::endOfSequence) row = Row();
      previous = row.isDropped ? Row() : row;
    }
  }

 private:
  enum class Step { none, row, endOfSequence };
  enum Opcode { extended, copy, advancePc, advanceLine, setFile, constAddPc = 8, fixedAdvancePc };
  enum ExtendedOpcode { endSequence = 1, setAddress };
  enum Form { data2 = 0x05, data4, data8, string, data1 = 0x0b, strp = 0x0e, udata, data16 = 0x1e, lineStrp };
  enum Content { path = 1, directoryIndex };

  struct Row {
    uintptr_t address = 0;
    uint64_t file = 1;
    int line = 1;
    bool isDropped = true;
  };

  struct Entry {
    const char* name = "";
    uint64_t folder = 0;
  };

  Step execute(ByteReader& program, Row& row) {
    const int opcode = int(program.fixed(1));
    if (opcode >= _firstSpecialOpcode) {
      row.address += (opcode - _firstSpecialOpcode) / _lineRange * _instructionSize;
      row.line += _lineBase + (opcode - _firstSpecialOpcode) % _lineRange;
      return Step::row;
    }
    switch (opcode) {
      case copy: return Step::row;
      case extended: return executeExtended(program.take(program.leb128()), row);
      case advancePc: row.address += program.leb128() * _instructionSize; break;
      case advanceLine: row.line += int(program.leb128(true)); break;
      case setFile: row.file = program.leb128(); break;
      case constAddPc: row.address += (255 - _firstSpecialOpcode) / _lineRange * _instructionSize; break;
      case fixedAdvancePc: row.address += program.fixed(2); break;
      default: for (int i = 0; i < _operandCounts[opcode - 1]; i++) program.leb128();
    }
    return Step::none;
  }

  static Step executeExtended(ByteReader instruction, Row& row) {
    const uint64_t opcode = instruction.fixed(1);
    if (opcode == setAddress) {
      row.address = instruction.fixed(8);
      row.isDropped = row.address == 0;
    }
    return opcode == endSequence ? Step::endOfSequence : Step::none;
  }

  void nameFile(uint64_t index, SourceLine& line) {
    ByteReader folders = _names;
    ByteReader files = _names;
    readEntries(files, ~uint64_t(0), false);
    const Entry file = readEntries(files, index, true);
    line.file = file.name;
    line.folder = file.folder == 0 ? "" : readEntries(folders, file.folder, false).name;
  }

  // Reads a whole list of folders or files, and returns one of them.
  Entry readEntries(ByteReader& list, uint64_t wanted, bool ofFiles) {
    Entry found;
    if (_version < 5) {
      uint64_t index = 1;
      for (Entry entry; *(entry.name = list.text()); index++) {
        if (ofFiles) entry.folder = list.leb128(), list.leb128(), list.leb128();
        if (index == wanted) found = entry;
      }
      return found;
    }
    const int fieldCount = int(list.fixed(1));
    const ByteReader format = list;
    for (int i = 0; i < 2 * fieldCount; i++) list.leb128();
    const uint64_t count = list.leb128();
    for (uint64_t index = 0; index < count && !list.isDone(); index++) {
      const Entry entry = readEntry(list, format, fieldCount);
      if (index == wanted) found = entry;
    }
    return found;
  }

  Entry readEntry(ByteReader& list, ByteReader format, int fieldCount) {
    Entry entry;
    for (int i = 0; i < fieldCount; i++) {
      const uint64_t content = format.leb128();
      const uint64_t form = format.leb128();
      if (form == string || form == strp || form == lineStrp) {
        const char* strings = form == strp ? ".debug_str" : ".debug_line_str";
        const char* text = form == string ? list.text() : _image.section(strings).textAt(list.fixed(4));
        if (content == path) entry.name = text;
      } else if (form == data16) list.take(16);
      else {
        const uint64_t number = form == udata ? list.leb128() : list.fixed(form == data1 ? 1 : 2 << (form - data2) % 3);
        if (content == directoryIndex) entry.folder = number;
      }
    }
    return entry;
  }

  const platform::ProgramImage& _image;
  ByteReader _program;
  ByteReader _names;
  const char* _operandCounts;
  int _version;
  int _instructionSize;
  int _lineBase;
  int _lineRange;
  int _firstSpecialOpcode;
};

}  // namespace spr
