// The small bodies of the requests about pacticipants, versions and deployments.
import type { Incoming } from '../incoming.ts'
import validate from './fields.schema.json?validator'
import { readDocument } from './hal.ts'

type Text =
  'name' | 'displayName' | 'repositoryUrl' | 'mainBranch' | 'branch' | 'buildUrl' | 'applicationInstance' | 'target'

export type Fields = { readonly [Name in Text]?: string | null } & {
  readonly currentlyDeployed?: boolean
  readonly currentlySupported?: boolean
}

export const readFields = (incoming: Incoming): Promise<Fields> => readDocument<Fields>(incoming, validate)
