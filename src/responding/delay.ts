import { LIMITS } from '../base/limits.ts'
import { type Random, randomInt } from '../base/random.ts'
import type { Interaction, RandomDelay } from '../contract/interaction.ts'
import { sourceFor } from './generators/source.ts'

/** How often WireMock draws again before it cuts a delay down to its maximum. */
const REDRAWS = 10

/** The interaction with its delay for one answer. With a seed, that is the same every time. */
export function withDrawnDelay(interaction: Interaction, seed: string | undefined): Interaction {
  const { randomDelay } = interaction
  if (!randomDelay) return interaction
  const drawn = draw(randomDelay, sourceFor(interaction, 'delay', { seed }).random)
  return { ...interaction, delayMilliseconds: Math.min(randomDelay.fixed + drawn, LIMITS.delayMilliseconds) }
}

function draw(delay: RandomDelay, random: Random): number {
  if (delay.type === 'uniform') return randomInt(random, delay.lower, delay.upper)
  for (let attempt = 0; attempt <= REDRAWS; attempt++) {
    const drawn = Math.round(delay.median * Math.exp(delay.sigma * gaussian(random)))
    if (drawn <= delay.max) return drawn
  }
  return Math.round(delay.max)
}

/** The Box–Muller transform. */
const gaussian = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())
