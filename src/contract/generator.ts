import type { ValuePath } from './value-path.ts'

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
