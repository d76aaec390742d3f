// Values and checks for the JavaScript clients. clients.pl reads the lines that check() prints.
import { Buffer } from "node:buffer";
import { isDeepStrictEqual } from "node:util";

const awkward = [null, [], [null], ["NULL"],
  ["", "null", null, 'a "b", {c}\\', "it's", "\u017c", " %s ", "[1]"]];

const samples = {
  bool: [true, false, null],
  int2: [],
  int4: Array.from({ length: 50000 }, (_, i) => i),
  int8: ["9223372036854775807", null],
  float8: [0.1, Infinity],
  bytea: [Buffer.from([0, 255]), null],
  uuid: ["00000000-0000-0000-0000-000000000007"],
  timestamptz: [new Date("2000-01-01T00:00:00Z"), null],
  jsonb: [{ a: [1, null, 'b "c"'] }],
};

function check(name, got, want) {
  console.log(isDeepStrictEqual(got, want)
    ? `ok: ${name}`
    : `not ok: ${name}: ${String(JSON.stringify(got)).slice(0, 300)}`);
}

// valueOf(query, ...parameters) gives the column v of the first row.
export async function checkClient(valueOf) {
  for (const [element, value] of Object.entries(samples)) {
    check(element, await valueOf(`SELECT $1::exparray_${element} AS v`, value), value);
  }
  for (const [id, words] of awkward.entries()) {
    const got = await valueOf("INSERT INTO awkward VALUES ($1, $2) RETURNING words AS v", id, words);
    check(`awkward list ${id}`, got, words);
  }
  check("a list beside @>", await valueOf("SELECT points @> $1 AS v FROM series", [3]), true);
}
