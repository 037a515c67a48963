import { seededRandom } from '../base/random.ts'
import type { TemplateInput } from '../contract/template.ts'
import type { ResponseContext } from './context.ts'

/** Stands in where no mock is running, as for an example. */
const noBaseUrl = (): string => 'http://localhost'

/** A seed and the interaction's `id` fix the random values, but not the clock: a token must not expire at midnight. */
export function templateInput(
  id: string,
  { request, seed, baseUrl = noBaseUrl, file }: ResponseContext,
): TemplateInput {
  if (!request) throw new Error('A response with templates needs the request that it answers')
  const random = seed === undefined ? Math.random : seededRandom(`${seed}\n${id}\n${file ? 'file' : 'template'}`)
  return { request, baseUrl, random, now: Date.now(), file }
}
