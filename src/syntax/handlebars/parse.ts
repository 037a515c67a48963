// Nests a template's tags into blocks.
import { cut } from '../../base/words.ts'
import { DEEPEST, splitIntoTags, type Tag } from './tags.ts'
import { type Block, HandlebarsSyntaxError, type Program } from './tree.ts'

type Opening = Extract<Tag, { blockParams: unknown }>
type Pieces = Iterator<string | Tag, undefined>

/** `onSlip` hears of a mistake whose meaning is plain. Throws `HandlebarsSyntaxError`. */
export function parseHandlebars(source: string, onSlip: (message: string) => void): Program {
  const { program, end } = readProgram(splitIntoTags(source, onSlip).values(), 0)
  if (end) throw new HandlebarsSyntaxError(`a template with ${shown(end)} outside any block`)
  return program
}

const shown = (tag: Tag): string => (tag.kind === 'close' ? `{{/${cut(tag.name)}}}` : '{{else}}')

/** Reads up to an `else` or a closing tag, which is the `end`. */
function readProgram(pieces: Pieces, depth: number): { program: Program; end: Tag | undefined } {
  const program: Program[number][] = []
  for (let piece = pieces.next().value; piece !== undefined; piece = pieces.next().value) {
    if (typeof piece === 'string') program.push(piece)
    else if (piece.kind === 'value') program.push(piece.call)
    else if (piece.kind === 'open' || piece.kind === 'openInverse')
      program.push(readBlock(piece, piece.call.name.source, pieces, depth + 1))
    else return { program, end: piece }
  }
  return { program, end: undefined }
}

/** An `{{else if …}}` opens a block that shares the closing tag, `name`, of the first. */
function readBlock({ kind, call, blockParams }: Opening, name: string, pieces: Pieces, depth: number): Block {
  if (depth > DEEPEST) throw new HandlebarsSyntaxError(`a template with blocks more than ${DEEPEST} deep`)
  const blockOf = (first: Program, second: Program): Block =>
    kind === 'openInverse'
      ? { kind: 'block', call, blockParams, body: second, inverse: first }
      : { kind: 'block', call, blockParams, body: first, inverse: second }

  const first = readProgram(pieces, depth)
  if (first.end?.kind === 'elseIf') return blockOf(first.program, [readBlock(first.end, name, pieces, depth + 1)])
  const { program, end } = first.end?.kind === 'else' ? readProgram(pieces, depth) : { program: [], end: first.end }
  if (end?.kind === 'close' && end.name === name) return blockOf(first.program, program)
  const fault = end ? `meets ${shown(end)}` : 'is never closed'
  throw new HandlebarsSyntaxError(`a template whose {{#${cut(name)}}} ${fault}`)
}
