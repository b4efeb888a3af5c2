/** Brings the committed generated/ up to date with templates/. */
import { INSTALLATION } from "../toolchain/project/installation.ts";
import { writeInstances } from "../toolchain/project/instances.ts";
import { stockInstances } from "./stock-instances.ts";

const [problem] = writeInstances(INSTALLATION.root, await stockInstances());
if (problem) throw new Error(`${problem.span.file.path}: ${problem.message}`);
