import type { ValuePath } from '../syntax/json-path/value-path.ts'

/** One generator, under its name in the Pact specification. */
export type Generator =
  | { readonly type: 'RandomInt'; readonly min: number; readonly max: number }
  | { readonly type: 'RandomDecimal' | 'RandomHexadecimal'; readonly digits: number }
  | { readonly type: 'RandomString'; readonly size: number }
  | { readonly type: 'RandomBoolean' }
  | { readonly type: 'Regex'; readonly regex: string }
  | { readonly type: 'Uuid'; readonly format?: string | undefined }
  | {
      readonly type: 'Date' | 'Time' | 'DateTime'
      readonly format?: string | undefined
      readonly expression?: string | undefined
    }
  | { readonly type: 'ProviderState'; readonly expression: string; readonly dataType?: string | undefined }
  | { readonly type: 'MockServerURL'; readonly regex: string; readonly example: string }

export interface PlacedGenerator {
  readonly path: ValuePath
  readonly generator: Generator
}

/** Whether a header or query parameter has only a generator. It is sent when generated, and never required. */
export const lacksExample = (field: {
  readonly value: readonly string[]
  readonly generators: readonly PlacedGenerator[]
}): boolean => field.value.length === 0 && field.generators.length > 0
