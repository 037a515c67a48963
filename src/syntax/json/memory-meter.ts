// Estimates the memory that parsed JSON takes, since a value costs from 8 bytes to several hundred.
// The sizes are V8's in Node. On Workers most are half as large.

import { LIMITS, LimitError } from '../../base/limits.ts'
import { ExactNumber, isArray, isObject, type Json, keysOf } from './value.ts'

const BYTES = {
  /** A longer string is a view into the text. */
  string: 32,
  fraction: 16,
  exactNumber: 64,
  array: 48,
  object: 24,
  /** An item of an array or a member of an object, without its value. */
  slot: 8,
  /** A member of an object that V8 holds as a hash table. */
  tableEntry: 64,
  /** The table and the list that keep an object's integer-like keys. */
  keyOrder: 360,
  /** V8 describes each sequence of keys once, and keeps each key in a table. */
  layout: 240,
}
const FEWEST_SLOTS = 4
const MOST_SLOTS = 16

export class MemoryMeter {
  private readonly layouts = new Set<number>()
  private used: number

  constructor(text: string) {
    this.used = text.length * (/[^\0-\xff]/.test(text) ? 2 : 1)
  }

  /** Counts a value without those inside it. Throws `LimitError`. */
  value(value: Json): void {
    this.spend(sizeOf(value))
  }

  /** Counts the key that follows `count` others in an object of this layout, and gives the new layout. */
  key(key: string, count: number, layout: number): number {
    if (count >= MOST_SLOTS) {
      this.spend(BYTES.tableEntry + this.ifNew(hashOf(key, 0), BYTES.tableEntry + key.length))
      return layout
    }
    const next = hashOf(key, layout + 1)
    this.spend(this.ifNew(next, BYTES.layout + key.length))
    return next
  }

  private ifNew(hash: number, bytes: number): number {
    if (this.layouts.has(hash)) return 0
    this.layouts.add(hash)
    return bytes
  }

  private spend(bytes: number): void {
    this.used += bytes
    if (this.used > LIMITS.fileMemoryBytes) throw new LimitError('fileMemoryBytes', 'The memory needed to read it')
  }
}

function sizeOf(value: Json): number {
  if (typeof value === 'string') return BYTES.string
  if (typeof value === 'number') return value === (value | 0) ? 0 : BYTES.fraction
  if (value instanceof ExactNumber) return BYTES.exactNumber
  if (isArray(value)) return BYTES.array + BYTES.slot * value.length
  if (!isObject(value)) return 0
  const keys = keysOf(value)
  const order = keys.some((key) => /^\d/.test(key)) ? BYTES.keyOrder + BYTES.tableEntry * keys.length : 0
  return BYTES.object + BYTES.slot * Math.max(FEWEST_SLOTS, keys.length) + order
}

/** Small enough for V8 to hold without allocating. */
function hashOf(key: string, seed: number): number {
  let hash = seed
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193)
  return hash >> 1
}
