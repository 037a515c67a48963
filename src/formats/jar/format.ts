import type { Format } from '../format.ts'

const isJarKey = (key: string): boolean => /\.jar$/i.test(key)

export const jar: Format = {
  name: 'jar',
  providerFrom: 'file',
  mayBeBody: true,
  wants: isJarKey,
  recognises: ({ key }) => isJarKey(key),
  resembles: isJarKey,
  read: ({ key, bytes }, neighbours) => import('./read-jar.ts').then(({ readJar }) => readJar(key, bytes, neighbours)),
}
