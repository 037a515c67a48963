import { queueAddresses } from '../../../settings/deployed.ts'
import type { Deployment } from '../cloud.ts'

/** The resource ids of the queues that are message targets. Their accounts may be in any resource group. */
export function queueIdsOf(deployment: Deployment, az: (words: string) => string): string[] {
  return queueAddresses(deployment).map((address) => {
    const { hostname: account, pathname } = new URL(address)
    const found = az(`storage account show --name ${account} --query id --output tsv`).trim()
    const placeholder = `/subscriptions/SUBSCRIPTION/resourceGroups/GROUP/providers/Microsoft.Storage/storageAccounts/${account}`
    return `${deployment.dryRun ? placeholder : found}/queueServices/default/queues${pathname}`
  })
}
