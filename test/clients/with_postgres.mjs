import { checkClient } from "./common.mjs";
import { sql } from "./manual.mjs";

await checkClient(async (query, ...parameters) => (await sql.unsafe(query, parameters))[0].v);
await sql.end();
