import { zipSync } from 'fflate'
import { expect, it, onTestFinished } from 'vitest'
import { bytesOf } from '../../support/app.ts'
import { deploy, putAll, send } from '../../support/bundles.ts'
import { mapping } from './support.ts'

it('reads YAML, mappings and jars in workerd', async () => {
  const { pacts, urls, stop } = await deploy('workers', { instances: 1, watched: false })
  onTestFinished(stop)
  await putAll(
    pacts,
    Object.entries({
      'a.yml': 'request: {method: GET, url: /yaml}\nresponse: {status: 200, bodyFromFile: a.txt}',
      'a.txt': 'yaml',
      'b-stubs.jar': zipSync({ 'mappings/b.json': bytesOf(mapping({ urlPattern: '/ja+r' }, { body: 'jar' })) }),
    }),
  )
  expect([(await send(urls[0], '/yaml')).text, (await send(urls[0], '/jaar')).text]).toEqual(['yaml', 'jar'])
})
