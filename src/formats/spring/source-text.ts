const MOST_NAMES = 100

/** The body files that Groovy, Java or Kotlin text names, also where the code around them is not understood. */
export const fileNamesIn = (text: string): string[] =>
  [...text.matchAll(/\bfile(?:AsBytes)?\(\s*["']([^"'\n$]{1,200})["']/g)]
    .slice(0, MOST_NAMES)
    .map(([, name]) => name as string)
