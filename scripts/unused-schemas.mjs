// An AWS client describes all its operations in one file, as arrays that esbuild cannot tell are free of side effects.
// Marking them as pure lets it drop those of the operations that nothing calls.
import { readFile } from 'node:fs/promises'

const SCHEMA = /^((?:export )?var [\w$]+ = )(\[[^;]*\]);$/gm

export const withoutUnusedSchemas = {
  name: 'unused-schemas',
  setup(esbuild) {
    esbuild.onLoad({ filter: /@aws-sdk.*dist-es.*schemas_0\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(SCHEMA, '$1/* @__PURE__ */ (() => $2)();'),
    }))
  },
}
