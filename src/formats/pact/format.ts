import type { Contract, Problem } from '../../contract/interaction.ts'
import { fileText } from '../file-text.ts'
import type { Format, Reading } from '../format.ts'
import { Place } from '../place.ts'
import { outlinePact } from './outline-pact.ts'
import { readPact } from './read-pact.ts'

export const pact: Format = {
  name: 'pact',
  providerFrom: 'file',
  mayBeBody: false,
  wants: (key, extension) => key.toLowerCase().endsWith(`.${extension.replace(/^\./, '').toLowerCase()}`),
  // What is of no other format is told why it is no pact.
  recognises: () => true,
  resembles: (_, text) => /"consumer"\s*:\s*\{\s*"name"|"interactions"\s*:\s*\[/.test(text),
  read: async (file): Promise<Reading> => ({
    ...outlinePact(file.roughJson(), file.text()),
    read: readerOf(file.key, file.bytes),
  }),
  readAtOnce,
}

// A function of its own, so that the reader holds on to the bytes alone and not to the text.
function readerOf(key: string, bytes: Uint8Array): () => Contract {
  return () => readAtOnce(key, bytes)
}

function readAtOnce(key: string, bytes: Uint8Array): Contract {
  const encodingProblems: Problem[] = []
  const contract = readPact(key, fileText(bytes, new Place(encodingProblems)))
  return { ...contract, problems: [...encodingProblems, ...contract.problems] }
}
