// The request of one interaction. Each part is worked out when it is first asked for.
import { once } from '../../../base/memo.ts'
import type { Mismatch } from '../../../contract/comparison.ts'
import type { ActualRequest } from '../../../contract/exchange.ts'
import { type Body, type Field, type HttpRequest, NONE, type Part } from '../../../contract/interaction.ts'
import type { RequestSchema } from '../../../contract/operation.ts'
import { fieldOf } from '../../stubs/parts.ts'
import type { DeclaredResponse } from '../responses/declared.ts'
import { mismatchesOf } from './check.ts'
import { exampleBody, exampleFields, examplePath } from './example.ts'
import { Given } from './given.ts'
import type { Inputs } from './inputs.ts'
import { equalValues, excusedBy, type NamedRequest, namedRequests } from './named.ts'
import { rulesOf } from './words.ts'

export function requestOf(method: string, inputs: () => Inputs, response: DeclaredResponse): HttpRequest {
  const { example, status, accept } = response
  const named = (): NamedRequest | undefined =>
    example === undefined ? undefined : namedRequests(inputs()).get(example)
  const path = once(() => ({ value: examplePath(inputs(), named()), rules: NONE, generators: NONE }))
  const fields = once(() => exampleFields(inputs(), named()))
  const body = once(() => exampleBody(inputs(), named(), method))
  const schema: RequestSchema = {
    mismatches(request): readonly Mismatch[] {
      const given = new Given(inputs(), request)
      const found = mismatchesOf(inputs(), given)
      const own = found.length ? named() : undefined
      return own && equalValues(own, given) ? mismatchesOf(inputs(), given, excusedBy(own, status, given)) : found
    },
    get rules(): RequestSchema['rules'] {
      return rulesOf(inputs())
    },
  }
  return {
    method,
    schema,
    get path(): Part<string> {
      return path()
    },
    get query(): readonly Field[] {
      return fields().query
    },
    get headers(): readonly Field[] {
      return accept === undefined ? fields().headers : [...fields().headers, fieldOf('Accept', [accept])]
    },
    get body(): Body | undefined {
      return body()
    },
  }
}

const NO_EXAMPLES: ReadonlyMap<string, number> = new Map()

export function examplesEqualTo(inputs: Inputs, request: ActualRequest): ReadonlyMap<string, number> {
  const named = namedRequests(inputs)
  if (!named.size) return NO_EXAMPLES
  const given = new Given(inputs, request)
  return new Map([...named].map(([name, one]) => [name, equalValues(one, given)] as const).filter(([, count]) => count))
}
