export const isYamlKey = (key: string): boolean => /\.ya?ml$/i.test(key)

export const isGroovyKey = (key: string): boolean => /\.groovy$/i.test(key)

/** YAML, or Groovy, Java or Kotlin. */
export const isSpringKey = (key: string): boolean => isYamlKey(key) || /\.(?:groovy|java|kts?)$/i.test(key)

const MAKES_CONTRACT = /\b(?:Contract|GroovyDsl)\s*\.\s*(?:make\b|\*)|\.spec\.Contract\s+as\s/
const TEST_CLASS = /^(?:\w+ ){0,2}class (?:\w+ extends )?[\w.]*(?:Spec|Specification|Tests?|TestCase|IT)\b/m

/** Whether a Groovy file makes contracts, and is not a test that holds some in its class. */
export const holdsContracts = (text: string): boolean => MAKES_CONTRACT.test(text) && !TEST_CLASS.test(text)
