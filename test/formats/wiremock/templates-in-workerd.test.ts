import { expect, it, onTestFinished } from 'vitest'
import { deploy, putAll, send } from '../../support/bundles.ts'
import { mapping } from '../stubs/support.ts'

it('fills templates in workerd, with a time zone and a body file from the bucket', async () => {
  const { pacts, urls, stop } = await deploy('workers', { instances: 1, watched: false })
  onTestFinished(stop)
  await putAll(pacts, [
    ['mappings/a.json', mapping({}, { bodyFileName: '{{request.path.[0]}}.txt', transformers: ['response-template'] })],
    [
      '__files/tea.txt',
      "{{#each (range 1 2)}}{{math this '*' 2}} {{/each}}{{now timezone='Asia/Kolkata' format='z XXX'}}",
    ],
  ])
  expect((await send(urls[0], '/tea')).text).toBe('2 4 IST +05:30')
  expect((await send(urls[0], '/coffee')).status).toBe(500)
})
