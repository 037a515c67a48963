import { expect } from 'vitest'
import { pipelineOver } from '../environments/support.ts'
import { interaction, pact } from '../support/pacts.ts'
import { browserTest, click, consoleOf, sees } from './browser.ts'

browserTest('a request in an environment leads to the interaction that is live there', async () => {
  const { page, call } = await consoleOf({}, { hash: '#/traffic' })
  const { createEnvironment, publish, deploy } = pipelineOver((line, json) => call(line, { json }))
  await createEnvironment('prod')
  await publish(pact([interaction('GET /a', { response: 'as deployed' })]), '1')
  await deploy('web', '1', 'prod')
  await publish(pact([interaction('GET /a', { response: 'as published' })]), '2')
  expect((await call('GET /__environment/prod/a')).text).toBe('as deployed')

  await click(page, 'hit GET /a', 'link')
  await page.getByRole('link', { name: 'GET /a', exact: true }).click()
  await sees(page, 'as deployed')
  await sees(page, 'X-Pact-Environment: prod')
})
