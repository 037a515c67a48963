import { messageOf } from '../../base/log.ts'
import { CHECK_OPTIONS, runChecks } from '../checks/run-checks.ts'
import { readOpenApi } from '../compare/openapi-file.ts'
import { type Command, type Input, UsageError } from '../support/command.ts'

async function run(input: Input): Promise<number> {
  const path = input.one('openapi')
  if (!path) throw new UsageError('compare needs --openapi, with a Swagger 2 or OpenAPI 3 file')
  const document = readOpenApi(path)
  const { createComparison } = await import('../compare/comparator.ts')
  const check = await createComparison(document).catch((error: unknown) => {
    throw new Error(`${path} cannot be used: ${messageOf(error)}`)
  })
  return runChecks('compare', input, check)
}

export const command: Command = {
  usage: 'PATH… --openapi FILE [OPTIONS]',
  options: {
    openapi: { placeholder: 'FILE', help: "The provider's Swagger 2 or OpenAPI 3 document, in JSON or YAML" },
    ...CHECK_OPTIONS,
  },
  settings: ['extension'],
  run,
}
