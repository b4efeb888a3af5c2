/** Checks the runtime's conversions between numbers and text against printf and strtod. */
import { runCase, type Setup } from "../support/run-case.ts";

/** Each check prints its difference. */
const CHECKS = `
struct Conversions {
  unsigned long long state;
  char own[1600], wanted[1600];

  unsigned long long draw() {
    state += 0x9E3779B97F4A7C15;
    const auto mixed = (state ^ state >> 30) * 0xBF58476D1CE4E5B9;
    return (mixed ^ mixed >> 27) * 0x94D049BB133111EB ^ mixed >> 31;
  }

  int below(int limit) { return int((draw() >> 20) % limit); }

  // Any bits; subnormal; a tie in some decimal place; a few digits and their neighbours; an everyday size.
  double drawNumber() {
    const int kind = below(6);
    const unsigned long long bits = kind == 0 ? draw() % 0x7FF0000000000000 : draw() >> (12 + below(52));
    double number;
    memcpy(&number, &bits, 8);
    if (kind == 2) number = ldexp(double(bits), -below(20));
    if (kind == 3 || kind == 4) {
      snprintf(wanted, sizeof wanted, "%de%d", kind == 3 ? below(1000) * 5 : 1, below(2) ? below(40) - 20 : below(630) - 326);
      number = strtod(wanted, nullptr);
      if (below(2)) number = nextafter(number, below(2) ? 0 : 1e308);
    }
    if (kind == 5) number = ldexp(double(draw() >> 11), below(100) - 85);
    return below(2) ? number : -number;
  }

  void write(double number, char style, int precision) {
    const char format[] = {'%', '.', '*', style, 0};
    snprintf(wanted, sizeof wanted, format, precision, number);
    own[spr::decimal::formatFloat({own, 400}, number, style, precision)] = 0;
    if (strcmp(own, wanted) != 0) printf("%s is written as %s; ", wanted, own);
  }

  void write(long long number) {
    snprintf(wanted, sizeof wanted, "%lld", number);
    const int room = below(30);
    memset(own, '#', 64);
    const int length = spr::formatDecimal({own, room}, number);
    const bool isRight = length == int(strnlen(wanted, room)) && memcmp(own, wanted, length) == 0 && own[room] == '#';
    if (!isRight) printf("%s is written as %.*s; ", wanted, length, own);
  }

  // Digits follow the copy, which must not be read.
  void read(const char* text) {
    const int size = int(strlen(text));
    memcpy(own, text, size);
    memset(own + size, '7', 16);
    const double numbers[] = {spr::decimal::parseDouble({own, size}), strtod(text, nullptr)};
    if (memcmp(numbers, numbers + 1, 8) != 0) printf("%s is read as %.17g; ", text, numbers[0]);
  }

  // The middle between two doubles, where long double can hold that: whole, cut short, and a little larger.
  // It must not be negative, since musl misreads those near 0.
  void readMiddle(double number) {
    const long double middle = (static_cast<long double>(number) + nextafter(number, 0)) / 2;
    snprintf(wanted, sizeof wanted, "%.*Le", below(8) ? 14 + below(30) : 780, middle);
    read(wanted);
    char* const last = strchr(wanted, 'e') - 1;
    if (*last < '9') ++*last;
    read(wanted);
  }

  void readJumble() {
    const char* const letters = below(2) ? "0123456789000099.e" : "0123456789+-.eExX _";
    const int size = below(below(4) ? 12 : 60);
    for (int i = 0; i < size; i++) wanted[i] = letters[below(int(strlen(letters)))];
    wanted[size] = 0;
    read(wanted);
  }

  void run(int count) {
    const char* const edges[] = {"", "-", ".", "-.e1", "1e", "1e+", "-0", "+.5", "5.", " 7", "inf", "0x1p4", "9007199254740993",
        "2.4703282292062327e-324", "2.4703282292062328e-324", "1.7976931348623158e308", "1.7976931348623159e308",
        "1e-99999999999999999999", "1e99999999999999999999", "0e999", "9999999999999999999e-343", "9999999999999999999e-342"};
    for (const char* text : edges) read(text);
    for (long long power = 1; power < 1000000000000000000; power *= 10) write(power * 10 - 1), write(-power * 10);
    write(-9223372036854775807 - 1);
    for (int i = 0; i < count; i++) {
      const double number = drawNumber();
      for (const char* style = "efg"; *style; style++) write(number, *style, below(21)), read(wanted);
      wanted[spr::decimal::formatShortest({wanted, 25}, number)] = 0;
      if (strtod(wanted, nullptr) != number) printf("%.17g is written as %s; ", number, wanted);
      read(wanted);
      readMiddle(fabs(number));
      readJumble();
      write(static_cast<long long>(draw()) >> below(64));
    }
  }
};`;

export function checkConversions(count: number, seed: number, setup?: Setup): Promise<void> {
  const run = `Conversions{${seed}, {}, {}}.run(${count});`;
  const main = `int Main::main() { inline_cpp[[ ${CHECKS}\n${run} ]] Console::print("done"); return 0; }`;
  return runCase({ files: { "Main.ai": main }, stdout: "done\n" }, setup);
}
