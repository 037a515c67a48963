// A module of its own, which loads with the first YAML file.
import { isAlias, isMap, isScalar, isSeq, LineCounter, parseAllDocuments } from 'yaml'

export const library = { isAlias, isMap, isScalar, isSeq, LineCounter, parseAllDocuments }

export type YamlLibrary = typeof library
