// The Pact Broker's names for events, and for the values that a webhook's request may hold.

export const EVENT_NAMES = [
  'contract_published',
  'contract_content_changed',
  'contract_requiring_verification_published',
  'provider_verification_published',
  'provider_verification_succeeded',
  'provider_verification_failed',
] as const
export type EventName = (typeof EVENT_NAMES)[number]

export const VALUE_NAMES = [
  'eventName',
  'consumerName',
  'consumerVersionNumber',
  'consumerVersionBranch',
  'consumerVersionTags',
  'consumerLabels',
  'providerName',
  'providerVersionNumber',
  'providerVersionBranch',
  'providerVersionTags',
  'providerVersionDescriptions',
  'providerLabels',
  'pactUrl',
  'verificationResultUrl',
  'buildUrl',
  'githubVerificationStatus',
  'gitlabVerificationStatus',
  'bitbucketVerificationStatus',
  'azureDevOpsVerificationStatus',
] as const
export type ValueName = (typeof VALUE_NAMES)[number]

/** Where a value goes; its one group is the name. */
export const SLOT = /\$\{pactbroker\.(\w+)\}/g
