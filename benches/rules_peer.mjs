// Prints the seconds that trie-rules takes, at best, to rewrite a text that is already in memory.
// Usage: node rules_peer.mjs PACKAGE_FOLDER RULES.json TEXT RESULT ROUNDS
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, rulesPath, textPath, resultPath, rounds] = process.argv.slice(2);
const entry = createRequire(join(folder, "index.js")).resolve("trie-rules");
const { buildTrie, searchAndReplace } = await import(pathToFileURL(entry));

// The package only heeds the short spellings of `match`; it takes "whole" for "any".
const short = { whole: "w", alone: "a", any: "" };
const rules = JSON.parse(readFileSync(rulesPath, "utf8"), (key, value) =>
  key === "match" ? (short[value] ?? value) : value,
);
const trie = buildTrie(rules);
const text = readFileSync(textPath, "utf8");
const lines = text.split("\n");

// Which of the two ways is faster depends on the text, and the package gets the better one.
const ways = [() => [searchAndReplace(trie, text)], () => lines.map((line) => searchAndReplace(trie, line))];
let best = Infinity;
let result;
for (let round = 0; round < Number(rounds); round++) {
  for (const way of ways) {
    const start = performance.now();
    result = way();
    best = Math.min(best, performance.now() - start);
  }
}
writeFileSync(resultPath, result.join("\n"));
console.log(best / 1000);
