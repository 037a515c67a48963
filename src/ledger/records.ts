// What the ledger stores. docs/internals/stored-formats.md describes where. Times are in ISO 8601.

/** A version, and its place in an order: of its application's versions, or of those added to a branch. */
export interface Placed {
  readonly number: string
  readonly order: number
}

export interface Environment {
  readonly uuid: string
  readonly name: string
  readonly displayName?: string | undefined
  readonly production: boolean
  readonly contacts?: readonly unknown[] | undefined
  readonly createdAt: string
}

/** A deployment or a release. It is live until it has `endedAt`. */
export interface Deployment {
  readonly id: string
  readonly kind: 'deployed' | 'released'
  /** The environment's name. */
  readonly environment: string
  readonly number: string
  readonly instance?: string | undefined
  /** While it is live: the version's pacts when it was last recorded. A later publish does not change what runs. */
  readonly pacts?: readonly PublishedPact[] | undefined
  readonly createdAt: string
  readonly endedAt?: string | undefined
}

/** A pact that the mock served without the ledger having seen it published. */
export interface EarlierPact {
  readonly provider: string
  readonly hash: string
  /** The consumer version, where the file named one that has not published since. */
  readonly number?: string | undefined
}

export interface Application {
  readonly name: string
  /** Random. A served pact that carries it is known to this ledger. */
  readonly mark: string
  readonly createdAt: string
  readonly displayName?: string | undefined
  readonly repositoryUrl?: string | undefined
  readonly mainBranch?: string | undefined
  readonly isMainBranchChosen?: boolean | undefined
  readonly newest?: Placed | undefined
  /** All that it has ever had. */
  readonly consumers: readonly string[]
  /** All that it has ever had, each with the newest version that has a pact with it. */
  readonly providers: readonly { readonly name: string; readonly newest: Placed }[]
  readonly deployments: readonly Deployment[]
  readonly earlierPacts: readonly EarlierPact[]
  /** The versions that a clean-up is removing. */
  readonly pruning: readonly string[]
}

export interface PublishedPact {
  readonly provider: string
  readonly hash: string
  readonly publishedAt: string
}

export interface Version extends Placed {
  readonly createdAt: string
  readonly buildUrl?: string | undefined
  readonly branches: readonly { readonly name: string; readonly order: number }[]
  readonly tags: readonly string[]
  readonly pacts: readonly PublishedPact[]
  /** The hashes that it had before a merge or another publish, for the clean-up. */
  readonly formerHashes: readonly string[]
  /** It had pacts when a clean-up removed it, and has been made again. */
  readonly hasLostPacts?: boolean | undefined
  /** The end of its last deployment that the application's record no longer has room for. */
  readonly lastLiveAt?: string | undefined
  /** It has published an OpenAPI document. */
  readonly hasDocument?: boolean | undefined
}

/** A branch or a tag of an application. */
export interface Label {
  readonly kind: 'branch' | 'tag'
  readonly name: string
}

export interface Head {
  readonly name: string
  readonly createdAt: string
  /** Absent once the branch is deleted. */
  readonly newest?: Placed | undefined
  /** Versions that were added up to this order left with the deleted branch. */
  readonly deletedUpTo?: number | undefined
}

/** A pact's content. The hash covers its parties too. */
export interface PactContent {
  readonly consumer: string
  readonly provider: string
  readonly hash: string
  readonly bytes: Uint8Array
}

export interface Result {
  readonly consumer: string
  readonly provider: string
  readonly hash: string
  readonly providerVersion: string
  /** `partial`: nothing failed, but some interactions were not tried. It counts as no result. */
  readonly outcome: 'passed' | 'failed' | 'partial'
  /** Whether the provider answered the requests, or its OpenAPI document was compared with them. */
  readonly method: 'replay' | 'comparison'
  readonly verifiedAt: string
  readonly buildUrl?: string | undefined
  /** The tool and its version. */
  readonly verifiedBy?: string | undefined
  /** For people: which interactions failed or were not tried. */
  readonly detail?: string | undefined
}

/** When a provider's branch or tag first passed a pact; `firmAt` leaves out passes as work in progress. */
export interface Pass extends Label {
  readonly at: string
  readonly firmAt?: string | undefined
}
