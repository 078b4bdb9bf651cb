import pg from "pg";
import { GeonoteError, messageOf } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { checkOptions, isPlainObject } from "../../support/options.js";
import { type ConnectionSettings, type PostgresConnection, SETTING_RULES } from "./settings.js";

const CONNECT_TIMEOUT_MS = 20_000;
const EXAMPLE = '"postgresql://user:password@localhost:5432/database"';

/** The driver's settings. No message here repeats what was given, since any part of it may be the password. */
function configOf(connection: unknown, call: string): pg.ClientConfig {
  if (isPlainObject(connection)) {
    if (typeof (connection.password ?? "") !== "string")
      throw new GeonoteError(`${call}: password must be text.`);
    return checkOptions<ConnectionSettings>(call, connection, SETTING_RULES) as pg.ClientConfig;
  }
  const text = connection instanceof URL ? connection.href : connection;
  // SQLAlchemy's URLs name a Python driver after a plus.
  const rest =
    typeof text === "string" ? /^postgres(?:ql)?(?:\+\w+)?:\/\/(.*)$/is.exec(text.trim())?.[1] : undefined;
  if (rest === undefined) {
    throw new GeonoteError(
      `${call}: the second argument must be a URL such as ${EXAMPLE}, or { host, port, database, user, password }.`,
    );
  }
  if (
    /[/?#].*@/s.test(rest.replace(/([?&]\w+=)[^&]*/g, "$1")) ||
    !URL.canParse(`postgresql://${rest.replace("@/", "@localhost/")}`)
  ) {
    throw new GeonoteError(
      `${call}: the URL is not like ${EXAMPLE}. Pass a password that has / ? or # through encodeURIComponent, or give { host, port, database, user, password }.`,
    );
  }
  return { connectionString: `postgresql://${rest}` };
}

async function connect(connection: PostgresConnection, call: string): Promise<pg.Client> {
  const config = configOf(connection, call);
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({
      application_name: "geonote",
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      ...config,
    });
    // A lost connection also fails the query that is running, which is where it is reported.
    client.on("error", () => {});
    await client.connect();
    return client;
  } catch (error) {
    await client?.end();
    const reason = messageOf(error) || (error as { code?: string }).code;
    const message = client
      ? `PostgreSQL at ${client.host}:${client.port} (${reason})`
      : "PostgreSQL with these settings";
    // The cause is left out: the driver's errors may hold the URL.
    throw new GeonoteError(
      `${call}: cannot connect to ${client?.password ? message.replaceAll(client.password, "***") : message}. ` +
        "Check that the server is running, and the host, port, database, user and password.",
    );
  }
}

/** Runs `work` in one transaction, on a connection of its own. An error or an interrupt undoes it all. */
export async function inTransaction<T>(
  connection: PostgresConnection,
  call: string,
  access: "READ ONLY" | "READ WRITE",
  work: (client: pg.Client) => Promise<T>,
): Promise<T> {
  const client = await connect(connection, call);
  const { signal } = host;
  const hangUp = (): void => void client.end();
  signal?.addEventListener("abort", hangUp);
  try {
    signal?.throwIfAborted();
    await client.query(
      `BEGIN ${access}; SET LOCAL datestyle = ISO; SET LOCAL intervalstyle = iso_8601; SET LOCAL bytea_output = hex; SET LOCAL extra_float_digits = 3`,
    );
    const result = await work(client);
    await client.query("COMMIT");
    return result;
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof GeonoteError
      ? error
      : new GeonoteError(`${call}: ${serverMessage(error)}`, { cause: error });
  } finally {
    signal?.removeEventListener("abort", hangUp);
    await client.end();
  }
}

function serverMessage(error: unknown): string {
  const { detail, hint, where } = error as pg.DatabaseError;
  const sentences = [messageOf(error), detail, where?.slice(0, 200), hint].filter(Boolean) as string[];
  return sentences.map((sentence) => sentence.replace(/\.?$/, ".")).join(" ");
}
