/** A development build drops the checks that can't fail, and no other. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loweredOf, programOf, unbalancedCounts } from "../support/compiled.ts";

const CLASSES = `
interface Action { void act(); };
class Node { int value; Node* next; };
class Main
{
   Node* _head;
   int _at;
   int _cells[8];
methods:
   int main();
   void run(Node* p, Node* q, &Node* alias, &int place, int n, *int a[], &Vector_int v);
   void work();
   void fail() throws;
   void reset(&Node* node);
   void bump(&int n);
   void perform(&Action action);
};`;
const METHODS = `
void Main::work() { }
void Main::fail() { }
void Main::reset(&Node* node) { node = NULL; }
void Main::bump(&int n) { n++; }
void Main::perform(&Action action) { action.act(); }
int Main::main() { var Vector_int v; run(NULL, NULL, _head, _at, 0, NULL, v); return 0; }`;

async function checksIn(body) {
  const heading = "void Main::run(Node* p, Node* q, &Node* alias, &int place, int n, *int a[], &Vector_int v)";
  const program = await programOf(CLASSES, `${METHODS}\n${heading} { ${body} }`);
  assert.equal(unbalancedCounts(program), []);
  const lowered = /^Main::run\(.*?^\}/ms.exec(loweredOf(program, "development"))?.[0] ?? "";
  assert.ok(lowered);
  return lowered.match(/\bcheck /g)?.length ?? 0;
}

/** For each rule, bodies with the number of checks that must remain. */
const RULES = {
  "a local pointer is checked once while it stays the same": [
    [1, "p.value = 1; work(); p.value = 2;"],
    [2, "p.value = 1; p = q; p.value = 2;"],
    [2, "p.value = 1; if(n > 0) { p = q; } p.value = 2;"],
    [2, "p.value = 1; while(n > 0) { p.value = 2; p = q; }"],
    [2, "if(n > 0) { p.value = 1; } p.value = 2;"],
    [2, "while(n > 0) { p.value = 1; } p.value = 2;"],
    [2, "switch(n) { case 0: { p.value = 1; } case 1: { p.value = 2; } }"],
    [2, "try { fail(); p.value = 1; } catch(Error* e) { } p.value = 2;"],
    [3, "try { p.value = 1; } catch(Trap* t) { p.value = 2; }"],
  ],
  "a local to which a reference leads may change with any call or store": [
    [2, "p.value = 1; reset(p); p.value = 2;"],
    [2, "var &r = p; p.value = 1; r = NULL; p.value = 2;"],
    [2, "p.value = 1; perform(() => { p = NULL; }); p.value = 2;"],
    [2, "p.value = 1; inline_cpp[[ ; ]] p.value = 2;"],
    [2, "n = alias.value; _head = NULL; n = alias.value;"],
    [2, "n = _cells[place]; _at = 9; n = _cells[place];"],
  ],
  "a field is checked again after whatever may write it": [
    [1, "n = _head.value; n = n + _head.value;"],
    [2, "n = _head.value; work(); n = _head.value;"],
    [2, "n = _head.value; alias = NULL; n = _head.value;"],
    [2, "n = _head.value; q = NULL; n = _head.value;"],
    [2, "{ var ending = q; n = _head.value; } n = _head.value;"],
    [2, "n = _cells[_at]; place = 9; n = _cells[_at];"],
  ],
  "a condition shows that a pointer is there": [
    [0, "if(p != NULL && n > 0) { p.value = 1; }"],
    [0, "if(p == NULL) { return; } p.value = 1;"],
    [0, "while(p != NULL) { p = p.next; }"],
    [1, "if(p != NULL || n > 0) { p.value = 1; }"],
    [1, "if(p != NULL) { } else { p.value = 1; }"],
    [1, "if(p == NULL) { work(); } p.value = 1;"],
    [1, "do { p.value = 1; } while(p != NULL);"],
  ],
  "an index is checked once for each array": [
    [1, "a[n] = 1; work(); a[n] = 2;"],
    [2, "a[n] = 1; n++; a[n] = 2;"],
    [2, "a[n] = 1; _cells[n] = 2;"],
    [2, "a[n] = 1; a = new int[0]; a[n] = 2;"],
  ],
  "a counter stays between its start and its limit": [
    [0, "for(var i = 0; i < 8; i++) { _cells[i] = _cells[(i + 3) % 8] + _cells[7 - i]; }"],
    [1, "for(var i = 0; i < a.sz; i++) { a[i] = 0; }"],
    [1, "for(var i = 0; i < v.size(); i++) { n = v[i]; }"],
    [2, "for(var i = 0; i < v.size(); i++) { work(); n = v[i]; }"],
    [1, "for(var i = 0; i < 9; i++) { _cells[i] = 0; }"],
    [1, "for(var i = 0; i <= 8; i++) { _cells[i] = 0; }"],
    [1, "for(var i = -1; i < 8; i++) { _cells[i] = 0; }"],
    [1, "for(var i = n; i < 8; i++) { _cells[i] = 0; }"],
    [1, "for(var i = 0; i < 8; i--) { _cells[i] = 0; }"],
    [1, "for(var i = 0; i < 8; i++) { _cells[i + 1] = 0; }"],
    [1, "for(var i = 0; i < 8; i++) { _cells[i] = 0; i = n; }"],
    [1, "for(var i = 0; i < 8; i++) { bump(i); _cells[i] = 0; }"],
    [1, "var i = 0; for(; i < 8; i++) { } _cells[i] = 0;"],
  ],
  "an index that may be negative or wrap around is checked": [
    [0, "_cells[n & 7] = 0;"],
    [1, "_cells[n & 8] = 0;"],
    [1, "_cells[n % 8] = 0;"],
    [1, "if(n < 8) { _cells[n] = 0; }"],
    [1, "for(var i = 0; i < n; i++) { _cells[(i + 2) % 8] = 0; }"],
    [1, "for(var i = 0; i < 8; i++) { _cells[i * 1000000000 % 8] = 0; }"],
  ],
};

for (const [rule, bodies] of Object.entries(RULES)) {
  test(rule, async () => {
    for (const [count, body] of bodies) assert.is(await checksIn(body), count, body);
  });
}

test.run();
