import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

// These are older than this check. Any other file is checked.
const OLDER = [
  "benchmarks/page.js",
  "nqea/plots/{chart,draw,packed,page}.js",
  "nqea/plots/lab/lab.js",
  "nqea/plots/learn/show/{blocks,frames,lessons,pictures}.js",
  "nqea/plots/player/{controls,dom,head,labels,legend,map,markup,moment,panel,player,timeline,uncover}.js",
  "nqea/ui/{address,chart,load_plotly,preload}.js",
  "nqea/ui/compare/leaving.js",
  "nqea/ui/learn/mount.js",
  "nqea/ui/run/{connection,feed,release_focus}.js",
  "tests/browser/looks.js",
];

// The package's files are joined into one script, so each may use what another declares at its top level.
const sources = readdirSync("nqea", { recursive: true }).filter((name) => name.endsWith(".js"));
const text = sources.map((name) => readFileSync(`nqea/${name}`, "utf8")).join("\n");
const shared = [...text.matchAll(/^(?:async )?(?:function|class|const|let) (\w+)/gm)].map(([, name]) => name);

export default [
  { ignores: [".venv", ".ci", ...OLDER] },
  js.configs.recommended,
  {
    languageOptions: {
      globals: { ...globals.browser, ...Object.fromEntries([...shared, "Plotly"].map((name) => [name, "readonly"])) },
    },
    rules: {
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { varsIgnorePattern: `^(${shared.join("|")})$`, argsIgnorePattern: "^_" }],
    },
  },
];
