// A Groovy contract as the document that it would be in YAML.
import type { Json, JsonObject } from '../../../syntax/json/value.ts'
import type { ContractError, Place } from '../../place.ts'
import type { Files } from '../../stubs/origin.ts'
import { plainJson } from './body.ts'
import { type PartName, readPart } from './part.ts'
import { textFrom } from './sides.ts'
import { type Handler, onlyValue, StepReader, stepsIn } from './steps.ts'
import { type Block, type NotUnderstood, refuse } from './values.ts'

export interface Translation {
  /** With a `fault`, it holds only what is understood. */
  readonly document: JsonObject
  readonly fault: NotUnderstood | ContractError | undefined
}

export function translate({ steps }: Block, files: Files, place: Place): Translation {
  const reader = new StepReader(files, place)
  const document: Record<string, Json> = {}
  const text: Handler = (step, context) => {
    document[step.name] = textFrom(onlyValue(step), context)
  }
  const flag: Handler = (step) => {
    document[step.name] = !step.values.length || refuse(step, 'takes no value')
  }
  const part: Handler = (step) => {
    document[step.name] = readPart(step.name as PartName, stepsIn(step), reader)
  }
  const metadata: Handler = (step, context) => {
    document.metadata = plainJson(onlyValue(step), context)
  }
  reader.read(steps, {
    ...{ name: text, label: text, priority: text, ignored: flag, inProgress: flag, metadata },
    ...{ request: part, response: part, input: part, outputMessage: part },
    // No answer depends on it, so it may be code.
    description: () => {},
  })
  // A priority that cannot be read may be the best.
  if (reader.failed.some(({ name, source }) => /\bpriority\b/.test(name || source))) document.priority = 'unknown'
  return { document, fault: reader.fault }
}
