// Loaded into the CDK command before it starts. CDK takes several parameters only as arguments, and other
// users of a machine can read a command line; arguments added inside the process are not on it.
import { PARAMETERS } from './parameters.ts'

for (const [variable, parameter] of Object.entries(PARAMETERS)) {
  const value = process.env[variable]?.trim()
  if (value) process.argv.push('--parameters', `${parameter}=${value}`)
}
