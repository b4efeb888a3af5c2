#!/usr/bin/env node
/** The installed command. It runs the bundle of main.ts, which scripts/bundle.ts has wrapped in a function. */
import { join } from "node:path";
import { compileWithCache } from "../system/code-cache.ts";
import { importModule } from "../system/import-module.ts";

const path = join(__dirname, "commands.js");
const [, , command = ""] = process.argv;
const start = compileWithCache(path, command).runInThisContext();
start(require, path, importModule);
