// Every kind of warning. Users filter and silence by these names, so a name never changes once it is released.
// Each also has a row in docs/reference/warnings.md, which a test checks.

interface KindOfWarning {
  /** Whether a caller may get another answer than the file's author meant. */
  readonly changesAnswer: boolean
  readonly explanation: string
}

const changing = (explanation: string): KindOfWarning => ({ changesAnswer: true, explanation })
const harmless = (explanation: string): KindOfWarning => ({ changesAnswer: false, explanation })

/** In the order in which they are shown: those that change an answer come first. */
export const WARNING_KINDS = {
  'left-out': changing('A stub or a contract needs what pacthost cannot do, so it is not served.'),
  shadowed: changing('Another interaction answers the request of this one.'),
  'equal-priority': changing('Stubs of one priority match one request, and WireMock may choose another of them.'),
  'shared-request': changing('Two providers answer one request, so a caller must name the one that it means.'),
  'damaged-body-file': changing('A body file holds what Git left there in place of its content.'),
  'unfilled-template': changing('Text that looks like a template is sent as it stands.'),
  'action-not-run': changing('A stub is served without its webhooks or other actions.'),
  'plugin-not-run': changing('A body needs a Pact plugin, so it is compared and served as recorded.'),
  'narrow-request': changing('A request is written so that it matches less than it seems to.'),
  'missing-request': changing('A stub has no request, so it matches every request.'),
  'broken-rule': changing('A matching rule cannot be read, so only the example matches there.'),
  'example-out-of-bounds': changing('An example list has more or fewer items than its rule allows.'),
  'generator-fallback': changing('A generator cannot be used, so the example stands in for its value.'),
  'invalid-made-body': changing('A response has no example, and the body that is made from its schema breaks it.'),
  'ignored-keyword': changing('A part of an OpenAPI document cannot be used as it is written.'),
  'guessed-encoding': changing('A file is not UTF-8, so its accented letters may be wrong.'),
  'platform-limit': changing('Some cloud refuses or alters this request or response.'),
  'unused-rule': harmless('A rule or a generator points at nothing in the example.'),
  'broken-response-rule': harmless('A rule of a response or a message cannot be read, so verify asks for the example.'),
  'example-breaks-rule': harmless('An example does not satisfy its own rule, and is accepted all the same.'),
  'example-breaks-schema': harmless('A response example breaks its own schema, and is served all the same.'),
  'partial-regex': harmless('A regex covers only part of its example, so it is searched for within a value.'),
  'bad-example-request': harmless('The request that curl lines and verify send does not get this answer.'),
  'unused-field': harmless('A field of a stub has no effect.'),
  'loose-syntax': harmless('A slip in a file was read as its author must have meant it.'),
  'unnamed-party': harmless('The consumer or the provider has no name.'),
  'ignored-contract': harmless('A contract is marked as ignored, so it is not served.'),
  'served-by-mapping': harmless('A Groovy contract lies beside its mapping, which answers for it.'),
  'not-a-contract': harmless('A file holds no contract, so it is passed over.'),
  'not-checked': harmless('An interaction is too large for its examples to be checked against its rules.'),
} as const

export type WarningKind = keyof typeof WARNING_KINDS

export const WARNING_KIND_NAMES = Object.keys(WARNING_KINDS) as WarningKind[]
