import { Refusal } from '../api/refusal.ts'

/** A 400, because that is the only status whose explanation every client prints. */
export const leftToBroker = (missing: string): Refusal =>
  new Refusal(400, 'Not supported', `pacthost ${missing}. That needs a Pact Broker or PactFlow.`)
