// YAML documents as exact JSON. An alias gives the very value of its anchor, not a copy.
import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { entriesOf, isArray, isObject, type Json, objectOf, textOf } from '../json/value.ts'
import { type Parsed, parseToEvents, YamlSyntaxError } from './events.ts'
import { EVENT_ID, getScalarValue, SCALAR_STYLE } from './library.ts'
import type { ScalarReader } from './scalars.ts'

export interface YamlOptions {
  readonly scalar: ScalarReader
  /** Reads a value with a tag that JSON has no use for as if it had none, instead of refusing the file. */
  readonly ignoreTags?: boolean
}

type NodeEvent = ScalarEvent | SequenceEvent | MappingEvent

/** How large a value is once its aliases are written out. */
interface Extent {
  values: number
  characters: number
  depth: number
}

const JSON_TAG = /^(?:!|(?:!!|!<tag:yaml\.org,2002:)(?:str|int|float|bool|null|map|seq)>?)$/
const TEXT_TAG = /^!$|[!:]str>?$/

/** Throws `YamlSyntaxError` or `LimitError`. Where memory is short, ask `mostNodesIn` first. */
export const parseYaml = (text: string, options: YamlOptions): Json[] =>
  new Builder(parseToEvents(text), options).documents()

class Builder {
  private readonly anchors = new Map<string, Extent & { readonly json: Json }>()
  private readonly total: Extent = { values: 0, characters: 0, depth: 0 }
  private readonly text: string
  /** The next one is last, so that each is freed as soon as it is used. */
  private readonly events: Event[]
  private readonly options: YamlOptions

  constructor({ text, events }: Parsed, options: YamlOptions) {
    this.text = text
    this.events = events.reverse()
    this.options = options
  }

  documents(): Json[] {
    const documents: Json[] = []
    while (this.events.pop()) documents.push(this.items(0)[0] ?? null)
    return documents
  }

  private value(depth: number): Json {
    const event = this.events.pop() as NodeEvent | AliasEvent
    if (event.type === EVENT_ID.ALIAS) return this.alias(event, depth)
    const { total } = this
    const before = { ...total }
    total.depth = depth
    const characters = event.type === EVENT_ID.SCALAR ? event.valueEnd - event.valueStart : 0
    this.count({ values: 1, characters, depth })
    const json = this.content(event, depth)
    if (event.anchorStart >= 0) {
      const [values, characters] = [total.values - before.values, total.characters - before.characters]
      this.anchors.set(this.anchorOf(event), { json, values, characters, depth: total.depth - depth })
    }
    total.depth = Math.max(total.depth, before.depth)
    return json
  }

  private alias(event: AliasEvent, depth: number): Json {
    const name = this.anchorOf(event)
    const anchored = this.anchors.get(name)
    if (!anchored)
      this.fail(
        event.anchorStart - 1,
        `not valid YAML: the alias *${name.slice(0, 80)} has no anchor that ends before it`,
      )
    this.count({ ...anchored, depth: depth + anchored.depth })
    return anchored.json
  }

  private content(event: NodeEvent, depth: number): Json {
    const tag = event.tagStart < 0 ? '' : this.text.slice(event.tagStart, event.tagEnd)
    const isTyped = JSON_TAG.test(tag)
    if (tag && !isTyped && !this.options.ignoreTags)
      this.fail(event.tagStart, `the YAML tag ${tag.slice(0, 80)} is not supported`)
    if (event.type === EVENT_ID.SEQUENCE) return this.items(depth + 1)
    if (event.type === EVENT_ID.MAPPING) return this.object(depth + 1)
    const text = getScalarValue(this.text, event)
    const isText = tag ? !isTyped || TEXT_TAG.test(tag) : event.style !== SCALAR_STYLE.PLAIN
    return isText ? text : this.options.scalar(text)
  }

  private items(depth: number): Json[] {
    const items: Json[] = []
    while (!this.takeEnd()) items.push(this.value(depth))
    // A copy has no spare room.
    return items.slice()
  }

  private object(depth: number): Json {
    const merged: [string, Json][] = []
    const own: [string, Json][] = []
    while (!this.takeEnd()) {
      const key = this.events.at(-1) as Event
      const converted = textOf(this.value(depth))
      const member = this.value(depth)
      if (key.type !== EVENT_ID.SCALAR || key.style !== SCALAR_STYLE.PLAIN) own.push([converted, member])
      else if (converted !== '<<') own.push([getScalarValue(this.text, key), member])
      else {
        for (const source of isArray(member) ? member.toReversed() : [member]) {
          if (!isObject(source)) this.fail(key.valueStart, 'only a map can be merged with <<')
          for (const entry of entriesOf(source)) merged.push(entry)
        }
      }
    }
    return objectOf([...merged, ...own])
  }

  private takeEnd(): boolean {
    const isEnd = this.events.at(-1)?.type === EVENT_ID.POP
    if (isEnd) this.events.pop()
    return isEnd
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

  private anchorOf({ anchorStart, anchorEnd }: NodeEvent | AliasEvent): string {
    return this.text.slice(anchorStart, anchorEnd)
  }

  private fail(offset: number, message: string): never {
    throw new YamlSyntaxError(this.text, offset, message)
  }
}
