import type { Format } from '../format.ts'
import { holdsContracts, isGroovyKey, isSpringKey } from './keys.ts'

export const spring: Format = {
  name: 'spring',
  providerFrom: 'folder',
  mayBeBody: true,
  wants: isSpringKey,
  recognises: ({ key }) => isSpringKey(key),
  resembles: (key, text) =>
    (isGroovyKey(key) && holdsContracts(text)) ||
    /\boutputMessage["']?\s*:/.test(text) ||
    (/\brequest["']?\s*:/.test(text) && /\bresponse["']?\s*:/.test(text)),
  read: ({ key, bytes }, neighbours) =>
    import('./read-spring.ts').then(({ readSpring }) => readSpring(key, bytes, neighbours)),
}
