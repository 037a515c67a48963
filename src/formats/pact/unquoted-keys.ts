// Older libraries write a key such as "@odata.type" into a path as it is, where it reads as several steps.
import { field, isArray, isObject, type Json, keysOf } from '../../syntax/json/value.ts'
import { ANY, parsePath, type ValuePath } from '../../syntax/json-path/value-path.ts'

/** The path with such steps as one key again, if only then it leads to something in the example. */
export const withWholeKeys = (example: Json, path: ValuePath): ValuePath => resolve(example, path) ?? path

function resolve(value: Json | undefined, path: ValuePath): ValuePath | undefined {
  const [step] = path
  if (value === undefined) return undefined
  if (step === undefined) return path
  for (const member of membersAt(value, step)) {
    const rest = resolve(member, path.slice(1))
    if (rest) return [step, ...rest]
  }
  if (!isObject(value)) return undefined
  for (const key of keysOf(value)) {
    const steps = /[.[]/.test(key) ? parsePath(`$.${key}`) : undefined
    const isSpelled = steps?.length && steps.every((one, at) => one === path[at])
    const rest = isSpelled ? resolve(field(value, key), path.slice(steps.length)) : undefined
    if (rest) return [key, ...rest]
  }
  return undefined
}

function membersAt(value: Json, step: ValuePath[number]): readonly (Json | undefined)[] {
  if (isArray(value)) return step === ANY ? value : /^\d+$/.test(String(step)) ? [value[Number(step)] ?? value[0]] : []
  if (!isObject(value)) return []
  return step === ANY ? Object.values(value) : [field(value, String(step))]
}
