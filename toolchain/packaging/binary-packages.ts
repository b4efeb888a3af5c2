import { ar, type Entry, tarGz } from "./archives.ts";
import { type Contents, checksums, textEntry, withChecksums } from "./contents.ts";

/** Debian's names, where they differ from the first part of a compiler's triple. */
const DEBIAN_ARCHITECTURES: Readonly<Record<string, string>> = {
  x86_64: "amd64",
  aarch64: "arm64",
  powerpc64le: "ppc64el",
  loongarch64: "loong64",
};

export function binaryArchive(contents: Contents, program: Buffer): Buffer {
  const { project, slug, version, data } = contents;
  const entries = [{ path: project.name, content: program, isExecutable: true }, ...data, ...systemdUnit(contents, "")];
  return tarGz(`${slug}-${version}`, withChecksums(entries));
}

export function debianArchitecture(processor: string): string {
  return DEBIAN_ARCHITECTURES[processor] ?? processor;
}

export function debianPackage(contents: Contents, program: Buffer, processor: string): Buffer {
  const { project, slug, version, description, data } = contents;
  const { maintainer = "unknown", depends = [] } = project.settings.package ?? {};
  const entries = [
    { path: `usr/bin/${project.name}`, content: program, isExecutable: true },
    ...data.map((entry) => ({ ...entry, path: `usr/share/${slug}/${entry.path}` })),
    ...systemdUnit(contents, "usr/lib/systemd/system/"),
  ];
  const needed = [...systemLibraries(program), ...depends];
  const control = textEntry("control", [
    `Package: ${slug}`,
    `Version: ${version}`,
    `Architecture: ${debianArchitecture(processor)}`,
    `Maintainer: ${maintainer}`,
    `Installed-Size: ${entries.reduce((sum, { content }) => sum + Math.ceil(content.length / 1024), 0)}`,
    ...(needed.length > 0 ? [`Depends: ${needed.join(", ")}`] : []),
    "Section: misc",
    "Priority: optional",
    `Description: ${description}`,
  ]);
  return ar([
    textEntry("debian-binary", ["2.0"]),
    { path: "control.tar.gz", content: tarGz(".", [control, checksums("md5sums", "md5", entries)]) },
    { path: "data.tar.gz", content: tarGz(".", entries) },
  ]);
}

/** A dynamically linked program names its libraries, and the version of each symbol that it takes from the C library. */
function systemLibraries(program: Buffer): string[] {
  const text = program.toString("latin1");
  const minors = [...text.matchAll(/\0GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor));
  if (minors.length === 0 || !text.includes("\0libc.so.6\0")) return [];
  return [
    `libc6 (>= 2.${Math.max(...minors)})`,
    ...(text.includes("\0libstdc++.so.6\0") ? ["libstdc++6"] : []),
    ...(text.includes("\0libgcc_s.so.1\0") ? ["libgcc-s1"] : []),
  ];
}

function systemdUnit({ project, slug, description }: Contents, folder: string): Entry[] {
  const service = project.settings.package?.service;
  if (!service) return [];
  const literal = (text: string): string => text.replaceAll("%", "%%");
  const word = (text: string): string =>
    /^[\w./:=@+-]+$/.test(text) ? text : `"${literal(text).replace(/["\\]/g, "\\$&").replaceAll("$", "$$$$")}"`;
  const lines = [
    ...["[Unit]", `Description=${literal(description).replace(/\\+$/, "")}`, "After=network.target", ""],
    ...["[Service]", `ExecStart=${[`/usr/bin/${project.name}`, ...service.arguments].map(word).join(" ")}`],
    ...["DynamicUser=yes", `StateDirectory=${slug}`, `LogsDirectory=${slug}`, "Restart=on-failure", ""],
    ...["[Install]", "WantedBy=multi-user.target"],
  ];
  return [textEntry(`${folder}${slug}.service`, lines)];
}
