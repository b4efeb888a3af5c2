/** The libraries that bundled classes need. Each has a folder of its name in runtime/bindings/. */
import type { Packages } from "../../system/platform/install-hints.ts";

export interface LibraryFacts {
  readonly title: string;
  readonly pkgConfig: string;
  /** Undefined if it is not known. */
  readonly header?: string;
  /** For the linker, where pkg-config does not know the library. */
  readonly linked: readonly string[];
  readonly packages: Packages;
  /** What needs it, for `sappeur doctor`. */
  readonly usedBy?: string;
}

/** Most managers name the package with the headers by adding a suffix, and the others have no such package. */
function packagesOf(apt: string, plain: string, others: Packages = {}): Packages {
  const devel = `${plain}-devel`;
  return { apt, dnf: devel, zypper: devel, apk: `${plain}-dev`, pacman: plain, brew: plain, msys2: plain, ...others };
}

export const KNOWN_LIBRARIES: ReadonlyMap<string, LibraryFacts> = new Map(
  Object.entries({
    openssl: {
      title: "OpenSSL",
      pkgConfig: "openssl",
      header: "openssl/ssl.h",
      linked: ["-lssl", "-lcrypto"],
      packages: packagesOf("libssl-dev", "openssl", { zypper: "libopenssl-devel" }),
      usedBy: "TLS, Sha256",
    },
    sqlite3: {
      title: "SQLite",
      pkgConfig: "sqlite3",
      header: "sqlite3.h",
      linked: ["-lsqlite3"],
      packages: packagesOf("libsqlite3-dev", "sqlite", { zypper: "sqlite3-devel", msys2: "sqlite3" }),
      usedBy: "Database",
    },
    pcre2: {
      title: "PCRE2",
      pkgConfig: "libpcre2-8",
      header: "pcre2posix.h",
      linked: ["-lpcre2-8"],
      packages: packagesOf("libpcre2-dev", "pcre2"),
      usedBy: "Regex",
    },
    zlib: {
      title: "zlib",
      pkgConfig: "zlib",
      header: "zlib.h",
      linked: ["-lz"],
      packages: packagesOf("zlib1g-dev", "zlib"),
      usedBy: "Gzip",
    },
    curl: {
      title: "libcurl",
      pkgConfig: "libcurl",
      header: "curl/curl.h",
      linked: ["-lcurl"],
      packages: packagesOf("libcurl4-openssl-dev", "curl", { dnf: "libcurl-devel", zypper: "libcurl-devel" }),
      usedBy: "HttpClient",
    },
    png: {
      title: "libpng",
      pkgConfig: "libpng",
      header: "png.h",
      linked: ["-lpng", "-lz"],
      packages: packagesOf("libpng-dev", "libpng", { zypper: "libpng16-devel" }),
      usedBy: "PNG files",
    },
    jpeg: {
      title: "libjpeg",
      pkgConfig: "libjpeg",
      header: "jconfig.h",
      linked: ["-ljpeg"],
      packages: packagesOf("libjpeg-dev", "libjpeg-turbo", { zypper: "libjpeg8-devel", brew: "jpeg-turbo" }),
      usedBy: "JPEG files",
    },
    sdl2: {
      title: "SDL2",
      pkgConfig: "sdl2",
      header: "SDL2/SDL_version.h",
      linked: ["-lSDL2"],
      packages: packagesOf("libsdl2-dev", "SDL2", { apk: "sdl2-dev", pacman: "sdl2-compat", brew: "sdl2" }),
      usedBy: "Window",
    },
  }),
);

/** Any other name is that of a package of pkg-config, or else of a library on the linker's path. */
export function factsOf(name: string): LibraryFacts {
  const linked = [`-l${name.replace(/^lib(?=.)/, "")}`];
  return KNOWN_LIBRARIES.get(name) ?? { title: name, pkgConfig: name, linked, packages: {} };
}
