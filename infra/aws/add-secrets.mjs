// Loaded into the CDK command before it starts. CDK takes several parameters only as arguments, and other
// users of a machine can read a command line; arguments added inside the process are not on it.
import { basename } from 'node:path'

// NODE_OPTIONS loads this into whatever starts CDK, too.
if (basename(process.argv[1] ?? '') === 'cdk') {
  for (const [parameter, value] of Object.entries(JSON.parse(process.env.PACTHOST_CDK_PARAMETERS))) {
    process.argv.push('--parameters', `${parameter}=${value}`)
  }
}
