// The ARM template against Azure's published schemas, made strict. The template is evaluated first,
// since the schemas accept any expression in place of a value.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv-draft-04'
import { expect, test } from 'vitest'
import { evaluate, type Json, planted, TEMPLATE } from '../infra/arm-template.ts'

const FOLDER = join(process.env.SHARED_DIR ?? '', 'data', 'arm')
const CLOSED = { accessKey: 'k'.repeat(16), adminToken: 't'.repeat(16) }

/**
 * The schemas allow any further property, and so any misspelling. A map has no named properties and stays open;
 * a resource's own top level is checked by `evaluate`.
 */
const closeObjects = (_key: string, schema: Json) =>
  schema?.type === 'object' && Object.keys(schema.properties ?? {}).length
    ? { additionalProperties: false, ...schema }
    : schema

const schemas = readdirSync(FOLDER).map((file) => {
  const schema = JSON.parse(readFileSync(join(FOLDER, file), 'utf8'))
  return { ...schema, definitions: JSON.parse(JSON.stringify(schema.definitions), closeObjects) }
})
const ajv = new Ajv({ schemas, strict: false, allErrors: true, validateFormats: false, unicodeRegExp: false })

const exactly = (properties: object) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
})
const [string, number] = [{ type: 'string' }, { type: 'number' }]

/** The types whose schemas are not in the folder. */
const OTHER_TYPES: Json = {
  'Microsoft.ManagedIdentity/userAssignedIdentities': { required: ['location'] },
  'Microsoft.Authorization/locks': {
    properties: { properties: exactly({ level: { enum: ['CanNotDelete', 'ReadOnly'] }, notes: string }) },
  },
  'Microsoft.OperationalInsights/workspaces': {
    required: ['location'],
    properties: {
      properties: exactly({
        sku: exactly({ name: { enum: ['PerGB2018'] } }),
        retentionInDays: number,
        workspaceCapping: exactly({ dailyQuotaGb: number }),
      }),
    },
  },
  'Microsoft.Insights/components': {
    required: ['location', 'kind'],
    properties: { properties: exactly({ Application_Type: { enum: ['web', 'other'] }, WorkspaceResourceId: string }) },
  },
}

/** What Flex Consumption needs, though the schema calls it optional. */
const FLEX_NEEDS = [
  'location',
  'properties.serverFarmId',
  ...[
    'runtime.name',
    'runtime.version',
    'scaleAndConcurrency.instanceMemoryMB',
    'scaleAndConcurrency.maximumInstanceCount',
    'deployment.storage.type',
    'deployment.storage.value',
    'deployment.storage.authentication.type',
    'deployment.storage.authentication.userAssignedIdentityResourceId',
  ].map((path) => `properties.functionAppConfig.${path}`),
]

function schemaOf(type: string): object {
  const [provider, ...path] = type.split('/')
  const published = schemas.find(({ id }) => id.endsWith(`/${provider}.json#`))
  const name = path.join('_')
  if (published?.resourceDefinitions[name]) return { $ref: `${published.id}/resourceDefinitions/${name}` }
  return OTHER_TYPES[type] ?? { not: {} }
}

const validators = new Map<string, Json>()

function faultsOf(text: string, parameters: object = CLOSED): string[] {
  return evaluate(text, parameters).resources.flatMap((resource) => {
    if (!validators.has(resource.type)) validators.set(resource.type, ajv.compile(schemaOf(resource.type)))
    const valid = validators.get(resource.type)
    const lacks = (path: string) => path.split('.').reduce((value, key) => value?.[key], resource) === undefined
    const missing = resource.type === 'Microsoft.Web/sites' ? FLEX_NEEDS.filter(lacks) : []
    const errors = valid(resource) ? [] : valid.errors
    return [
      ...missing.map((path) => `${resource.type} lacks ${path}`),
      ...errors.map((error: Json) => `${resource.type}${error.instancePath} ${JSON.stringify(error.params)}`),
    ]
  })
}

test.each([CLOSED, { open: true, settings: { PACTHOST_CORS_ORIGIN: 'https://a.test' } }])(
  'the template is valid: %#',
  (parameters) => {
    expect(faultsOf(TEMPLATE, parameters)).toEqual([])
  },
)

test.each([
  ['"supportCredentials"', '"supportsCredentials"', 'supportsCredentials'],
  ['"httpsOnly"', '"httpOnly"', 'httpOnly'],
  ['"perInstanceConcurrency"', '"perInstanceConcurency"', 'perInstanceConcurency'],
  ['"allowSharedKeyAccess"', '"allowSharedKeyAcess"', 'allowSharedKeyAcess'],
  ['"prefixMatch"', '"prefixMatches"', 'prefixMatches'],
  ['"allow"', '"allowed"', 'allowed'],
  ['"principalType"', '"principleType"', 'principleType'],
  ['"dailyQuotaGb"', '"dailyQuota"', 'dailyQuota'],
  ['"blobContainer"', '"container"', 'deployment/storage/type'],
  ['"apiVersion": "2022-04-01"', '"apiVersion": "2022-04-02"', 'apiVersion'],
  ['"type": "Lifecycle",', '', '"missingProperty":"type"'],
  ['"instanceMemoryMB": 2048,', '', 'lacks properties.functionAppConfig.scaleAndConcurrency.instanceMemoryMB'],
  ['storageAccounts/managementPolicies', 'storageAccounts/managementPolicy', 'managementPolicy'],
  [`"[variables('expiryDays')]"`, `"[string(variables('expiryDays'))]"`, 'daysAfterModificationGreaterThan'],
  [`"[string(parameters('retentionHours'))]"`, `"[parameters('retentionHours')]"`, 'PACTHOST_RETENTION_HOURS'],
])('%s as %s is caught', (right, wrong, fault) => {
  expect(faultsOf(planted(right, wrong)).join('\n')).toContain(fault)
})
