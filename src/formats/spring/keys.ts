export const isYamlKey = (key: string): boolean => /\.ya?ml$/i.test(key)

/** YAML, or Groovy, Java or Kotlin. */
export const isSpringKey = (key: string): boolean => isYamlKey(key) || /\.(?:groovy|java|kts?)$/i.test(key)
