/** Any key or any index: `.*` or `[*]`. */
export const ANY: unique symbol = Symbol('*')

/** A key (in XML: an element, `@attribute` or `#text`), an index, or `ANY`. */
export type Step = string | number | typeof ANY

/** A place inside a value; empty for the value itself. */
export type ValuePath = readonly Step[]

const STEP =
  /\[(\d+)\]|(\[\*\]|\.\*(?=$|[.[]))|\['((?:[^\\]|\\.)*?)'\]|\["((?:[^"\\]|\\.)*)"\]|\[([^\]'"]+)\]|\.([^.[]*)/sy

/** Parses a path such as `$.items[*]['first name']`; undefined when it is malformed. The `$` is optional. */
export function parsePath(text: string): ValuePath | undefined {
  const rest = /^\$(?:$|[.[])/.test(text) ? text.slice(1) : /^(?:$|[.[])/.test(text) ? text : `.${text}`
  const steps: Step[] = []
  STEP.lastIndex = 0
  while (STEP.lastIndex < rest.length) {
    const match = STEP.exec(rest)
    if (!match) return undefined
    const [, index, any, single, double, bare, dotted] = match
    const quoted = single ?? double
    if (index !== undefined) steps.push(Number(index))
    else if (any) steps.push(ANY)
    else if (quoted !== undefined) steps.push(quoted.replace(/\\(['"\\])/g, '$1'))
    else if (bare || dotted) steps.push((bare || dotted) as string)
  }
  return steps
}

export function formatPath(path: ValuePath): string {
  let text = '$'
  for (const step of path) {
    if (step === ANY) text += '[*]'
    else if (typeof step === 'number') text += `[${step}]`
    else text += /^[@#]?[\p{L}_][\p{L}\d_:-]*$/u.test(step) ? `.${step}` : `['${step.replace(/['\\]/g, '\\$&')}']`
  }
  return text
}
