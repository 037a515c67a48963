import { readFileSync } from 'node:fs'
import { bundleOf, packageFile } from '../../../adapters/package-files.ts'
import { UsageError } from '../../../base/usage-error.ts'
import { resolveSettings, settingsFromEnv } from '../../../settings/resolve.ts'
import type { Cloud, Command, Deployed, Deployment } from '../cloud.ts'
import { checkSignIn } from '../tools.ts'
import { zipOf } from '../zip.ts'
import { queueIdsOf } from './queues.ts'
import { upload } from './upload.ts'

const NO_CREDENTIALS =
  'Azure answers CORS preflights itself: pages of any origin may call the mock, but without cookies. ' +
  'To allow cookies, name the origins in PACTHOST_CORS_ORIGIN.'

/** Deploys the ARM template, then the code. */
export const azure: Cloud = {
  id: 'azure',
  summary: 'A Flex Consumption function app and a blob container',
  targets: ['http', 'azqueue', 'amqp'],
  tool: { program: 'az', install: 'Install the Azure CLI, and then run: az login' },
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

  checkFlags({ location }): void {
    if (!location) throw new UsageError('Pass --location, such as --location northeurope.')
  },

  async deploy(deployment): Promise<Deployed | undefined> {
    const { name, dryRun, flags, folder, write, run, say } = deployment
    const group = String(flags.resourceGroup ?? name)
    // The files are named relative to the folder, so that no path needs quoting on Windows.
    const command = (words: string): Command => ({ program: 'az', args: words.split(' '), cwd: folder, capture: true })
    const az = (words: string): string => run(command(words))
    write('app.zip', packageOf())
    write('template.json', readFileSync(packageFile('infra/azure/azuredeploy.json')))

    // Unlike `az account show`, this fails when the sign-in has expired.
    checkSignIn(deployment, command('account get-access-token --output none'), 'Sign in to Azure: az login')
    write('parameters.json', parametersOf(deployment, queueIdsOf(deployment, az)))
    if (allowsEveryOrigin(deployment)) say(NO_CREDENTIALS)
    if (az(`group exists --name ${group} --output json`).trim() !== 'true') {
      az(`group create --name ${group} --location ${flags.location} --output none`)
    }
    if (!dryRun) say(`Deploying the template to the resource group ${group}; this takes a few minutes.`)
    const outputs = az(
      `deployment group create --resource-group ${group} --name ${name} --template-file template.json ` +
        '--parameters @parameters.json --query properties.outputs --output json',
    )
    const uploadTo = (app: string): Command =>
      command(`functionapp deployment source config-zip --resource-group ${group} --name ${app} --src app.zip`)
    if (dryRun) {
      run(uploadTo('FUNCTION-APP'))
      return undefined
    }
    const { url, functionApp, storageAccount, store } = JSON.parse(outputs)
    say('Uploading the code.')
    await upload(uploadTo(functionApp.value), deployment)
    return { url: url.value, pacts: `${store.value} in the storage account ${storageAccount.value}` }
  },
}

function allowsEveryOrigin({ variables }: Deployment): boolean {
  const { noCors, corsOrigin } = resolveSettings(settingsFromEnv(variables))
  return !noCors && (corsOrigin.length === 0 || corsOrigin.includes('*'))
}

/** The ready-to-run package: the host finds the functions through `main`, and needs no build. */
function packageOf(): Uint8Array {
  return zipOf({
    'host.json': readFileSync(packageFile('host.json')),
    'package.json': Buffer.from(JSON.stringify({ name: 'pacthost', private: true, main: 'index.mjs' })),
    'index.mjs': readFileSync(bundleOf('azure')),
  })
}

function parametersOf({ name, open, flags, secrets, variables, retentionHours }: Deployment, queues: string[]): object {
  const { PACTHOST_ACCESS_KEY: accessKey = '', PACTHOST_ADMIN_TOKEN: adminToken = '', ...otherSecrets } = secrets
  const values = {
    name,
    location: flags.location,
    open,
    accessKey,
    adminToken,
    retentionHours,
    maxInstances: Number(flags.maxInstances),
    queues,
    settings: { ...variables, ...otherSecrets },
  }
  return {
    $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentParameters.json#',
    contentVersion: '1.0.0.0',
    parameters: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { value }])),
  }
}
