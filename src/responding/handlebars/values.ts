// The kinds of value that WireMock hands to a template.
import { HostValue, memberOf, printed, printedMap, type Value } from '../../syntax/handlebars/value.ts'
import { fail } from './arguments.ts'

/** A list that prints as its first item, as the values of a query parameter do. */
export class Several extends HostValue {
  private readonly values: readonly Value[]

  constructor(values: readonly Value[]) {
    super()
    this.values = values
  }

  text(): string {
    return printed(this.values[0])
  }

  override member(name: string): Value {
    if (name === 'first' || name === 'last') return this.values.at(name === 'first' ? 0 : -1)
    // In WireMock, -1 is the one before the last.
    const index = Number(name)
    return this.values[index < 0 ? this.values.length - 1 + index : index]
  }

  override items(): readonly Value[] {
    return this.values
  }
}

/** A map whose members are worked out when they are asked for. Without `names` it cannot be listed. */
export class Members extends HostValue {
  private readonly lookUp: (name: string) => Value
  private readonly names: (() => Iterable<string>) | undefined

  constructor(lookUp: (name: string) => Value, names?: () => Iterable<string>) {
    super()
    this.lookUp = lookUp
    this.names = names
  }

  text(): string {
    return printedMap(this)
  }

  override member(name: string): Value {
    return this.lookUp(name)
  }

  override keys(): readonly string[] {
    return [...(this.names?.() ?? fail('the request and its headers can only be read by name, not listed'))]
  }
}

export const membersOf = (map: ReadonlyMap<string, Value>): Members =>
  new Members(
    (name) => map.get(name),
    () => map.keys(),
  )

/** Prints as a text, but is none, so `eq` never finds it equal to one. It may have items and members too. */
export class Labelled extends HostValue {
  private readonly label: () => string
  private readonly members: Value
  private readonly list: readonly string[] | undefined

  constructor(label: () => string, members?: Value, list?: readonly string[]) {
    super()
    this.label = label
    this.members = members
    this.list = list
  }

  text(): string {
    return this.label()
  }

  override member(name: string): Value {
    return memberOf(this.members, name) ?? memberOf(this.list, name)
  }

  override items(): readonly Value[] | undefined {
    return this.list
  }
}
