// Writes the published types of pacthost/client as plain interfaces, in which each field carries its description.
// The compiler's own declarations are as correct, but would send a reader through the schemas.
import { writeFileSync } from 'node:fs'
import { exportsOf } from './compiled-imports.mjs'

const { openApiDocument } = await exportsOf('src/api/openapi.ts')
const { schemas } = openApiDocument('').components

const without = ({ properties, ...schema }, isLeftOut) => ({
  ...schema,
  properties: Object.fromEntries(Object.entries(properties).filter(([name, field]) => !isLeftOut(name, field))),
})

/** By their names in src/client/types.ts. What they refer to is added as it is met. */
const declared = new Map([
  ['StateChange', schemas.StateChange],
  ['RunSettings', without(schemas.RunSettings, (_, field) => field.readOnly)],
  ['JournalEntry', schemas.JournalEntry],
  ['Report', schemas.Report],
  ['TriggerOptions', without(schemas.Trigger, (name) => name === 'run')],
  ['TriggeredMessage', schemas.Triggered],
  ['Mismatch', schemas.Closest.properties.mismatches.items],
])

const comment = ({ description }, indent) => (description ? `${indent}/** ${description} */\n` : '')

function typeOf(schema, indent) {
  if (schema.$ref) {
    const name = schema.$ref.split('/').at(-1)
    declared.set(name, schemas[name])
    return name
  }
  if (schema.enum) return schema.enum.map((word) => `'${word}'`).join(' | ')
  if (schema.anyOf) return schema.anyOf.map((one) => typeOf(one, indent)).join(' | ')
  if (Array.isArray(schema.type)) return schema.type.map((type) => typeOf({ ...schema, type }, indent)).join(' | ')
  if (schema.type === 'array') return `ReadonlyArray<${typeOf(schema.items, indent)}>`
  if (schema.type === 'object') return objectOf(schema, indent)
  return schema.type === 'integer' ? 'number' : (schema.type ?? 'unknown')
}

function objectOf({ properties, required = [], additionalProperties = {} }, indent) {
  if (!properties) return `Readonly<Record<string, ${typeOf(additionalProperties, indent)}>>`
  const inner = `${indent}  `
  const fields = Object.entries(properties).map(([name, field]) => {
    const mark = required.includes(name) ? '' : '?'
    return `${comment(field, inner)}${inner}readonly ${name}${mark}: ${typeOf(field, inner)}\n`
  })
  return `{\n${fields.join('')}${indent}}`
}

let text = ''
for (const [name, schema] of declared) {
  const opening = schema.type === 'object' ? `interface ${name}` : `type ${name} =`
  text += `${comment(schema, '')}export ${opening} ${typeOf(schema, '')}\n\n`
}
writeFileSync(process.argv[2], text)
