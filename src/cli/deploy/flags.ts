import { type Command, Option } from 'commander'
import { UsageError } from '../../base/usage-error.ts'
import type { Cloud } from './cloud.ts'
import { DRY_RUN_FOLDER } from './deploy.ts'

const COMMON_FLAGS: Cloud['flags'] = {
  name: {
    help: 'Names this deployment; the same name updates it',
    default: 'pacthost',
    value: {
      placeholder: 'NAME',
      pattern: /^[a-z][a-z0-9-]{1,30}[a-z0-9]$/,
      expected: '3 to 32 lower-case letters, digits and inner hyphens, starting with a letter',
    },
  },
  open: { help: 'Deploy without an access key: anyone with the URL can call the mock' },
  'dry-run': { help: `Write the files to ${DRY_RUN_FOLDER}/ and print the steps; needs no tool and no network` },
}

export function addCloudFlags(command: Command, cloud: Cloud): Command {
  for (const [name, { help, value, default: preset }] of Object.entries({ ...cloud.flags, ...COMMON_FLAGS })) {
    const option = new Option(value ? `--${name} <${value.placeholder}>` : `--${name}`, help).default(preset, preset)
    if (value) {
      option.argParser((text) => {
        if (value.pattern.test(text)) return text
        throw new UsageError(`--${name} must be ${value.expected}, not ${JSON.stringify(text)}.`)
      })
    }
    command.addOption(option)
  }
  return command
}
