/** A JSON Schema, from a JSON file or a module's default export, compiled by ajv at build time. */
declare module '*?validator' {
  const validate: import('ajv').ValidateFunction
  export default validate
}

/** The text of a browser script or style sheet, bundled at build time. */
declare module '*?bundle' {
  const text: string
  export default text
}

/** A hash of a module and all that it imports, libraries included, taken at build time. */
declare module '*?digest' {
  const digest: string
  export default digest
}
