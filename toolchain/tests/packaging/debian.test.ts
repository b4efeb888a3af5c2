// Needs Linux: it runs Debian's tools.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMON_FOLDER, withReferences } from "../../packaging/debian/common-licences.ts";
import { fromSymbolVersions } from "../../packaging/debian/dependencies.ts";
import { checkDependencies, debianArchitecture, debianVersion, maintainerOf } from "../../packaging/debian/fields.ts";
import { interpreterDependencies } from "../../packaging/debian/interpreters.ts";
import { sappeur } from "../support/commands.ts";
import { hasSlow } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const shell = (cwd: string, script: string) =>
  execFileSync("bash", ["-ec", script], { cwd, encoding: "utf8", stdio: "pipe" });

test("a pre-release gets a tilde, and a revision or a build's name does not", () => {
  const versions = {
    "2.0.0-rc.1": "2.0.0~rc.1",
    "2.0.0-SNAPSHOT": "2.0.0~SNAPSHOT",
    "2.0rc1": "2.0~rc1",
    "2.0.beta1": "2.0~beta1",
    "2.0-alpha.1+build.5": "2.0~alpha.1+build.5",
    "2.0-rc.1-3": "2.0~rc.1-3",
  };
  for (const [given, expected] of Object.entries(versions)) assert.is(debianVersion(given), expected);
  for (const kept of ["2.0", "2.0-1", "2.0~rc1", "2.0+build-x", "1.1.1a"]) assert.is(debianVersion(kept), kept);
});

test("a maintainer always has a name and an address, and an architecture Debian's name", () => {
  const warnings: string[] = [];
  const given = ["Team <team@example.org>", "Team<team@example.org>", "team@example.org", "Team", undefined];
  assert.equal(
    given.map((text) => maintainerOf(text, (warning) => warnings.push(warning))),
    [
      ...["Team <team@example.org>", "Team <team@example.org>", "team <team@example.org>"],
      ...["Team <unknown@example.org>", "unknown <unknown@example.org>"],
    ],
  );
  assert.is(warnings.length, 2);
  assert.is(maintainerOf("Team, Inc. <team@example.org>", assert.unreachable), '"Team, Inc." <team@example.org>');
  const triples = ["x86_64-pc-linux-gnu", "i686-linux-gnu", "arm-linux-gnueabihf", "riscv64-linux-gnu"];
  assert.equal(triples.map(debianArchitecture), ["amd64", "i386", "armhf", "riscv64"]);
});

test("without Debian's tools, symbol versions give the dependencies", () => {
  const libraries = ["libz.so.1", "libstdc++.so.6", "libm.so.6", "libgcc_s.so.1", "libc.so.6"];
  const names = ["GLIBC_2.2.5", "GLIBC_2.34", "GLIBCXX_3.4.9", "GLIBCXX_3.4.29", "CXXABI_1.3.9", "GCC_7.0.0"];
  assert.equal(fromSymbolVersions({ libraries, names }), {
    dependencies: ["libc6 (>= 2.34)", "libgcc-s1 (>= 7)", "libstdc++6 (>= 11)"],
    unknown: ["libz.so.1"],
  });
});

test("a dependency that dpkg could not read is refused", () => {
  checkDependencies(["curl", "libssl3 (>= 3.0~a-1), python3:any", "curl | wget(=1:2)"]);
  for (const entry of ["curl >= 7", "curl wget", "curl,", "curl (>= x)", "curl (~> 7)"])
    assert.throws(() => checkDependencies([entry]), /is not a Debian dependency/, entry);
});

test("an executable script needs its interpreter", () => {
  const lines = ["/usr/bin/env python3", " /usr/bin/ruby -w", "/usr/bin/env -S php -f", "/bin/sh"];
  const scripts = lines.map((line) => ({ path: "a", content: Buffer.from(`#!${line}\n`), isExecutable: true }));
  assert.equal(interpreterDependencies(scripts), ["python3", "ruby", "php-cli"]);
  assert.equal(interpreterDependencies(scripts.map((script) => ({ ...script, isExecutable: false }))), []);
});

if (existsSync(COMMON_FOLDER)) {
  test("a common licence becomes a reference, and the terms around it stay", () => {
    const textOf = (name: string) => readFileSync(join(COMMON_FOLDER, name), "utf8").trim();
    const reference = (name: string) => `The licence is ${name}, whose text is in ${COMMON_FOLDER}/${name}.`;
    const gnu = ["GFDL-1.2", "GFDL-1.3", "GPL-1", "GPL-2", "GPL-3", "LGPL-2", "LGPL-2.1", "LGPL-3"];
    for (const name of ["Apache-2.0", "MPL-2.0", ...gnu])
      assert.is(withReferences(`Ours\n# ${textOf(name)}\n\nTheirs`), `Ours\n${reference(name)}\n\nTheirs`);
    const withoutAppendix = textOf("Apache-2.0").replace(/\s*APPENDIX.*/s, "");
    const notice = "\nA part is under the Apache License, Version 2.0. See the limitations under the License.";
    assert.is(withReferences(withoutAppendix + notice), reference("Apache-2.0") + notice);
  });
}

if (hasSlow("dpkg", "dpkg-shlibdeps", "deb-systemd-helper", "lintian", "readelf")) {
  /** It uses a library of the system, which comes with the compiler, and one that no package has. */
  const root = folderWith({
    ...MAIN,
    "Main.ai":
      "int Main::main() { inline_cpp[[ std::ostringstream text; text << own() << omp_get_max_threads(); ]] return 0; }",
    "ProjektIncludes.h": '#include <sstream>\nint own();\nextern "C" int omp_get_max_threads();',
    "lib/own.cpp": "int own() { return 1; }",
    LICENSE: readFileSync("/usr/share/common-licenses/GPL-3"),
    "data/a\\b.txt": "",
    "mocks/systemctl": '#!/bin/sh\necho "$(basename "$0") $*" >> "$CALLS"\nexit 1\n',
  });
  async function pack(version: string, output: string) {
    const settings = {
      name: "demo",
      libs: ["gomp", "lib/libown.so"],
      package: { version, files: ["data"], service: {} },
    };
    writeFileSync(join(root, "sappeur.config.json"), JSON.stringify(settings));
    const { status, stderr } = await sappeur(["package", "--format", "deb", "-o", output], { cwd: root });
    assert.is(status, 0, stderr);
    return stderr;
  }

  test("the package depends on what is linked, is hardened and reproducible, and passes lintian", async () => {
    shell(root, "g++ -shared -fPIC -Wl,-soname,libown.so lib/own.cpp -o lib/libown.so");
    assert.equal((await pack("2.0-rc.1", "old.deb")).match(/(?<=needs )lib\w+/g), ["libown"]);
    assert.match(shell(root, "dpkg-deb -f old.deb Depends"), /^libc6 \(>= .*libgomp1 \(>= .*libstdc\+\+6 \(>= /);
    const elf = shell(root, "dpkg-deb -x old.deb files; readelf -W -d -l --dyn-syms files/usr/bin/demo");
    for (const mark of [/NOW/, /PIE/, /GNU_RELRO/, /__stack_chk_fail/]) assert.match(elf, mark);
    assert.is(shell(root, "lintian -I old.deb | grep -E '^E:|hardening' || true"), "");
    await pack("2.0-rc.1", "again/");
    shell(root, "cmp old.deb again/demo_*.deb");
  });

  test("the service is restarted by an upgrade, stopped by a removal and forgotten by a purge", async () => {
    await pack("2.0", "new.deb");
    shell(
      root,
      `chmod +x mocks/systemctl; ln -s systemctl mocks/deb-systemd-invoke
      mkdir -p target/{run/systemd/system,var/lib/dpkg/{updates,info}}; touch target/var/lib/dpkg/status`,
    );
    const dpkg = (action: string) =>
      shell(
        root,
        `export CALLS=$PWD/calls PATH=$PWD/mocks:$PATH:/usr/sbin:/sbin; : > calls
        dpkg --root=$PWD/target --log=log --force-script-chrootless,not-root,depends --refuse-downgrade ${action} >&2; cat calls`,
      );
    const reload = "systemctl --system daemon-reload\n";
    assert.is(dpkg("--install old.deb"), reload);
    assert.is(shell(root, "dpkg --root=$PWD/target --verify demo"), "");
    shell(
      join(root, "target"),
      `mkdir -p etc/systemd/system/multi-user.target.wants var/{log,lib}/private/demo
      ln -s /usr/lib/systemd/system/demo.service etc/systemd/system/multi-user.target.wants/; ln -s private/demo var/log/`,
    );
    assert.is(dpkg("--install new.deb"), `${reload}deb-systemd-invoke restart demo.service\n`);
    assert.is(dpkg("--remove demo"), `deb-systemd-invoke stop demo.service\n${reload}`);
    dpkg("--purge demo");
    assert.is(shell(root, "find target -name 'demo*'"), "target/var/lib/private/demo\n");

    shell(root, "rm -r target/run");
    assert.is(dpkg("--install old.deb") + dpkg("--install new.deb") + dpkg("--purge demo"), "");
  });
}

test.run();
