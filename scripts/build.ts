/** Writes dist/: the bundled command and API, the API's types, the configuration's schema and the licences. */
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import { SETTINGS } from "../toolchain/project/config/settings.ts";
import { INSTALLATION } from "../toolchain/system/installation.ts";
import { bundle } from "./bundle.ts";
import { licencesOf } from "./licences.ts";

const { root } = INSTALLATION;
const dist = join(root, "dist");

rmSync(dist, { recursive: true, force: true });
const bundledFiles = await bundle(dist);
chmodSync(join(dist, "sappeur.js"), 0o755);

// The API's types name nothing from other files, so this one declaration file is complete.
const declarationFlags = ["--ignoreConfig", "--declaration", "--emitDeclarationOnly", "--noCheck", "--noResolve"];
const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
execFileSync(process.execPath, [tsc, ...declarationFlags, "--outDir", dist, "toolchain/api.ts"], {
  cwd: root,
  stdio: "inherit",
});

const schema = { title: "Sappeur configuration", ...toJsonSchema(SETTINGS, { typeMode: "ignore" }) };
writeFileSync(join(dist, "schema.json"), `${JSON.stringify(schema, null, 2)}\n`);
writeFileSync(join(dist, "LICENSES.txt"), licencesOf(root, bundledFiles));
