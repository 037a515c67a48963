import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { strToU8, zipSync } from 'fflate'
import { resolveSettings, settingsFromEnv } from '../../src/settings/resolve.ts'
import type { Cloud, Deployment } from '../common/script.ts'
import { built, type Command, ROOT } from '../common/tools.ts'
import { upload } from './upload.ts'

const NO_CREDENTIALS =
  'Azure answers CORS preflights itself: pages of any origin may call the mock, but without cookies. ' +
  'To allow cookies, name the origins in PACTHOST_CORS_ORIGIN.'

/** Deploys the ARM template, then the code. */
export const azure: Cloud = {
  id: 'azure',
  flags: {
    location: {
      help: 'A region that has Flex Consumption (required)',
      value: { placeholder: 'REGION', pattern: /^[a-z][a-z0-9]+$/, expected: 'a region such as northeurope' },
    },
    'resource-group': {
      help: 'Created if it does not exist (default: as --name)',
      value: {
        placeholder: 'GROUP',
        pattern: /^\w([\w.-]{0,88}[\w-])?$/,
        expected: 'letters, digits, underscores, hyphens and inner dots',
      },
    },
    'max-instances': {
      help: 'The most instances at once',
      default: '10',
      value: { placeholder: 'COUNT', pattern: /^([1-9]\d{0,2}|1000)$/, expected: 'a whole number from 1 to 1000' },
    },
  },

  async deploy(deployment) {
    const { name, flags, folder, write, run, say } = deployment
    if (!flags.location) throw new Error('Pass --location, such as --location northeurope.')
    const group = String(flags['resource-group'] ?? name)
    // The files are named relative to the folder, so that no path needs quoting on Windows.
    const command = (words: string): Command => ({ program: 'az', args: words.split(' '), cwd: folder, capture: true })
    const az = (words: string): string => run(command(words))
    write('app.zip', packageOf())
    write('template.json', readFileSync(join(import.meta.dirname, 'azuredeploy.json')))
    write('parameters.json', parametersOf(deployment))

    if (allowsEveryOrigin(deployment)) say(NO_CREDENTIALS)
    if (az(`group exists --name ${group} --output json`).trim() !== 'true') {
      az(`group create --name ${group} --location ${flags.location} --output none`)
    }
    say(`Deploying the template to the resource group ${group}; this takes a few minutes.`)
    const { url, functionApp, storageAccount, store } = JSON.parse(
      az(
        `deployment group create --resource-group ${group} --name ${name} --template-file template.json ` +
          '--parameters @parameters.json --query properties.outputs --output json',
      ),
    )
    say('Uploading the code.')
    const words = `functionapp deployment source config-zip --resource-group ${group} --name ${functionApp.value} --src app.zip`
    await upload(command(words), deployment)
    return { url: url.value, pacts: `${store.value} in the storage account ${storageAccount.value}` }
  },
}

function allowsEveryOrigin({ variables }: Deployment): boolean {
  const { noCors, corsOrigin } = resolveSettings(settingsFromEnv(variables))
  return !noCors && (corsOrigin.length === 0 || corsOrigin.includes('*'))
}

/** The ready-to-run package: the host finds the functions through `main`, and needs no build. */
function packageOf(): Uint8Array {
  const files = {
    'host.json': readFileSync(join(ROOT, 'host.json')),
    'package.json': strToU8(JSON.stringify({ name: 'pacthost', private: true, main: 'index.mjs' })),
    'index.mjs': readFileSync(built('azure')),
  }
  // Marked as regular Unix files that all may read.
  return zipSync(files, { os: 3, attrs: 0o100644 * 2 ** 16 })
}

function parametersOf({ name, open, flags, secrets, variables, retentionHours }: Deployment): object {
  const { PACTHOST_ACCESS_KEY: accessKey = '', PACTHOST_ADMIN_TOKEN: adminToken = '', ...otherSecrets } = secrets
  const values = {
    name,
    location: flags.location,
    open,
    accessKey,
    adminToken,
    retentionHours,
    maxInstances: Number(flags['max-instances']),
    settings: { ...variables, ...otherSecrets },
  }
  return {
    $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentParameters.json#',
    contentVersion: '1.0.0.0',
    parameters: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { value }])),
  }
}
