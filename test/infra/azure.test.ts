import { readFileSync } from 'node:fs'
import { strFromU8, unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { azure } from '../../src/cli/deploy/azure/steps.ts'
import type { Command } from '../../src/cli/deploy/cloud.ts'
import { invocationOf } from '../../src/cli/deploy/tools.ts'
import { configurationOf } from '../../src/settings/deployed.ts'
import { evaluate, type Json, planted, TEMPLATE } from './arm-template.ts'
import { KEY, rehearse, SECRETS, TARGET, TOKEN } from './terminal.ts'

const CLOSED = { accessKey: KEY, adminToken: TOKEN }

function deployed(parameters: object) {
  const { resources, outputs } = evaluate(TEMPLATE, parameters)
  const all = (type: string) => resources.filter((resource) => resource.type.endsWith(`/${type}`))
  return { resources, outputs, all, one: (type: string) => all(type)[0], settings: all('config')[0].properties }
}

describe('the template', () => {
  const { resources, outputs, all, one, settings } = deployed(CLOSED)
  const pacts = `Microsoft.Storage/storageAccounts/${settings.AZURE_STORAGE_ACCOUNT}`
  const host = `Microsoft.Storage/storageAccounts/${settings.AzureWebJobsStorage__accountName}`

  test.each([
    [{}, 'accessKey'],
    [{ adminToken: TOKEN }, 'accessKey'],
    [{ ...CLOSED, accessKey: ' '.repeat(20) }, 'accessKey'],
    [{ ...CLOSED, open: true }, 'accessKey'],
    [{ adminToken: TOKEN, settings: SECRETS }, 'accessKey'],
    [{ accessKey: KEY }, 'adminToken'],
    [{ accessKey: KEY, adminToken: KEY }, 'adminToken'],
    [{ open: true, adminToken: 'short' }, 'adminToken'],
  ])('refuses %j', (parameters, name) => {
    expect(() => deployed(parameters)).toThrow(`Give an ${name}`)
  })

  test('is open only on request, and never through settings', () => {
    expect(deployed({ open: true }).settings).toMatchObject({ PACTHOST_ACCESS_KEY: '', PACTHOST_ADMIN_TOKEN: '' })
    expect(deployed({ ...CLOSED, settings: { PACTHOST_ACCESS_KEY: '' } }).settings).toMatchObject(SECRETS)
  })

  test('takes secrets as secure parameters, and puts them only in the app settings', () => {
    const { parameters } = JSON.parse(TEMPLATE)
    for (const name of ['accessKey', 'adminToken', 'settings']) expect(parameters[name].type).toMatch(/^secure/)
    expect(resources.filter((resource) => JSON.stringify(resource).includes('0123456789abcdef'))).toEqual(all('config'))
    expect(JSON.stringify(outputs)).not.toContain('0123456789abcdef')
    expect(outputs.url.value).toBe(`https://${one('sites').name}.example`)
  })

  test('runs on Flex Consumption, capped', () => {
    expect(one('serverfarms')).toMatchObject({ sku: { name: 'FC1' }, properties: { reserved: true } })
    const { httpsOnly, functionAppConfig } = one('sites').properties
    expect(httpsOnly).toBe(true)
    expect(functionAppConfig).toMatchObject({
      runtime: { name: 'node', version: '24' },
      scaleAndConcurrency: { maximumInstanceCount: 10, instanceMemoryMB: 2048 },
      deployment: { storage: { value: `https://${settings.AzureWebJobsStorage__accountName}.example/code` } },
    })
    expect(all('basicPublishingCredentialsPolicies').map(({ properties }) => properties.allow)).toEqual([false, false])
  })

  test('has private storage that only an identity can reach', () => {
    for (const { properties } of all('storageAccounts')) {
      expect(properties).toMatchObject({ allowBlobPublicAccess: false, allowSharedKeyAccess: false })
    }
    expect(all('containers').map(({ name, properties }) => [name, properties.publicAccess])).toEqual([
      [`${settings.AZURE_STORAGE_ACCOUNT}/default/pacthost`, 'None'],
      [`${settings.AzureWebJobsStorage__accountName}/default/code`, 'None'],
    ])
    expect(settings).toMatchObject({ PACTHOST_STORE: 'azblob://pacthost/pacts', AZURE_CLIENT_ID: 'client-id' })
  })

  test("grants the pacts' container and the host's own account, and no more", () => {
    const grantOf = ({ scope, properties }: Json) => [scope, properties.roleDefinitionId.split('/').pop()]
    expect(all('roleAssignments').map(grantOf)).toEqual([
      [`${pacts}/blobServices/default/containers/pacthost`, 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'],
      [host, 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'],
      [host, '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'],
    ])
  })

  test('locks the pacts against deletion', () => {
    expect(one('locks')).toMatchObject({ scope: pacts, properties: { level: 'CanNotDelete' } })
  })

  test.each([1, 144, 145, 168, 8760])('expires only its own data, after a retention of %i hours', (retentionHours) => {
    const { rules } = deployed({ ...CLOSED, retentionHours }).one('managementPolicies').properties.policy
    const { expiryDays } = configurationOf({ PACTHOST_RETENTION_HOURS: String(retentionHours) })
    expect(rules.map(({ definition }: Json) => definition)).toEqual([
      {
        filters: { blobTypes: ['blockBlob'], prefixMatch: ['pacthost/pacthost-data/'] },
        actions: { baseBlob: { delete: { daysAfterModificationGreaterThan: expiryDays } } },
      },
    ])
  })

  test('makes names that Azure allows from the longest name', () => {
    const longest = deployed({ ...CLOSED, name: 'a'.repeat(32) })
    for (const { name } of longest.all('storageAccounts')) expect(name).toMatch(/^[a-z0-9]{3,24}$/)
    expect(longest.one('sites').name).toMatch(/^[a-z0-9-]{2,60}$/)
  })

  test.each([
    ["parameters('maxInstances')", "parameters('maxInstance')", 'Unknown parameter maxInstance'],
    ["variables('expiryDays')", "variables('expireDays')", 'Unknown variable expireDays'],
    ["fail('Give an adminToken", "fial('Give an adminToken", 'Unknown function fial'],
    ["parameters('name'))]", "parameters('name')]", 'Bad expression'],
    ["[variables('store')]", "[variables('store')", 'Bad expression'],
    ['.principalId', '.principalID', 'Unknown property principalID'],
    ['"dependsOn"', '"dependOn"', 'Unknown property dependOn'],
    ['"minValue"', '"minVal"', 'Unknown property minVal'],
    ["'default', 'code')", "'default', 'cod')", 'Unknown resource'],
    ["resourceId('Microsoft.Web/serverfarms'", "resourceId('Microsoft.Web/serverfarm'", 'Unknown resource'],
    ['{0}/default/code', '{0}/code', 'cannot be named'],
    ['default/containers/pacthost', 'default/containers/pacts', 'without a dependency'],
    [`"dependsOn": ["[variables('workspaceId')]"],`, '', 'without a dependency'],
    [`"dependsOn": ["[variables('workspaceId')]"]`, `"dependsOn": ["[variables('insightsId')]"]`, 'Circular'],
  ])('would be refused with %s as %s', (right, wrong, message) => {
    expect(() => evaluate(planted(right, wrong), CLOSED)).toThrow(message)
  })
})

describe('the steps', () => {
  const FLAGS = ['--location', 'westeurope']
  const { outputs } = deployed(CLOSED)
  const wordsOf = ({ program, args }: Command) => [program, ...args].join(' ')
  const az =
    ({ exists = false, failedUploads = 0, failure = '' } = {}) =>
    ({ args }: Command) => {
      if (args.includes('config-zip') && failedUploads-- > 0) throw new Error(failure)
      return args[0] === 'deployment' ? JSON.stringify(outputs) : `${exists}\r\n`
    }

  test('creates the group, deploys and uploads, in words that suit Windows, with no secret in sight', async () => {
    const { commands, said, visible } = await rehearse(azure, FLAGS, SECRETS, az())
    expect(commands.map((command) => invocationOf(command, 'win32')[0])).toEqual([
      'az account get-access-token --output none',
      'az group exists --name pacthost --output json',
      'az group create --name pacthost --location westeurope --output none',
      'az deployment group create --resource-group pacthost --name pacthost --template-file template.json ' +
        '--parameters @parameters.json --query properties.outputs --output json',
      `az functionapp deployment source config-zip --resource-group pacthost --name ${outputs.functionApp.value} --src app.zip`,
    ])
    expect(said).toContain(`URL:     ${outputs.url.value}\n`)
    expect(visible).not.toContain('0123456789abcdef')
  })

  test('gives the template parameters that reach the app', async () => {
    const env = { ...SECRETS, PACTHOST_MESSAGE_TARGET: TARGET, PACTHOST_ECHO: 'on', PACTHOST_RETENTION_HOURS: '48' }
    const flags = [...FLAGS, '--resource-group', 'Test_envs', '--max-instances', '3']
    const { commands, json } = await rehearse(azure, flags, env, az({ exists: true }))
    expect(commands.map(wordsOf)[2]).toContain('deployment group create --resource-group Test_envs')
    const given = Object.entries<Json>(json('parameters.json').parameters).map(([name, { value }]) => [name, value])
    const { settings, one } = deployed(Object.fromEntries(given))
    expect(settings).toMatchObject(env)
    expect(one('sites').location).toBe('westeurope')
    expect(one('sites').properties.functionAppConfig.scaleAndConcurrency.maximumInstanceCount).toBe(3)
  })

  test('packs host.json and the bundle at the root of the zip', async () => {
    const { files } = await rehearse(azure, FLAGS, SECRETS, az())
    const zipped = Object.entries(unzipSync(files['app.zip'] as Buffer))
    const texts = Object.fromEntries(zipped.map(([name, bytes]) => [name, strFromU8(bytes)]))
    expect(Object.keys(texts)).toEqual(['host.json', 'package.json', 'index.mjs'])
    expect(texts['host.json']).toBe(readFileSync('host.json', 'utf8'))
    expect(texts[JSON.parse(texts['package.json'] ?? '').main] === readFileSync('dist/azure/index.mjs', 'utf8')).toBe(
      true,
    )
  })

  test.each([
    [{}, ['*'], false],
    [{ PACTHOST_CORS_ORIGIN: 'https://a.test,*', PACTHOST_NO_CORS: 'false' }, ['*'], false],
    [{ PACTHOST_CORS_ORIGIN: 'https://a.test' }, ['https://a.test'], true],
    [{ PACTHOST_CORS_ORIGIN: 'https://A.test/ , http://b.test:81/' }, ['https://a.test', 'http://b.test:81'], true],
    [{ PACTHOST_CORS_ORIGIN: 'https://a.test', PACTHOST_NO_CORS: 'Yes' }, [], false],
  ])("sets the platform's CORS from %j", async (env, allowedOrigins, supportCredentials) => {
    const { json, said } = await rehearse(azure, FLAGS, { ...SECRETS, ...env }, az())
    const { one } = deployed({ ...CLOSED, settings: json('parameters.json').parameters.settings.value })
    expect(one('sites').properties.siteConfig.cors).toEqual({ allowedOrigins, supportCredentials })
    expect(said.includes('without cookies')).toBe(allowedOrigins[0] === '*')
  })

  test.each([
    ['InaccessibleStorageException: no access\nBlobUploadFailedException: 403', true],
    ['An error occurred during deployment. Status Code: 503', false],
  ])('repeats the upload after %j, but not for ever', async (failure, blamesRoles) => {
    const { error, said } = await rehearse(azure, FLAGS, SECRETS, az({ failedUploads: 4, failure }))
    expect([error, said.includes('role assignments')]).toEqual([undefined, blamesRoles])
    expect((await rehearse(azure, FLAGS, SECRETS, az({ failedUploads: 5, failure }))).error).toContain(failure)
  })

  test.each(['The package is not valid', 'Status Code: 403, Ip Forbidden', 'InaccessibleStorageException: 404'])(
    'stops at once on %j, and names it',
    async (failure) => {
      const { error, said } = await rehearse(azure, FLAGS, SECRETS, az({ failedUploads: 1, failure }))
      expect([error, said.includes('role')]).toEqual([`The upload failed. ${failure}`, false])
    },
  )

  test.each([
    [[], 'Pass --location'],
    [['--location', 'West Europe'], '--location must be'],
    [[...FLAGS, '--resource-group', 'a&b'], '--resource-group must be'],
    [[...FLAGS, '--max-instances', '1001'], '--max-instances must be'],
  ])('refuses %j', async (flags, message) => {
    const { error, commands } = await rehearse(azure, flags, SECRETS)
    expect(error).toContain(message)
    expect(commands).toEqual([])
  })
})
