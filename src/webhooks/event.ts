import type { EventName, ValueName } from '../settings/webhook-names.ts'

export type Values = Readonly<Record<ValueName, string>>

export interface Side {
  readonly name: string
  readonly version?: string | undefined
  readonly branch?: string | undefined
  readonly tags?: readonly string[] | undefined
}

/** Something that has happened to one pact. */
export interface WebhookEvent {
  readonly name: EventName
  readonly consumer: Side
  /** `descriptions` say why this version must verify the pact, such as "deployed in production". */
  readonly provider: Side & { readonly descriptions?: readonly string[] | undefined }
  readonly pactUrl: string
  readonly buildUrl?: string | undefined
  /** A run that tried only some interactions has no `success`. */
  readonly verification?: { readonly success: boolean | undefined; readonly url: string } | undefined
}

/** As the broker gives them: a list is joined by ", ", and what is not known is empty. */
export function valuesOf({ name, consumer, provider, pactUrl, buildUrl = '', verification }: WebhookEvent): Values {
  const status = (passed: string, failed: string, pending = 'pending'): string => {
    if (verification?.success === undefined) return pending
    return verification.success ? passed : failed
  }
  return {
    eventName: name,
    consumerName: consumer.name,
    consumerVersionNumber: consumer.version ?? '',
    consumerVersionBranch: consumer.branch ?? '',
    consumerVersionTags: consumer.tags?.join(', ') ?? '',
    consumerLabels: '',
    providerName: provider.name,
    providerVersionNumber: provider.version ?? '',
    providerVersionBranch: provider.branch ?? '',
    providerVersionTags: provider.tags?.join(', ') ?? '',
    providerVersionDescriptions: provider.descriptions?.join(', ') ?? '',
    providerLabels: '',
    pactUrl,
    verificationResultUrl: verification?.url ?? '',
    buildUrl,
    githubVerificationStatus: status('success', 'failure'),
    gitlabVerificationStatus: status('success', 'failed'),
    bitbucketVerificationStatus: status('SUCCESSFUL', 'FAILED', 'INPROGRESS'),
    azureDevOpsVerificationStatus: status('succeeded', 'failed'),
  }
}
