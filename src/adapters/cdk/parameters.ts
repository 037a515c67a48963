// The CloudFormation parameters that carry the secrets. Needs no CDK, since `pacthost deploy` has none.
import { CREDENTIALS, REQUIRED_SECRETS, SECRET_SETTINGS, SHORTEST_SECRET } from '../../settings/deployed.ts'
import { SETTINGS, type SettingName } from '../../settings/table.ts'

export interface SecretParameter {
  readonly setting: SettingName
  /** `accessKey` has the parameter `AccessKey`. */
  readonly id: string
  readonly description: string
  /** Absent if required: CloudFormation itself refuses a deployment that lacks such a parameter. */
  readonly default?: ''
  readonly allowedPattern?: string
  readonly constraintDescription?: string
}

/** One for each secret setting. An open mock has none for the access key. */
export function secretParameters(open: boolean): SecretParameter[] {
  return SECRET_SETTINGS.filter((setting) => !(open && setting === 'accessKey')).map((setting) => {
    const id = setting.replace(/^./, (first) => first.toUpperCase())
    const parameter = { setting, id, description: SETTINGS[setting].help }
    if (!CREDENTIALS.includes(setting)) return { ...parameter, default: '' }

    const pattern = `[!-~]{${SHORTEST_SECRET},}`
    const constraintDescription = `must be at least ${SHORTEST_SECRET} printable ASCII characters, without spaces`
    return !open && REQUIRED_SECRETS.includes(setting)
      ? { ...parameter, constraintDescription, allowedPattern: `^${pattern}$` }
      : { ...parameter, constraintDescription, allowedPattern: `^(${pattern})?$`, default: '' }
  })
}
