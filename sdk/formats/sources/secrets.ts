// A URL may hold a password or a signature, which must reach no message, manifest or job.

const SCHEME = /^\s*([a-z][a-z\d+.-]+):\/\//i;
/** In these, `?` and `#` are part of a name. */
const NAMING_SCHEMES = ["file", "s3"];
/** Blanking every shorter piece of a header would leave a message unreadable. */
const SHORTEST_SECRET = 4;

export const isUrl = (text: string): boolean => SCHEME.test(text);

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

/** For text from elsewhere, such as the error of a `fetch`, which may quote a URL, a query or one of `secrets`. */
export function textWithoutSecrets(text: string, secrets: readonly string[] = []): string {
  const withoutUrls = text.replace(/[a-z][a-z\d+.-]+:\/\/\S*[^\s'")]/gi, withoutSecrets).replace(/\?\S*[^\s'")]/g, "");
  return secrets.reduce(
    (rest, secret) => (secret.length < SHORTEST_SECRET ? rest : rest.replaceAll(secret, "…")),
    withoutUrls,
  );
}
