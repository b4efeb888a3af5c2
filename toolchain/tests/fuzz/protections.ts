import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Local, Value } from "../../lower/ir/nodes.ts";
import { operandsOf } from "../../lower/ir/traverse.ts";
import { isTemporary } from "../../lower/ir/values.ts";
import { ClassGraph } from "../../lower/program/class-graph.ts";
import { CopyElision } from "../../lower/program/copy-elision.ts";
import { Mutations } from "../../lower/program/mutations.ts";
import { Builder } from "../../lower/translate/builder.ts";
import { type Capture, Captures } from "../../semantics/bodies/closures/captures.ts";
import type { Expr } from "../../semantics/model/typed.ts";
import { isCounted, objectType } from "../../semantics/model/types.ts";
import { INSTALLATION } from "../../system/installation.ts";
import { folderWith } from "../support/project-fixture.ts";
import type { Build } from "./builds.ts";

type Edit = [file: string, text: string, replacement: string];
/** Changes the compiler in this process, and returns how to undo that. */
type Patch = () => () => void;

/** Replaces a method, for as long as the patch is in force. */
function replacing<Owner extends object, Name extends keyof Owner>(
  prototype: Owner,
  name: Name,
  replace: (original: Owner[Name]) => Owner[Name],
): Patch {
  return () => {
    const original = prototype[name];
    prototype[name] = replace(original);
    return () => (prototype[name] = original);
  };
}

/** Makes a pointer go without a count of its own wherever `applies` says so. */
function borrowing(applies: (builder: Builder) => boolean): Patch {
  return replacing(
    Builder.prototype,
    "isStable",
    (isStable) =>
      function (this: Builder, value) {
        return (isCounted(value.type) && applies(this)) || isStable.call(this, value);
      },
  );
}

/** The temporaries whose counts keep a place alive. */
function holdersOf(place: Value): Local[] {
  if (place.kind !== "local") return operandsOf(place).flatMap(holdersOf);
  return isTemporary(place.local) && place.local.storage === "owned" ? [place.local] : [];
}

/** Each lifetime protection, as the edit of the runtime or the patch of the compiler that switches it off. */
export const PROTECTIONS: Record<string, Edit | Patch> = {
  "owners are held through calls": borrowing(() => true),
  "an element in place keeps its buffer": borrowing(({ expansion }) => expansion !== undefined),
  "references keep their holders": replacing(
    Builder.prototype,
    "declare",
    (declare) =>
      function (this: Builder, local, value) {
        const declared = declare.call(this, local, value);
        if (!value || !local.variable || local.storage !== "reference") return declared;
        const { pending } = Reflect.get(this, "frame") as { pending: Local[] };
        for (const holder of holdersOf(value).filter((one) => pending.includes(one))) {
          pending.splice(pending.indexOf(holder), 1);
          this.emit({ kind: "release", local: holder });
        }
        return declared;
      },
  ),
  "a copy is made if its original may change": replacing(Mutations.prototype, "during", () => () => []),
  "a copy is made if a destructor may change its original": replacing(
    Mutations.prototype,
    "byDestructors",
    () => () => [],
  ),
  "a copy is made if the callee changes it": replacing(Mutations.prototype, "changesArgument", () => () => false),
  "a buffer that has another way in is not moved": ["text.h", "array._theObject->_rc != 1", "false"],
  "a pointer is stored before the old one is released": [
    "core/pointers.h",
    "_theObject = object;\n    if (old) spr::release(old);",
    "if (old) spr::release(old);\n    _theObject = object;",
  ],
  "released fields read as NULL": [
    "core/pointers.h",
    "~SPRSmartPtr() { replace(nullptr); }",
    "~SPRSmartPtr() { if (_theObject) spr::release(_theObject); }",
  ],
  "an object that is still referenced traps": ["core/objects.h", "if (_rc > 1) spr::reportStillReferenced(this);", ""],
  "half-made objects refuse virtual calls": [
    "core/objects.h",
    "return whole->spr_stage >= stage;",
    "return whole || stage;",
  ],
  "long chains are queued": ["core/heap.h", "kDeepestDestruction = 100;", "kDeepestDestruction = 1 << 30;"],
  "static fields are atomic": [
    "locks.cpp",
    "{ staticFieldsMutex.lock(); }\n\nvoid unlockStaticFields() noexcept { staticFieldsMutex.unlock(); }",
    "{}\n\nvoid unlockStaticFields() noexcept {}",
  ],
  "an error leaves its statement": replacing(Builder.prototype, "raise", () => () => {}),
  "a trap frees the object whose constructor it leaves": ["core/objects.h", "returnBlock(block, request.size);", ""],
  "a trap gives up locks": [
    "core/threading.h",
    "~Locked() { _lock.unlock(); }",
    "~Locked() {\n#ifdef SPR_CATCHES_TRAPS\nif (isLeftByTrap()) return;\n#endif\n_lock.unlock(); }",
  ],
  "a variant ends its fields": ["core/variants.h", "reinterpret_cast<Fields*>(leaving)->~Fields();", ""],
  "a case copies the fields of a variant that may change": replacing(
    CopyElision.prototype as unknown as { isUnneeded(copy: { original: Expr }, body: unknown): boolean },
    "isUnneeded",
    (isUnneeded) =>
      function (this: CopyElision, copy, body) {
        const { original } = copy;
        return (original.kind === "field" && Boolean(original.field.alternative)) || isUnneeded.call(this, copy, body);
      },
  ),
  "a multithreaded closure's call has its own copies": replacing(
    Captures.prototype as unknown as { captureVariable(name: string, value: Expr): Capture | undefined },
    "captureVariable",
    (captureVariable) =>
      function (this: Captures, name, value) {
        const capture = captureVariable.call(this, name, value);
        if (!capture || capture.local.reference) return capture;
        const { field, local } = capture;
        const object: Expr = { kind: "self", type: objectType(field.owner), span: field.span };
        const refersTo: Expr = { kind: "field", type: field.type, span: field.span, object, field };
        return { ...capture, local: { ...local, reference: true, refersTo } };
      },
  ),
  "a weak field forgets an object that ends": ["core/weak.h", "spr_anchor->object = nullptr;", ""],
  "a weak field's object does not end early": replacing(
    ClassGraph.prototype,
    "hasVisibleEnd",
    (hasVisibleEnd) =>
      function (this: ClassGraph, type) {
        Reflect.set(this, "weakTargets", new Set());
        return hasVisibleEnd.call(this, type);
      },
  ),
};

/** Runs `work` with a protection switched off. It gets a function that adapts builds to that. */
export async function without<Result>(
  protection: Edit | Patch,
  work: (adapt: (build: Build) => Build) => Promise<Result>,
) {
  if (Array.isArray(protection)) {
    const flags = ["-I", editedRuntime(protection)];
    return work((build) => ({ ...build, flags: [...(build.flags ?? []), ...flags] }));
  }
  const undo = protection();
  return work((build) => build).finally(undo);
}

function editedRuntime([file, text, replacement]: Edit): string {
  const copy = folderWith({});
  cpSync(INSTALLATION.runtime, copy, { recursive: true });
  const original = readFileSync(join(copy, file), "utf8");
  if (!original.includes(text)) throw new Error(`${file} no longer has: ${text}`);
  writeFileSync(join(copy, file), original.replace(text, replacement));
  return copy;
}
