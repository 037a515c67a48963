import type { Format } from '../format.ts'
import { holdsMappings, isMappingKey } from './recognise.ts'

export const wiremock: Format = {
  name: 'wiremock',
  providerFrom: 'folder',
  mayBeBody: true,
  wants: isMappingKey,
  recognises: holdsMappings,
  resembles: (_, text) => /\brequest["']?\s*:/.test(text) && /\bresponse["']?\s*:/.test(text),
  read: ({ key, bytes }, neighbours) =>
    import('./read-mappings.ts').then(({ readWireMock }) => readWireMock(key, bytes, neighbours)),
}

/** A Groovy contract looks for its mapping in a `mappings` folder, which must not make a body of it. */
export const wiremockInFolder: Format = {
  ...wiremock,
  name: 'wiremock-in-folder',
  mayBeBody: false,
  recognises: (file) => isMappingKey(file.key) && holdsMappings(file),
}
