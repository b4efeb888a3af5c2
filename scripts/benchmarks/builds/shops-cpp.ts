/** The program of shops.ts in C++, with the standard library. Each file includes only what it needs. */
import { type Additions, type Files, repeat, type Version } from "./generated-program.ts";
import {
  type Bodies,
  eachSupplied,
  hasInlineCpp,
  methodsOf,
  RUN_ALL,
  SIGNATURES,
  supplierMethod,
  supplierOf,
} from "./shops.ts";

const BODIES: Bodies = {
  restock: (part, salt) => `   for(int i = 0; i < 3; i++)
   {
      std::string name = "item-" + std::to_string((total + i) % 7);
      if(!_stock.count(name))
      {
         _items.push_back(Item${part}{name, (total + ${salt}) % 90 + 10, Size{i + 1, ${(salt % 5) + 1}}});
      }
      _stock[name] += i + 2;
      total += _stock[name];
   }
   _journal.note("restocked " + std::to_string(_items.size()) + " items");
`,
  report: (_, salt) => `   std::vector<std::string> lines;
   for(const auto& item : _items)
   {
      if(item.price > ${salt % 40})
      {
         lines.push_back(item.name + ": " + std::to_string(item.price) + " for " + std::to_string(item.size.area()));
      }
   }
   std::string text = label();
   for(const auto& line : lines)
   {
      text += line;
   }
   total += checksum(text);
`,
  sell: (_, salt) => `   for(size_t i = 0; i < _items.size(); i++)
   {
      try
      {
         total += take(_items[i].name, (total + ${salt}) % 4) * _items[i].price;
      }
      catch(const std::runtime_error& error)
      {
         _journal.note(error.what());
         total += std::string(error.what()).size();
      }
   }
`,
  discount: (_, salt) => `   int percent = total % 20 + ${salt % 7};
   int changed = 0;
   reprice([&](int price)
   {
      changed++;
      return price - price * percent / 100 + 5;
   });
   if(changed > 0)
   {
      _journal.note(std::to_string(changed) + " prices cut by " + std::to_string(percent) + "%");
   }
   total += worth();
`,
  tally: (_, salt) => `   std::unordered_map<int, int> byArea;
   std::vector<int> prices;
   for(auto& item : _items)
   {
      byArea[item.size.area()] += item.price;
      prices.push_back(item.price + ${salt % 11});
   }
   std::sort(prices.begin(), prices.end());
   for(auto [area, sum] : byArea)
   {
      total += area * sum;
   }
   total += prices.empty() ? 0 : prices[prices.size() / 2];
`,
  order: (_, salt) => `   if(_supplier != nullptr)
   {
      std::string wanted = "item-" + std::to_string((total + ${salt}) % 7);
      int offered = _supplier->available(wanted);
      if(offered > 0 && _stock.count(wanted))
      {
         _stock[wanted] += offered;
      }
      total += _journal.audit(*_supplier) + offered;
   }
   total += _journal.length();
`,
};

const PLAIN_CHECKSUM = `   for(char letter : text)
   {
      sum = (sum * 31 + letter) % 9973;
   }
`;

const STREAM_CHECKSUM = `   std::istringstream words(text);
   for(std::string word; words >> word;) sum += atoi(word.c_str()) + int(word.size());
`;

const header = (part: number, fields: string): string => `#pragma once
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>
#include "Business.h"
#include "Journal.h"
#include "Size.h"

class Shop${supplierOf(part)};

struct Item${part}
{
   std::string name;
   int price;
   Size size;
};

class Shop${part} : public Business
{
   std::vector<Item${part}> _items;
   std::unordered_map<std::string, int> _stock;
${fields}   Journal _journal;
   Shop${supplierOf(part)}* _supplier;
   int take(const std::string& name, int count);
   void reprice(const std::function<int(int)>& rule);
   static int checksum(const std::string& text);
public:
   explicit Shop${part}(Shop${supplierOf(part)}* supplier);
   int worth() override;
   std::string label() override;
   int available(const std::string& name);
${SIGNATURES}   int run(int seed);
};
`;

const source = (part: number, statements: string): string => `#include "Shop${part}.h"
#include <algorithm>
${hasInlineCpp(part) ? "#include <cstdlib>\n#include <sstream>\n" : ""}#include <stdexcept>
#include "Shop${supplierOf(part)}.h"

Shop${part}::Shop${part}(Shop${supplierOf(part)}* supplier) : _supplier(supplier) { }

int Shop${part}::worth()
{
   int sum = 0;
   for(auto& item : _items) { sum += item.price * available(item.name); }
   return sum % 9973;
}

std::string Shop${part}::label() { return "shop ${part} with " + std::to_string(_items.size()) + " items "; }

int Shop${part}::available(const std::string& name) { return _stock.count(name) ? _stock[name] % 50 : 0; }

int Shop${part}::take(const std::string& name, int count)
{
   if(count > available(name)) { throw std::runtime_error("too few of " + name); }
   _stock[name] -= count;
   return count;
}

void Shop${part}::reprice(const std::function<int(int)>& rule)
{
   for(auto& item : _items) { item.price = rule(item.price); }
}

int Shop${part}::checksum(const std::string& text)
{
   int sum = 0;
${hasInlineCpp(part) ? STREAM_CHECKSUM : PLAIN_CHECKSUM}   return sum;
}

${methodsOf(part, BODIES, "int", statements)}int Shop${part}::run(int seed)
{
   int total = seed;
${RUN_ALL}   return total;
}
`;

const JOURNAL: Files = {
  "Business.h": `#pragma once
#include <string>

struct Business
{
   virtual ~Business() = default;
   virtual int worth() = 0;
   virtual std::string label() = 0;
};
`,
  "Size.h": "#pragma once\nstruct Size { int width; int height; int area() const; };\n",
  "Size.cpp": '#include "Size.h"\nint Size::area() const { return width * height; }\n',
  "Journal.h": `#pragma once
#include <string>
#include <vector>

struct Business;

class Journal
{
   std::vector<std::string> _notes;
public:
   void note(const std::string& text);
   int length();
   int audit(Business& business);
};
`,
  "Journal.cpp": `#include "Journal.h"
#include "Business.h"

void Journal::note(const std::string& text) { _notes.push_back(text); }

int Journal::length() { return _notes.size(); }

int Journal::audit(Business& business)
{
   note("audited " + business.label());
   return business.worth();
}
`,
};

export const SHOPS_IN_CPP: Version = {
  common: (parts: number): Files => ({
    ...JOURNAL,
    "Main.cpp": `#include <cstdio>
${repeat(parts, (part) => `#include "Shop${part}.h"\n`)}
int main()
{
   auto shop0 = new Shop0(nullptr);
   int sum = shop0->run(1);
${eachSupplied(parts, (part, supplier) => `   auto shop${part} = new Shop${part}(shop${supplier});\n   sum = shop${part}->run(sum);\n`)}   printf("result %d\\n", sum);
}
`,
  }),
  part: (part: number, { statements, fields }: Additions): Files => ({
    [`Shop${part}.h`]: header(part, fields),
    [`Shop${part}.cpp`]: source(part, statements),
  }),
  call: (nth: number, argument: number): string => `_supplier->${supplierMethod(nth)}(${argument})`,
};
