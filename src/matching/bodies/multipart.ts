import { groupBy } from '../../base/groups.ts'
import { counted } from '../../base/words.ts'
import type { Body } from '../../contract/interaction.ts'
import type { MimePart } from '../../syntax/http/multipart.ts'
import type { Findings } from '../findings.ts'
import { lineFault } from '../headers.ts'
import { MISSING, missingReason } from '../names.ts'
import { isBounded } from '../rules.ts'
import type { Scope } from '../scope.ts'
import { checkSize, compareValue } from '../values.ts'
import type { ExamplePart } from './example.ts'
import { type Payload, payloadOf, Unreadable } from './payload.ts'

type CompareContent = (found: Findings, expected: Body, actual: Payload) => void

/** How a part is packed, which differs from one HTTP client to the next. */
const PACKAGING = new Set(['content-disposition', 'content-transfer-encoding', 'content-length'])

/** Compares parts by name, in any order. As in the reference implementation, further parts are allowed. */
export function compareMultipart(
  found: Findings,
  examples: readonly ExamplePart[],
  actual: Payload,
  scope: Scope,
  compareContent: CompareContent,
): void {
  const parts = actual.parts()
  const wanted = groupBy(examples, ({ name }) => name)
  if (parts instanceof Unreadable) {
    found.mismatch([...wanted.keys()], actual.text(), parts.reason)
    return
  }
  const given = groupBy(parts, ({ name }) => name)
  for (const [name, group] of wanted) {
    const others = given.get(name)
    if (!others) {
      const unexpected = [...given.keys()].filter((other) => !wanted.has(other))
      found.mismatchAt(name, 'a part', null, missingReason(name, unexpected))
      continue
    }
    const inner = scope.child(name)
    found.steps.push(name)
    if (inner.rules.some(isBounded)) checkSize(found, group.length, others.length, others.length, 'part', inner)
    else if (others.length < group.length) {
      found.mismatch(group.length, others.length, `has ${counted(others.length, 'part')}, not ${group.length}`)
    }
    for (const [at, part] of others.entries()) {
      const example = group[at] ?? (inner.rules.length > 0 ? group[0] : undefined)
      if (!example || found.done) break
      comparePackaging(found, example, part, inner)
      compareContent(found, example.body, payloadOf(part.bytes, part.headers.get('content-type')))
    }
    found.steps.pop()
  }
}

function comparePackaging(found: Findings, example: MimePart, actual: MimePart, scope: Scope): void {
  const kindOf = (part: MimePart): string => (part.isFile ? 'a file' : 'a field')
  if (example.isFile !== actual.isFile) {
    found.mismatch(kindOf(example), kindOf(actual), `is ${kindOf(actual)}, not ${kindOf(example)}`)
  }
  found.textual = true
  for (const [name, wanted] of example.headers) {
    const given = actual.headers.get(name)
    const inner = [scope.child(name), scope.child(titleCase(name))].find(({ own }) => own)
    found.steps.push(name)
    if (given === undefined) {
      if (!PACKAGING.has(name) && name !== 'content-type') found.mismatch(wanted, null, MISSING)
    } else if (inner) compareValue(found, wanted, given, inner)
    else if (!PACKAGING.has(name)) {
      const fault = lineFault(name, wanted, given)
      if (fault !== undefined) found.mismatch(wanted, given, fault)
    }
    found.steps.pop()
  }
}

const titleCase = (name: string): string => name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())
