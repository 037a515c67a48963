// YAML documents as exact JSON, with plain scalars read as Spring's parser reads them.
import type { Scalar, YAMLMap } from 'yaml'
import { entriesOf, isArray, isObject, type Json, numberOf, objectOf, textOf } from '../../contract/json.ts'
import { LIMITS, LimitError } from '../../contract/limits.ts'
import { ContractError } from '../place.ts'
import type { YamlLibrary } from './yaml-library.ts'

/** How large a value is once its aliases are written out. */
interface Extent {
  values: number
  characters: number
  depth: number
}

/** Throws `ContractError`. */
export async function parseYaml(text: string): Promise<Json[]> {
  const { library } = await import('./yaml-library.ts')
  const lineCounter = new library.LineCounter()
  const fail = (offset: number, message: string): never => {
    const { line, col } = lineCounter.linePos(offset)
    throw new ContractError(`line ${line}, column ${col}`, message)
  }
  try {
    const converter = new Converter(library, fail)
    const documents = library.parseAllDocuments(text.replace(/\r\n?/g, '\n'), {
      schema: 'failsafe',
      uniqueKeys: false,
      prettyErrors: false,
      lineCounter,
    })
    return documents.map(({ errors: [error], contents }) =>
      error ? fail(error.pos[0], `not valid YAML: ${error.message.slice(0, 200)}`) : converter.convert(contents, 0),
    )
  } catch (error) {
    if (error instanceof LimitError) throw new ContractError('', error.message)
    if (error instanceof RangeError) throw new ContractError('', new LimitError('jsonDepth', 'YAML nesting').message)
    throw error
  }
}

class Converter {
  private readonly anchors = new Map<string, Extent & { readonly json: Json }>()
  private readonly total: Extent = { values: 0, characters: 0, depth: 0 }
  private readonly library: YamlLibrary
  private readonly fail: (offset: number, message: string) => never

  constructor(library: YamlLibrary, fail: (offset: number, message: string) => never) {
    this.library = library
    this.fail = fail
  }

  convert(node: unknown, depth: number): Json {
    const { isAlias, isMap, isScalar, isSeq } = this.library
    if (isAlias(node)) {
      const anchored = this.anchors.get(node.source)
      if (!anchored)
        return this.fail(node.range?.[0] ?? 0, `the alias *${node.source} has no anchor that ends before it`)
      this.count({ ...anchored, depth: depth + anchored.depth })
      return anchored.json
    }
    if (!isScalar(node) && !isSeq(node) && !isMap(node)) return null
    const { total } = this
    const before = { ...total }
    total.depth = depth
    this.count({ values: 1, characters: isScalar(node) ? String(node.value).length : 0, depth })
    if (node.tag && !/^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq))$/.test(node.tag)) {
      this.fail(node.range?.[0] ?? 0, `the YAML tag ${node.tag.slice(0, 80)} is not supported`)
    }
    const json = isScalar(node)
      ? scalarOf(node)
      : isSeq(node)
        ? node.items.map((item) => this.convert(item, depth + 1))
        : this.object(node, depth + 1)
    if (node.anchor) {
      const [values, characters] = [total.values - before.values, total.characters - before.characters]
      this.anchors.set(node.anchor, { json, values, characters, depth: total.depth - depth })
    }
    total.depth = Math.max(total.depth, before.depth)
    return json
  }

  private count({ values, characters, depth }: Extent): void {
    const { total } = this
    total.values += values
    total.characters += characters
    total.depth = Math.max(total.depth, depth)
    if (depth > LIMITS.jsonDepth) throw new LimitError('jsonDepth', 'YAML nesting')
    if (total.values > LIMITS.jsonValues) throw new LimitError('jsonValues', 'With its aliases, its number of values')
    if (total.characters > LIMITS.contractFileBytes)
      throw new LimitError('contractFileBytes', 'With its aliases, its size')
  }

  private object({ items }: YAMLMap, depth: number): Json {
    const merged: [string, Json][] = []
    const own: [string, Json][] = []
    for (const { key, value } of items) {
      const converted = textOf(this.convert(key, depth))
      const member = this.convert(value, depth)
      if (!this.library.isScalar(key) || key.type !== 'PLAIN') own.push([converted, member])
      else if (key.value !== '<<') own.push([String(key.value), member])
      else {
        for (const source of isArray(member) ? member.toReversed() : [member]) {
          if (!isObject(source)) return this.fail(key.range?.[0] ?? 0, 'only a map can be merged with <<')
          for (const entry of entriesOf(source)) merged.push(entry)
        }
      }
    }
    return objectOf([...merged, ...own])
  }
}

function scalarOf({ value, type, tag }: Scalar): Json {
  const text = String(value ?? '')
  if (tag ? /^!$|:str$/.test(tag) : type !== 'PLAIN') return text
  if (/^(?:|~|null|Null|NULL)$/.test(text)) return null
  if (/^(?:true|True|TRUE|yes|Yes|YES|on|On|ON)$/.test(text)) return true
  if (/^(?:false|False|FALSE|no|No|NO|off|Off|OFF)$/.test(text)) return false
  if (text.length > LIMITS.numberLength || !/^[-+]?\.?\d/.test(text)) return text
  const sign = text.startsWith('-') ? '-' : ''
  const digits = text.replace(/^[-+]|_/g, '')
  if (/^0(?:x[\da-fA-F]+|b[01]+|[0-7]+)$/.test(digits)) return numberOf(sign + BigInt(digits.replace(/^0(?=\d)/, '0o')))
  if (!/^(?:0|[1-9]\d*|\d*\.\d*(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)$/.test(digits)) return text
  return numberOf(
    sign +
      digits
        .replace(/^0*(?=\d)/, '')
        .replace(/^\./, '0.')
        .replace(/\.(?!\d)/, '.0'),
  )
}
