/** ESLint's rules for the layers of www/. docs/contributing/architecture.md says what belongs in each. */

import { join } from "node:path";
import boundaries from "eslint-plugin-boundaries";

/** The folders of www/. Each may import only those before it. */
export const LAYERS = ["solver", "state", "ui", "features", "app", "build"];

/** The WebAssembly module's bindings, which only the solver may import. */
const BINDINGS = "pkg";

const elements = [
  // Each feature is an element of its own, so that an import between two of them is checked too.
  ...LAYERS.map((type) => ({ type, pattern: type === "features" ? "www/features/*" : `www/${type}` })),
  { type: BINDINGS, pattern: BINDINGS },
].map((element) => ({ ...element, partialMatch: false }));

const policies = LAYERS.map((type, index) => ({
  from: { element: { type } },
  allow: { to: { element: { type: index === 0 ? BINDINGS : LAYERS.slice(0, index) } } },
}));

export const layers = [
  {
    files: ["www/**/*.{js,mjs,ts,tsx}"],
    plugins: { boundaries },
    settings: {
      "boundaries/root-path": join(import.meta.dirname, "..", ".."),
      "boundaries/elements": elements,
      // Besides `import`, `import()` and `export from`, which are checked by default.
      "boundaries/additional-dependency-nodes": [
        {
          name: "url",
          kind: "value",
          selector:
            "NewExpression[callee.name=URL][arguments.1.object.type=MetaProperty] > Literal:first-child",
        },
      ],
    },
    rules: {
      "boundaries/no-unknown-files": "error",
      "boundaries/no-unknown-dependencies": "error",
      "boundaries/dependencies": [
        "error",
        {
          default: "disallow",
          policies,
          message:
            `A folder of www/ imports only those before it in ${LAYERS.join(", ")}, ` +
            "and no feature imports another. Share it through state/ or ui/, or pass it in from app/.",
        },
      ],
    },
  },
  {
    // The solver is also the npm package, which must work without a page.
    files: ["www/solver/**"],
    rules: {
      "no-restricted-globals": ["error", "window", "document", "location", "history"],
      "no-restricted-imports": ["error", { patterns: ["preact", "@preact/*"] }],
    },
  },
];
