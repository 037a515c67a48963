// Groovy contracts are read and never run. Each becomes the document that it would be in YAML.
import { BudgetError, withBudget } from '../../../base/budget.ts'
import { LimitError } from '../../../base/limits.ts'
import type { Problem } from '../../../contract/interaction.ts'
import { parseGroovy } from '../../../syntax/groovy/parse.ts'
import { GroovySyntaxError } from '../../../syntax/groovy/syntax.ts'
import { checkInteractionCount } from '../../json-file.ts'
import { ContractError, checkLimit, LeftOut, type Place } from '../../place.ts'

import { foldersOf, keyFrom, type Origin, readAhead } from '../../stubs/origin.ts'
import { leaveOut, readContract } from '../read-contracts.ts'
import { checkRequestBodies } from '../request-size.ts'
import { fileNamesIn } from '../source-text.ts'
import { generatedMapping } from './generated.ts'
import { readScript, type Script } from './script.ts'
import { translate } from './translate.ts'
import { NotUnderstood } from './values.ts'

/** A contract that is not understood is left out; a broken file throws `ContractError`. */
export async function readGroovy(text: string, origin: Origin, onlyMessages = false): Promise<void> {
  const { key, place } = origin
  const { contracts, idle, fileNames } = scriptOf(text)
  checkInteractionCount(contracts.length)
  const names = [...fileNames, ...fileNamesIn(text)]
  const files = await readAhead(names, (name) => keyFrom(key, foldersOf(key), name), origin)
  for (const { line } of onlyMessages ? [] : idle) {
    place.warn('unused-field', `line ${line} has no effect on a contract, in Spring or here`)
  }
  const translations = withinBudget(() =>
    contracts.flatMap(({ block, fault: around }, index) => {
      const isMessage = block?.steps.some(({ name }) => name === 'outputMessage') ?? text.includes('outputMessage')
      if (onlyMessages && !isMessage) return []
      const at = contracts.length > 1 ? place.at(index) : place
      const { document, fault } = block ? translate(block, files, at) : { document: {}, fault: undefined }
      return [{ document, fault: around ?? fault, index: contracts.length > 1 ? index : undefined, isMessage, at }]
    }),
  )
  checkRequestBodies(translations.map(({ document }) => document))
  for (const { document, fault, index, isMessage, at } of translations) {
    const mapping = isMessage ? undefined : await generatedMapping(document, index, origin)
    if (mapping) {
      at.warn('served-by-mapping', `is served by the mapping that was generated from it, ${mapping}`)
      continue
    }
    const own = { ...origin, place: at }
    const read = (): void => {
      if (fault && !document.ignored) throw fault instanceof NotUnderstood ? new Unread(fault, isMessage, at) : fault
      readContract(document, files, own)
    }
    at.attempt(read, (error) => leaveOut(document, error, files, own))
  }
}

function scriptOf(text: string): Script {
  checkLimit('groovyFileBytes', text.length, 'Its size')
  try {
    return readScript(parseGroovy(text))
  } catch (error) {
    if (error instanceof LimitError) throw new ContractError('', error.message)
    if (!(error instanceof GroovySyntaxError)) throw error
    throw new ContractError(`line ${error.line}`, `not valid Groovy: ${error.message}`)
  }
}

/** A short text can ask for much work, so a whole file gets the allowance of one request. */
function withinBudget<Result>(work: () => Result): Result {
  try {
    return withBudget(work)
  } catch (error) {
    if (!(error instanceof BudgetError)) throw error
    throw new ContractError('', 'making up its examples and reading its JSON strings is too much work; split the file')
  }
}

class Unread extends LeftOut {
  private readonly fault: NotUnderstood

  constructor(fault: NotUnderstood, isMessage: boolean, place: Place) {
    // Spring generates no mapping from a message, so its jar is of no help.
    const advice = isMessage ? 'write it with plain values' : "serve the provider's *-stubs.jar in its place"
    super('left-out', place.name, `${fault.message}. This contract is left out; ${advice}`)
    this.fault = fault
  }

  override get reason(): string {
    return this.fault.message
  }

  override get problem(): Problem {
    return { ...super.problem, leavesOut: true }
  }
}
