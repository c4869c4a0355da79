// A URL may hold a password or a signature, which must reach no message, manifest or job.

const SCHEME = /^\s*([a-z][a-z\d+.-]+):\/\//i;
/** In these, `?` and `#` are part of a name. */
const NAMING_SCHEMES = ["file", "s3"];

/** A URL without its user, password, query and fragment, to show or to store. A path comes back as it is. */
export function withoutSecrets(place: string | URL): string {
  const text = String(place);
  const scheme = SCHEME.exec(text)?.[1].toLowerCase();
  if (scheme === undefined) return text;
  if (NAMING_SCHEMES.includes(scheme)) return text.replace(/(?<=^[^/]*\/\/)[^/]*@/, "");
  // Where a URL is malformed, nobody can tell where its password ends.
  if (!URL.canParse(text)) return `${scheme}://…`;
  const { host, pathname } = new URL(text);
  return `${scheme}://${host}${pathname}`;
}
