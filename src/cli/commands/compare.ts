import { readFileSync, statSync } from 'node:fs'
import type { Command } from 'commander'
import { messageOf } from '../../base/log.ts'
import { UsageError } from '../../base/usage-error.ts'
import { readOpenApi } from '../../verify/compare/openapi-file.ts'
import { addCheckFlags, type CheckFlags, checkPaths } from '../checks.ts'
import { printWarning } from '../output.ts'

async function compare(paths: string[], { openapi: path, ...flags }: CheckFlags & { openapi: string }): Promise<void> {
  if (!paths.length) throw new UsageError('name a PATH')
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats || stats.isDirectory()) throw new UsageError(`--openapi ${path} is not a file`)
  const document = readOpenApi(path, readFileSync(path), printWarning)
  const { createComparison } = await import('../../verify/compare/comparator.ts')
  const check = await createComparison(document).catch((error: unknown) => {
    throw new Error(`${path} cannot be used: ${messageOf(error)}`)
  })
  await checkPaths('compare', paths, flags, check)
}

export function define(command: Command): void {
  command.requiredOption('--openapi <FILE>', "The provider's Swagger 2 or OpenAPI 3 document, in JSON or YAML")
  addCheckFlags(command).action(compare)
}
