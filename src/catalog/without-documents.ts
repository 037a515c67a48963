import { memo } from '../base/memo.ts'
import type { FileState } from './file-state.ts'

const passedOver = memo((state: FileState): FileState => {
  const message = 'is an OpenAPI document and no contract, so it is passed over'
  const error = { severity: 'warning', kind: 'not-a-contract', place: '', message, ofDocument: true } as const
  return { ...state, served: undefined, error }
})

/** Whether the file is an OpenAPI document, good or broken. */
export const holdsDocument = ({ served, error }: FileState): boolean =>
  served?.outline.format.isDocument ?? error?.ofDocument ?? false

/** The state of a file for those who want only contracts. What a document refers to is still no broken contract. */
export const withoutDocument = (state: FileState): FileState => (holdsDocument(state) ? passedOver(state) : state)

export const withoutDocuments = (states: ReadonlyMap<string, FileState>): Map<string, FileState> =>
  new Map([...states].map(([key, state]) => [key, withoutDocument(state)]))
