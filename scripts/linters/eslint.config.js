import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // The type checker knows the browser's names.
      "no-undef": "off",
      curly: "error",
      eqeqeq: "error",
      "max-len": ["error", 130],
      "max-statements-per-line": "error",
      "no-multi-assign": "error",
      "no-nested-ternary": "error",
      "no-return-assign": ["error", "always"],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
