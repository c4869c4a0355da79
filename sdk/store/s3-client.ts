// The AWS client is optional, so it is loaded here and nowhere else, in a way that bundlers do not follow.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Aws from "@aws-sdk/client-s3";
import { EegDepthError } from "../errors/error.js";

const PACKAGE = "@aws-sdk/client-s3";
/** Other servers than Amazon's mostly ignore the region, and Amazon's redirects to the right one. */
const FALLBACK_REGION = "us-east-1";
/** The client's own default is to wait for ever. */
const TIMEOUTS_MS = { connectionTimeout: 10_000, socketTimeout: 30_000 };

function loadPeer(): typeof Aws {
  try {
    // A CommonJS bundle has no `import.meta`.
    return createRequire(import.meta.url || resolve(process.argv[1] ?? "app"))(PACKAGE);
  } catch (cause) {
    const message = `Paths that begin with s3:// need one more package. Install it beside eeg-depth: npm install ${PACKAGE}`;
    throw new EegDepthError("missing-dependency", message, { cause });
  }
}

async function connect(): Promise<Aws.S3> {
  const { S3 } = loadPeer();
  // Every thread would print eight lines on what later versions of the client will need.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const usual = new S3({}).config;
  return new S3({
    region: await usual.region().catch(() => FALLBACK_REGION),
    followRegionRedirects: true,
    // Other servers than Amazon's seldom have a host name for each bucket.
    forcePathStyle: Boolean(await usual.serviceConfiguredEndpoint?.()),
    requestHandler: TIMEOUTS_MS,
  });
}

let client: Promise<Aws.S3> | undefined;

/** One for each thread. Its endpoint, region and keys come from the usual variables, files and roles. */
export function s3Client(): Promise<Aws.S3> {
  client ??= connect();
  return client;
}
