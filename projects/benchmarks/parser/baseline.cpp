// Literals are string views, so that their lengths are known when the program is compiled.
#include <string>
#include <string_view>
#include <unordered_map>

#include "../common/workload.h"

using namespace std::literals;
using std::string;
using std::string_view;

struct Generator {
  Workload random;
  string source;

  void addStatement(int depth) {
    const int choice = depth == 0 ? 2 + random.below(4) : random.below(6);
    if (choice < 2) source += choice == 0 ? "while (" : "if (";
    else if (choice < 4) source += choice == 2 ? "return " : "print ";
    else {
      if (choice == 4) source += "let ";
      addName();
      source += " = ";
    }
    addExpression(2);
    if (choice >= 2) return void(source += ";\n");
    source += random.below(2) == 0 ? " <= " : " == ";
    addExpression(1);
    source += ") {\n";
    for (int left = random.below(4); left >= 0; left--) addStatement(depth - 1);
    source += "}\n";
  }

  void addExpression(int depth) {
    const int choice = random.below(depth == 0 ? 4 : 8);
    if (choice == 0) source += std::to_string(random.below(1000));
    else if (choice == 1) source += random.below(2) == 0 ? "true" : "false";
    else if (choice < 4) addName();
    else {
      if (choice == 4) source += '(';
      addExpression(depth - 1);
      source += choice < 6 ? " + " : " - ";
      addExpression(depth - 1);
      if (choice == 4) source += ')';
    }
  }

  void addName() {
    source += random.below(4) == 0 ? "global_" : "v";
    for (int left = random.below(8); left > 0; left--) source += char('a' + random.below(26));
  }
};

static bool isInWord(char c) { return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_'; }

// The old way builds each token in place, and counts in a field. The new one returns tokens, and counts in a map.
template <bool kIsOld>
struct Parser {
  string code;
  std::unordered_map<string, int> counts;
  int loops = 0;
  string source;
  size_t position = 0;
  string token;

  void parse(const string& text) {
    source = text;
    position = 0;
    code.clear();
    advance();
    while (!token.empty()) statement();
  }

  string scan() {
    while (position < source.size() && (source[position] == ' ' || source[position] == '\n')) position++;
    const size_t start = position;
    while (position < source.size() && isInWord(source[position])) position++;
    if (position == start && position < source.size()) {
      position++;
      if (position < source.size() && source[position] == '=') position++;
    }
    return source.substr(start, position - start);
  }

  void advance() {
    if (!kIsOld) return void(token = scan());
    token.clear();
    while (source[position] == ' ' || source[position] == '\n') position++;
    while (isInWord(source[position])) token += source[position++];
    if (!token.empty() || position == source.size()) return;
    const size_t start = position++;
    if (source[position] == '=') position++;
    token.append(source, start, position - start);
  }

  string take() {
    string taken = token;
    advance();
    return taken;
  }

  bool accept(string_view wanted) {
    if (token != wanted) return false;
    advance();
    return true;
  }

  void emit(string_view operation, const string& argument) {
    code += operation;
    code += argument;
    code += '\n';
  }

  void statement() {
    string first = take();
    if (first == "while"sv || first == "if"sv) {
      if (first == "while"sv) (kIsOld ? loops : counts["loops"]) += 1;
      accept("(");
      comparison();
      accept(")");
      accept("{");
      code += "jump unless\n"sv;
      while (!accept("}")) statement();
      code += "end\n"sv;
    } else if (first == "return"sv || first == "print"sv) {
      if (!kIsOld) counts["calls"] += 1;
      sum();
      emit("", first);
    } else {
      if (first == "let"sv) first = take();
      accept("=");
      sum();
      emit("store ", first);
    }
    accept(";");
  }

  void comparison() {
    sum();
    if (token == "<"sv || token == ">"sv || token == ">="sv || token == "<="sv || token == "!="sv || token == "=="sv) {
      const string relation = take();
      sum();
      emit("compare ", relation);
    }
  }

  void sum() {
    operand();
    while (token == "+"sv || token == "-"sv) {
      const bool isPlus = token == "+"sv;
      advance();
      operand();
      code += isPlus ? "add\n"sv : "subtract\n"sv;
    }
  }

  void operand() {
    if (accept("(")) {
      sum();
      accept(")");
      return;
    }
    if (token == "true"sv || token == "false"sv || token == "null"sv || token[0] <= '9') emit("push ", token);
    else if (string_view(token).substr(0, 7) == "global_") emit("load global ", token);
    else emit("load ", token);
    advance();
  }
};

template <bool kIsOld>
static void run(const string& source, int rounds) {
  Parser<kIsOld> parser;
  long long written = 0;
  for (int round = 0; round < rounds; round++) {
    parser.parse(source);
    written += parser.code.size();
  }
  printf("%lld bytes, %d loops\n", written, kIsOld ? parser.loops : parser.counts["loops"]);
}

int main(int count, char** arguments) {
  Generator generator;
  while (generator.source.size() < 100000) generator.addStatement(3);
  (count > 2 ? run<true> : run<false>)(generator.source, atoi(arguments[1]));
}
