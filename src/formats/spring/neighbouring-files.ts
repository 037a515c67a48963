// What a Spring project's files mean to one another.
import type { Problem } from '../../contract/interaction.ts'
import { isGroovyKey } from './keys.ts'

/** A stubs jar holds what Spring made of its provider's Groovy contracts, also of those that are left out here. */
export const isSourceOf = (key: string, other: string): boolean => isGroovyKey(key) && /\.jar$/i.test(other)

/** Tests and build scripts lie among Groovy contracts, and are passed over like any file that is not wanted. */
export const isOtherCode = (key: string, problem: Problem | undefined): boolean =>
  problem?.severity === 'warning' && problem.kind === 'not-a-contract' && isGroovyKey(key)
