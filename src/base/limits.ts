const MB = 1024 * 1024

/** Every bound on input. docs/reference/limits.md lists them for users. */
export const LIMITS = {
  requestBodyBytes: 10 * MB,
  contractFileBytes: 20 * MB,
  unpackedJarBytes: 50 * MB,
  jarEntries: 20_000,
  yamlFileBytes: 2 * MB,
  yamlNodes: 750_000,
  yamlRequestValues: 100_000,
  groovyFileBytes: MB / 2,
  groovyDepth: 50,
  groovyVariableBytes: 5 * MB,
  jarContractBytes: 20 * MB,
  bodyFilesBytes: 40 * MB,
  referredBytes: 100 * MB,
  templatedBodyBytes: 20 * MB,
  jsonDepth: 200,
  jsonValues: 1_000_000,
  fileJsonValues: 2_000_000,
  fileMemoryBytes: 80 * MB,
  fileInteractions: 50_000,
  numberLength: 1_000,
  xmlDepth: 200,
  xmlNodes: 200_000,
  multipartParts: 1_000,
  formFields: 100_000,
  generatedLength: 100_000,
  delayMilliseconds: 120_000,
} as const

/** Input went past one of the `LIMITS`. */
export class LimitError extends Error {
  readonly limit: keyof typeof LIMITS

  constructor(limit: keyof typeof LIMITS, what: string) {
    super(`${what} exceeds the limit of ${LIMITS[limit]} (${limit})`)
    this.limit = limit
  }
}
