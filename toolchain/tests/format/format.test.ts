import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Problems } from "../../diagnostics/diagnostic.ts";
import { textOf } from "../../diagnostics/source.ts";
import { format } from "../../format/format.ts";
import { parseFile } from "../../syntax/parser.ts";
import { scan } from "../../syntax/scanner.ts";
import { listCases, readCase } from "../support/case-file.ts";
import { REPOSITORY, sappeur } from "../support/commands.ts";
import { hasPosix } from "../support/peers.ts";
import { folderWith } from "../support/project-fixture.ts";
import { Random } from "../support/random.ts";

const sourceOf = (text: string) => ({ path: "A.ai", text, encoding: "utf8", owner: "project" }) as const;
const formatted = (text: string) => format(parseFile(sourceOf(text)));
const scanned = (text: string) => scan(sourceOf(text), new Problems());

test("the style", () => {
  const given = `class A extends B{ * int a [ ];
  // last field
  methods : & A f ( & * B * b [] ) ; ~ A ( );};
enum E {X,
Y};


A::A ( int n ) : B ( n ) { }
int A::f(){

if (a<- -1) {x ++ ;} else if (! b) {
y=c ? * p : new B * [ n * (2) ];}else
return (1);
  switch (n) { case 1 : case - 2 : { g(1,
2); } ; break;
default:
inline_cpp [[  a  ;
 ]] }
do { -- i; } while (cast(int,x)&1);   // why
for (;;) ;

}`;
  const wanted = `class A extends B
{
   *int a[];
   // last field
methods:
   &A f(&*B* b[]);
   ~A();
};
enum E
{
   X,
   Y
};

A::A(int n) : B(n) { }
int A::f()
{
   if(a < - -1) { x++; }
   else if(!b)
   {
      y = c ? *p : new B*[n * (2)];
   }
   else
      return (1);
   switch(n)
   {
      case 1: case -2:
      {
         g(1,
            2);
      }; break;
      default:
         inline_cpp[[  a  ;
 ]]
   }
   do { --i; } while(cast(int, x) & 1); // why
   for(;;);
}
`;
  assert.fixture(formatted(given), wanted);
});

test("an item of a list that spans lines is indented further", () => {
  const given = "const Line L[] = {\nLine(Point(1, 2),\nPoint(3, 4)),\nLine()\n};";
  const wanted = "const Line L[] = {\n   Line(Point(1, 2),\n      Point(3, 4)),\n   Line()\n};\n";
  assert.fixture(formatted(given), wanted);
});

test("lists, slices, loops over containers, references and text", () => {
  const given = `const int P [ ]={ 2,3 } ; const int Q[] =
   {
5, // five
7,
   };
class Point value{ int x=N>1?1:0; int a[2]={ 1,2 };
std :: String * s; methods: override void f(Vector_int v={ },String & s); inplace & int elementAt(int i);};
extend std :: String{methods: int n();
};
void A::f()
{
var & r=a [ i+1 : n ] ; var x=c?a[f(1):(2)]:b; var Point & p=q;
for (var k,& v:m) for(var int n:{ -1,0b1,1_000 }) g({ {1},{ } });
var Grid grid={
{ 1,2 },{
3},
      };
h(1,
{4,
5});
switch(k({ 1 })) { case "a" : { s=$"{ a [1 : 2] :>8} {f({ 1 })}"
"b"R"x( {
  )" )x"; } }
return{ 1 };
}`;
  const wanted = `const int P[] = {2, 3};
const int Q[] =
{
   5, // five
   7,
};
class Point value
{
   int x = N > 1 ? 1 : 0;
   int a[2] = {1, 2};
   std::String* s;
methods:
   override void f(Vector_int v = {}, String& s);
   inplace &int elementAt(int i);
};
extend std::String
{
methods:
   int n();
};
void A::f()
{
   var &r = a[i + 1:n];
   var x = c ? a[f(1):(2)] : b;
   var Point& p = q;
   for(var k, &v : m) for(var int n : {-1, 0b1, 1_000}) g({{1}, {}});
   var Grid grid = {
      {1, 2}, {
         3},
   };
   h(1,
      {4,
         5});
   switch(k({1}))
   {
      case "a":
      {
         s = $"{ a [1 : 2] :>8} {f({ 1 })}"
            "b" R"x( {
  )" )x";
      }
   }
   return {1};
}
`;
  assert.fixture(formatted(given), wanted);
});

test("with any white space, tokens and comments stay, and a second run changes nothing", () => {
  const random = new Random(1);
  const gaps = [...Array(12).fill(" "), "\n", "\r\n\r\n\n", "\t", " /* a\n b */ ", " // c\n"];
  const contents = (text: string) => [scanned(text).tokens.map(textOf), scanned(text).comments.map(textOf)];
  const texts = listCases().flatMap((name) =>
    Object.entries(readCase(name).files).flatMap(([path, text]) => (/\.a[di]$/.test(path) ? text : [])),
  );
  const sound = texts.filter((text) => formatted(text) !== undefined);
  assert.ok(sound.length > 100);
  for (const text of sound.flatMap((one) => [
    one,
    scanned(one)
      .tokens.map((token) => token.text + random.pick(gaps))
      .join(""),
  ])) {
    const once = formatted(text);
    assert.equal(contents(once), contents(text));
    assert.fixture(formatted(once), once);
  }
});

test("variants, errors and closures", () => {
  const given = `variant Light {Off,On ( int level )methods : int level ( ) throws ;};
variant Shape { Circle(double radius),
      Rect(double w,
double h), Empty methods: double area(); };
class A { weak  A * parent; Action* idle = ()=>{ a();
b(); }; int n; };
A::A():_tick(()=>{ a();
b(); }),n(1) { }
void A::f()
{
try { upTo(4,(n)=>{ if(n is On) { each((&int m)=>{
m++; // why
}, 2);
} }); } catch (Error * e) { throw  e; } catch (Trap *) { }
var Vector_ActionPtr all = {
()=>-n,
() => { var Vector_int v = {1,
2}; }
};
run(1,
() => { one(); },
() => {

two(); });
return c ? run(() => { switch(s) { case On (x) : { } } }) : 0;
}`;
  const wanted = `variant Light { Off, On(int level) methods: int level() throws; };
variant Shape
{
   Circle(double radius),
   Rect(double w,
      double h), Empty
methods:
   double area();
};
class A
{
   weak A* parent;
   Action* idle = () =>
   {
      a();
      b();
   };
   int n;
};
A::A() : _tick(() =>
{
   a();
   b();
}), n(1) { }
void A::f()
{
   try
   {
      upTo(4, (n) =>
      {
         if(n is On)
         {
            each((&int m) =>
            {
               m++; // why
            }, 2);
         }
      });
   }
   catch(Error* e) { throw e; }
   catch(Trap*) { }
   var Vector_ActionPtr all = {
      () => -n,
      () =>
      {
         var Vector_int v = {1,
            2};
      }
   };
   run(1,
      () => { one(); },
      () =>
      {
         two();
      });
   return c ? run(() => { switch(s) { case On(x): { } } }) : 0;
}
`;
  assert.fixture(formatted(given), wanted);
  assert.fixture(formatted(wanted), wanted);
});

if (hasPosix("symbolic links")) {
  test("files keep their encoding, line ends, mode and links, and one with errors is left alone", async () => {
    const encodings = {
      "Latin.ad": (text: string) => Buffer.from(`${text}\x1a`, "latin1"),
      "Marked.ad": (text: string) => Buffer.from(`\ufeff${text}`),
      "Wide.ad": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    };
    const files = Object.fromEntries(
      Object.entries(encodings).map(([name, encode]) => [name, encode("// ä\r\nenum E {A,\r\nB};")]),
    );
    const cwd = folderWith({ ...files, "Broken.ai": "int  A::f( {" });
    symlinkSync("Wide.ad", join(cwd, "Link.ad"));
    chmodSync(join(cwd, "Wide.ad"), 0o640);
    assert.is((await sappeur(["fmt", "--check", "Latin.ad"], { cwd })).status, 1);
    assert.ok(readFileSync(join(cwd, "Latin.ad")).equals(files["Latin.ad"]));

    const { status, stderr } = await sappeur(["fmt"], { cwd });
    assert.is(status, 1);
    assert.match(stderr, /Broken\.ai:1:\d+: error.*3 of 4 files changed/s);
    for (const [name, encode] of Object.entries(encodings))
      assert.ok(readFileSync(join(cwd, name)).equals(encode("// ä\r\nenum E\r\n{\r\n   A,\r\n   B\r\n};\r\n")), name);
    assert.is(readFileSync(join(cwd, "Broken.ai"), "utf8"), "int  A::f( {");
    assert.ok(
      lstatSync(join(cwd, "Link.ad")).isSymbolicLink() && (statSync(join(cwd, "Wide.ad")).mode & 0o777) === 0o640,
    );
  });
}

test("our own Sappeur code is formatted", async () => {
  const { status, stderr } = await sappeur(["fmt", "--check", "."], { cwd: REPOSITORY });
  assert.is(status, 0, stderr);
});

test.run();
