import { LIMITS } from '../../base/limits.ts'
import { quoted } from '../../base/words.ts'
import type { Interaction, RandomDelay } from '../../contract/interaction.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { delayIn, type Given, objectIn, textIn } from '../stubs/values.ts'

export type Delay = Pick<Interaction, 'delayMilliseconds' | 'randomDelay'>

/** A response's fixed delay and its distribution, which add up. */
export function readDelays(raw: JsonObject, place: Place): Delay {
  const fixed = delayIn(raw.fixedDelayMilliseconds, place.at('fixedDelayMilliseconds')) ?? 0
  const at = place.at('delayDistribution')
  const distribution = objectIn(raw.delayDistribution ?? { type: 'fixed' }, at)
  if (distribution.type === 'fixed') {
    return { delayMilliseconds: delayIn(fixed + (delayIn(distribution.milliseconds, at.at('milliseconds')) ?? 0), at) }
  }
  const randomDelay = readRandomDelay(distribution, fixed, at)
  const median = randomDelay.type === 'uniform' ? (randomDelay.lower + randomDelay.upper) / 2 : randomDelay.median
  return { delayMilliseconds: delayIn(fixed + Math.round(median), at), randomDelay }
}

function readRandomDelay(raw: JsonObject, fixed: number, place: Place): RandomDelay {
  const type = textIn(raw.type, place.at('type'))
  if (type === 'uniform') {
    const lower = delayIn(raw.lower, place.at('lower')) ?? 0
    const upper = delayIn(raw.upper, place.at('upper')) ?? 0
    return lower <= upper ? { type, fixed, lower, upper } : place.at('upper').fail('must not be below lower')
  }
  if (type !== 'lognormal') return place.unsupported(`the random delay ${quoted(type)}`)
  const median = amountIn(raw.median, place.at('median'))
  const max = raw.maxValue == null ? undefined : amountIn(raw.maxValue, place.at('maxValue'))
  if (max !== undefined && max < median) place.at('maxValue').fail('must not be below the median')
  return { type, fixed, median, sigma: amountIn(raw.sigma, place.at('sigma')), max: max ?? LIMITS.delayMilliseconds }
}

function amountIn(value: Given, place: Place): number {
  const amount = Number(textIn(value ?? 0, place))
  return amount >= 0 && Number.isFinite(amount) ? amount : place.fail('must be a number, and not negative')
}
