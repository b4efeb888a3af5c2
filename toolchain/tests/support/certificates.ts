/** Certificates for the tests of TLS, made by the openssl command. */
import { join } from "node:path";
import * as assert from "uvu/assert";
import { execute } from "./commands.ts";
import { folderWith } from "./project-fixture.ts";

const LOCAL = "DNS:localhost,IP:127.0.0.1";
// Only `openssl ca` can date a certificate in the past.
const AUTHORITY = `[ca]
default_ca = own
[own]
database = index
new_certs_dir = .
serial = serial
default_md = sha256
unique_subject = no
copy_extensions = copy
policy = any
[any]
commonName = supplied
`;

export interface KeyPair {
  certificate: string;
  key: string;
}

/** All but `selfSigned` are signed by `authority`, and all but `wrongName` are for localhost and 127.0.0.1. */
export async function makeCertificates() {
  const cwd = folderWith({ "ca.cnf": AUTHORITY, index: "", serial: "01\n" });
  const openssl = async (...args: string[]) => {
    const { status, stderr } = await execute("openssl", args, { cwd });
    assert.is(status, 0, stderr);
  };
  const request = async (name: string, more: string[]): Promise<KeyPair> => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
    await openssl("req", ...key, "-subj", `/CN=${name}`, "-out", `${name}.pem`, ...more);
    return { certificate: join(cwd, `${name}.pem`), key: join(cwd, `${name}.key`) };
  };
  const signed = async (name: string, hosts: string, dates = ["-days", "2"]) => {
    const pair = await request(name, ["-addext", `subjectAltName=${hosts}`]);
    const signer = ["-config", "ca.cnf", "-cert", "authority.pem", "-keyfile", "authority.key"];
    await openssl("ca", "-batch", "-notext", ...signer, ...dates, "-in", `${name}.pem`, "-out", `${name}.crt`);
    return { ...pair, certificate: join(cwd, `${name}.crt`) };
  };
  const authority = (await request("authority", ["-x509", "-days", "2"])).certificate;
  return {
    authority,
    good: await signed("good", LOCAL),
    renewed: await signed("renewed", LOCAL),
    expired: await signed("expired", LOCAL, ["-startdate", "20200101000000Z", "-enddate", "20200102000000Z"]),
    wrongName: await signed("wrong", "DNS:other.test"),
    selfSigned: await request("self", ["-x509", "-days", "2", "-addext", `subjectAltName=${LOCAL}`]),
  };
}
