import { Remark } from './common.ts'
import { gives, inPath, inQuery, NEXT, operation, type Paths, takes } from './operation.ts'
import { FILE, KEY, StoredPact } from './pacts.ts'
import {
  COUNT,
  closedObject,
  listOf,
  NAME,
  namedObject,
  noted,
  object,
  oneOf,
  orNull,
  TEXT,
  type TypeOf,
} from './schema.ts'

const Version = namedObject('Version', {
  id: TEXT,
  time: noted('When it was replaced or deleted.', TEXT),
  expires: TEXT,
  cause: oneOf('replaced', 'deleted'),
  size: COUNT,
})
export type Version = TypeOf<typeof Version>

const Versions = namedObject('Versions', { versions: listOf(Version) })
export type Versions = TypeOf<typeof Versions>

const ChangedFiles = namedObject('ChangedFiles', {
  files: listOf(object({ key: TEXT, latest: Version })),
  days: noted('How long a version is kept.', COUNT),
  next: NEXT,
})
export type ChangedFiles = TypeOf<typeof ChangedFiles>

export const Restore = closedObject({ restore: noted('The id of a version.', NAME) })

const InteractionChange = namedObject('InteractionChange', {
  change: oneOf('added', 'removed', 'changed'),
  description: TEXT,
  states: listOf(TEXT),
  consumer: TEXT,
  provider: TEXT,
  request: noted('Such as "GET /users"; null for a message.', orNull(TEXT)),
  parts: noted('What differs in one that has changed, such as "response body".', listOf(TEXT)),
})
export type InteractionChange = TypeOf<typeof InteractionChange>

const CHANGES = { changes: listOf(InteractionChange), unchanged: COUNT }
const Changes = object(CHANGES)
export type Changes = TypeOf<typeof Changes>

const Preview = namedObject('Preview', { ...CHANGES, consumer: TEXT, provider: TEXT, warnings: listOf(Remark) })
export type Preview = TypeOf<typeof Preview>

const Branches = namedObject('Branches', { branches: listOf(object({ name: TEXT, files: COUNT })) })
export type Branches = TypeOf<typeof Branches>

const Branch = namedObject('Branch', { name: TEXT, files: listOf(TEXT), ...CHANGES })
export type Branch = TypeOf<typeof Branch>

export const HISTORY_PATHS: Paths = {
  '/history': {
    get: operation(
      'listChangedFiles',
      'The files that were replaced or deleted, the latest first',
      { 200: gives('One page', ChangedFiles) },
      { parameters: [inQuery('cursor', 'The "next" of the page before.')] },
    ),
  },
  '/history/{key}': {
    parameters: [KEY],
    get: operation('listVersions', "A file's earlier versions, newest first", { 200: gives('The versions', Versions) }),
    post: operation(
      'restoreVersion',
      'Store an earlier version again',
      { 200: gives('Restored', StoredPact) },
      takes(Restore),
    ),
  },
  '/changes/{key}': {
    parameters: [KEY],
    get: operation(
      'compareVersions',
      'How the interactions of two versions of a file differ',
      { 200: gives('The changes', Changes) },
      { parameters: ['from', 'to'].map((name) => inQuery(name, "A version's id; by default the file as it is.")) },
    ),
    post: operation(
      'previewPact',
      'Validate a file and say what storing it would change, without storing it',
      { 200: gives('The changes', Preview) },
      { requestBody: { required: true, ...FILE } },
    ),
  },
  '/branches': {
    get: operation('listBranches', 'The branches that have files', { 200: gives('The branches', Branches) }),
  },
  '/branches/{name}': {
    parameters: [inPath('name', 'The name of the branch, with "~" for each slash.')],
    get: operation('compareBranch', 'How a branch differs from the main pacts', { 200: gives('The branch', Branch) }),
    delete: operation('deleteBranch', "Remove a branch's files", {
      204: { description: 'It is gone' },
      202: { description: 'One request could not remove all; repeat it' },
    }),
  },
}
