#include <charconv>
#include <string>
#include <vector>

#include "../common/workload.h"

using std::chars_format;

static std::vector<double> reals;
static std::vector<long long> wholes;

static void draw() {
  Workload random;
  for (int i = 0; i < 20000; i++) {
    double real = random.below(1000000) + 1;
    real /= random.below(3) == 0 ? 100 : random.below(999) + 1;
    reals.push_back(random.below(4) == 0 ? -real : real);
    long long whole = random.below(1 << 30) - (1 << 28);
    whole *= random.below(1 << 30);
    wholes.push_back(whole >> random.below(60));
  }
}

template <class... Arguments>
static void append(std::string& text, Arguments... arguments) {
  char digits[64];
  text.append(digits, std::to_chars(digits, digits + sizeof digits, arguments...).ptr - digits);
}

template <class Number, class... Format>
static void appendAll(std::string& text, const std::vector<Number>& numbers, Format... format) {
  for (const Number number : numbers) {
    append(text, number, format...);
    text += ',';
  }
}

static long long write(const std::string& job, int rounds) {
  long long sum = 0;
  std::string text;
  for (int round = 0; round < rounds; round++) {
    text.clear();
    if (job == "fixed") appendAll(text, reals, chars_format::fixed, 3);
    else if (job == "integers" || job == "old-integers") appendAll(text, wholes);
    else if (job == "old") appendAll(text, reals, chars_format::scientific, 10);
    else if (job == "old-fixed") appendAll(text, reals, chars_format::fixed, 2);
    else appendAll(text, reals, chars_format::fixed);
    sum += text.size() + text[round % text.size()];
  }
  return sum;
}

static void print(int rounds) {
  std::string line;
  for (int round = 0; round < rounds; round++) {
    for (size_t i = 0; i < reals.size(); i += 2) {
      line.clear();
      append(line, reals[i], chars_format::general, 17);
      line += ' ';
      append(line, reals[i + 1], chars_format::fixed, 4);
      line += '\n';
      fwrite(line.data(), 1, line.size(), stdout);
    }
  }
}

template <class Number>
static Number parse(const std::string& text) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) abort();
  return number;
}

static long long read(const std::string& job, int rounds) {
  const bool readsIntegers = job.find("integers") != job.npos;
  std::vector<std::string> texts(reals.size());
  for (size_t i = 0; i < reals.size(); i++) {
    if (readsIntegers) append(texts[i], wholes[i]);
    else append(texts[i], reals[i], chars_format::fixed);
  }
  double real = 0;
  long long whole = 0;
  for (int round = 0; round < rounds; round++) {
    if (readsIntegers) {
      for (const auto& text : texts) whole ^= parse<long long>(text) + round;
    } else {
      for (const auto& text : texts) real += parse<double>(text);
    }
  }
  return whole + (long long)real;
}

int main(int count, char** arguments) {
  const std::string job = count > 2 ? arguments[2] : "";
  draw();
  const int rounds = atoi(arguments[1]) / int(reals.size());
  if (job == "old-printing") print(rounds);
  else printf("%lld\n", job.find("reading") != job.npos ? read(job, rounds) : write(job, rounds));
}
