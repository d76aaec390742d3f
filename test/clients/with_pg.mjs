import { checkClient } from "./common.mjs";
import { conn } from "./manual.mjs";

await checkClient(async (query, ...parameters) => (await conn.query(query, parameters)).rows[0].v);
await conn.end();
