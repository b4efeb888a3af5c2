/** The program of shops.ts in Sappeur. shops-cpp.ts follows it statement by statement. */
import type { Additions, Files, Version } from "./generated-program.ts";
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
  restock: (part, salt) => `   for(var i = 0; i < 3; i++)
   {
      var name = $"item-{(total + i) % 7}";
      if(!_stock.contains(name))
      {
         _items.add(Item${part}(name, (total + ${salt}) % 90 + 10, Size(i + 1, ${(salt % 5) + 1})));
      }
      _stock[name] += i + 2;
      total += _stock[name];
   }
   _journal.note($"restocked {_items.size()} items");
`,
  report: (_, salt) => `   var Vector_String lines;
   for(var item : _items)
   {
      if(item.price > ${salt % 40})
      {
         lines.add($"{item.name}: {item.price} for {item.size.area()}");
      }
   }
   var text = label();
   for(var line : lines)
   {
      text += line;
   }
   total += checksum(text);
`,
  sell: (_, salt) => `   for(var i = 0; i < _items.size(); i++)
   {
      try
      {
         total += take(_items[i].name, (total + ${salt}) % 4) * _items[i].price;
      }
      catch(Error* error)
      {
         _journal.note(error.message);
         total += error.message.length();
      }
   }
`,
  discount: (_, salt) => `   var percent = total % 20 + ${salt % 7};
   var changed = 0;
   reprice((price) =>
   {
      changed++;
      return price - price * percent / 100 + 5;
   });
   if(changed > 0)
   {
      _journal.note($"{changed} prices cut by {percent}%");
   }
   total += worth();
`,
  tally: (_, salt) => `   var Map_int_int byArea;
   var Vector_int prices;
   for(var &item : _items)
   {
      byArea[item.size.area()] += item.price;
      prices.add(item.price + ${salt % 11});
   }
   prices.sort();
   for(var area, sum : byArea)
   {
      total += area * sum;
   }
   total += prices.isEmpty() ? 0 : prices[prices.size() / 2];
`,
  order: (_, salt) => `   if(_supplier != NULL)
   {
      var wanted = $"item-{(total + ${salt}) % 7}";
      var offered = _supplier.available(wanted);
      if(offered > 0 && _stock.contains(wanted))
      {
         _stock[wanted] += offered;
      }
      total += _journal.audit(_supplier) + offered;
   }
   total += _journal.length();
`,
};

const PLAIN_CHECKSUM = `   for(var letter : text)
   {
      sum = (sum * 31 + letter) % 9973;
   }
`;

const FOREIGN_CHECKSUM = `   unsafe
   {
      inline_cpp[[
         std::istringstream words(spr::cString(text));
         for(std::string word; words >> word;) sum += atoi(word.c_str()) + int(word.size());
      ]]
   }
`;

const declarations = (part: number, fields: string): string => `class Item${part} value
{
   String name;
   int price;
   Size size;
};

class Shop${part} implements Business
{
   private Vector_Item${part} _items;
   private Map_String_int _stock;
${fields}   private Journal _journal;
   private Shop${supplierOf(part)}* _supplier;
methods:
   Shop${part}(Shop${supplierOf(part)}* supplier);
   override int worth();
   override String label();
   int available(String name);
   private int take(String name, int count) throws;
   private void reprice(&PriceRule rule);
   private static int checksum(String text);
${SIGNATURES}   int run(int seed);
};
`;

const bodies = (
  part: number,
  statements: string,
): string => `Shop${part}::Shop${part}(Shop${supplierOf(part)}* supplier) : _supplier(supplier) { }

int Shop${part}::worth()
{
   var sum = 0;
   for(var &item : _items) { sum += item.price * available(item.name); }
   return sum % 9973;
}

String Shop${part}::label() { return $"shop ${part} with {_items.size()} items "; }

int Shop${part}::available(String name) { return _stock.contains(name) ? _stock[name] % 50 : 0; }

int Shop${part}::take(String name, int count)
{
   if(count > available(name)) { throw new Error($"too few of {name}"); }
   _stock[name] -= count;
   return count;
}

void Shop${part}::reprice(&PriceRule rule)
{
   for(var &item : _items) { item.price = rule.apply(item.price); }
}

int Shop${part}::checksum(String text)
{
   var sum = 0;
${hasInlineCpp(part) ? FOREIGN_CHECKSUM : PLAIN_CHECKSUM}   return sum;
}

${methodsOf(part, BODIES, "var", statements)}int Shop${part}::run(int seed)
{
   var total = seed;
${RUN_ALL}   return total;
}
`;

const JOURNAL: Files = {
  "Business.ad": `interface Business { int worth(); String label(); };
interface PriceRule { int apply(int price); };
`,
  "Size.ad": "class Size value { int width; int height; methods: int area(); };\n",
  "Size.ai": "int Size::area() { return width * height; }\n",
  "Journal.ad": `class Journal
{
   private Vector_String _notes;
methods:
   void note(String text);
   int length();
   int audit(Business* business);
};
`,
  "Journal.ai": `void Journal::note(String text) { _notes.add(text); }

int Journal::length() { return _notes.size(); }

int Journal::audit(Business* business)
{
   note($"audited {business.label()}");
   return business.worth();
}
`,
};

export const SHOPS_IN_SAPPEUR: Version = {
  common: (parts: number): Files => ({
    ...JOURNAL,
    "Main.ad": "class Main { methods: int main(); };\n",
    "Main.ai": `int Main::main()
{
   var shop0 = new Shop0(NULL);
   var sum = shop0.run(1);
${eachSupplied(parts, (part, supplier) => `   var shop${part} = new Shop${part}(shop${supplier});\n   sum = shop${part}.run(sum);\n`)}   Console::print($"result {sum}");
   return 0;
}
`,
  }),
  part: (part: number, { statements, fields }: Additions): Files => ({
    [`Shop${part}.ad`]: declarations(part, fields),
    [`Shop${part}.ai`]: bodies(part, statements),
  }),
  call: (nth: number, argument: number): string => `_supplier.${supplierMethod(nth)}(${argument})`,
};
