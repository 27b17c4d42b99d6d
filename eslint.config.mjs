import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["*", "!survperm", "!tools", "!docs", "!eslint.config.mjs"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  // The pages open from a folder, where a browser loads no modules.
  { files: ["tools/site/pages/assets/*.js"], languageOptions: { sourceType: "script" } },
];
