#define NDEBUG
#include <rapidjson/document.h>
#include <rapidjson/prettywriter.h>

#include <string>

#include "../common/workload.h"

using std::string;
using std::to_string;

static Workload workload;

static string below(int limit) { return to_string(workload.below(limit)); }

static string word() {
  string text;
  for (int left = 2 + workload.below(8); left > 0; left--) text += char('a' + workload.below(26));
  return text;
}

// A list's items are evaluated from left to right.
static string join(std::initializer_list<string> parts) {
  string text;
  for (const string& part : parts) text += part;
  return text;
}

static string record(const string& line, const string& colon) {
  const auto key = [&](const char* name) { return line + '"' + name + '"' + colon; };
  string text = join({"{", key("id"), below(10000000), ",", key("name"), "\"", word(), " ", word(), "\","});
  text += join({key("email"), "\"", word(), ".", word(), "@example.org\","});
  text += join({key("active"), workload.below(2) == 0 ? "true," : "false,", key("score"), below(1000), ".", below(100), ","});
  if (workload.below(4) == 0) text += key("manager") + "null,";
  text += key("tags") + "[";
  for (int left = workload.below(4); left > 0; left--) text += join({line, "\"", word(), left > 1 ? "\"," : "\""});
  return text + join({"],", key("address"), "{", key("city"), "\"", word(), "\",", key("zip"), below(100000), "}}"});
}

static string numbers() {
  string text = "[";
  for (int left = workload.below(20); left > 0; left--)
    text += join({below(100000), ",", to_string(workload.below(360) - 180), ".", below(10000000), below(10000000), ","});
  return text + join({below(10), ".", below(1000), "e-", below(30), "]"});
}

static string paragraph() {
  static const char* const kRare[] = {".\\n", " \\\"", "\\u00e9 ", "\\ud83d\\ude00 ", "ß 日本語 "};
  string text = "\"";
  for (int left = 20 + workload.below(200); left > 0; left--) {
    text += word();
    const int choice = workload.below(30);
    text += choice < 5 ? kRare[choice] : " ";
  }
  return text + '"';
}

static string tree(int depth) {
  if (depth == 0) return below(100);
  if (workload.below(2) == 0) return join({"[", tree(depth - 1), ",", tree(depth / 8), "]"});
  return join({"{\"level\":", to_string(depth), ",\"child\":", tree(depth - 1), "}"});
}

static string document(const string& shape, size_t size) {
  const auto is = [&](const char* name) { return shape.find(name) != shape.npos; };
  string part;
  while (part.size() < 250000) {
    if (is("numbers")) part += numbers();
    else if (is("texts")) part += paragraph();
    else if (is("nested")) part += tree(40);
    else if (is("pretty")) part += "\n  " + record("\n    ", ": ");
    else part += record("", ":");
    part += ',';
  }
  string text;
  text.reserve(2 * size);
  text += '[';
  while (text.size() < size) text += part;
  text += "null]";
  return text;
}

static int rewrite(const string& text, bool isPretty, rapidjson::StringBuffer& out) {
  rapidjson::Document json;
  if (json.Parse<rapidjson::kParseFullPrecisionFlag>(text.c_str()).HasParseError()) abort();
  if (isPretty) {
    rapidjson::PrettyWriter<rapidjson::StringBuffer> writer(out);
    writer.SetIndent(' ', 2);
    json.Accept(writer);
  } else {
    rapidjson::Writer<rapidjson::StringBuffer> writer(out);
    json.Accept(writer);
  }
  return json.Size();
}

int main(int count, char** arguments) {
  const string way = count > 2 ? arguments[2] : "";
  const string text = document(way, atoi(arguments[1]));
  for (int round = 0; round < 3; round++) {
    rapidjson::StringBuffer out;
    const int items = rewrite(text, way.find("pretty") != way.npos, out);
    printf("%d items, from %c to %c\n", items, out.GetString()[0], out.GetString()[out.GetSize() - 1]);
  }
}
