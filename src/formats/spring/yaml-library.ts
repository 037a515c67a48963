// A module of its own, which loads with the first YAML file. The package's build for Node is CommonJS that calls
// `require`, which the command's bundle does not have.
// @ts-expect-error The package exports neither this build nor types for it.
import * as anywhere from '../../../node_modules/yaml/browser/index.js'

export type YamlLibrary = Pick<
  typeof import('yaml'),
  'isAlias' | 'isMap' | 'isScalar' | 'isSeq' | 'LineCounter' | 'parseAllDocuments'
>

export const library: YamlLibrary = {
  isAlias: anywhere.isAlias,
  isMap: anywhere.isMap,
  isScalar: anywhere.isScalar,
  isSeq: anywhere.isSeq,
  LineCounter: anywhere.LineCounter,
  parseAllDocuments: anywhere.parseAllDocuments,
}
