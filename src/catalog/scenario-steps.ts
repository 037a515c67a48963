// Spring's numbered files know nothing of one another, so their states are worked out here, as Spring names them.

import { memo } from '../base/memo.ts'
import type { Interaction } from '../contract/interaction.ts'
import { FIRST_STATE, type ScenarioStep } from '../contract/scenario.ts'
import { NotOpen } from './served-file.ts'
import type { View } from './view.ts'

const NUMBERED = /^\d+_.*\.(?:ya?ml|groovy)$/is

const numberedFilesOf = memo((_: View) => new Map<string, readonly string[]>())

const folderOf = (key: string): string => key.slice(0, key.lastIndexOf('/') + 1)

const nameOf = (key: string): string => key.slice(folderOf(key).length)

const stateAt = (order: number): string => (order === 0 ? FIRST_STATE : `Step${order}`)

/** Undefined for an interaction that neither depends on a scenario nor changes one. */
export function stepOf(view: View, interaction: Interaction): ScenarioStep | undefined {
  const { scenario } = interaction
  if (scenario?.numberedFile === undefined) return scenario
  const files = numberedFilesBeside(view, interaction, scenario.name)
  if (files.length < 2) return undefined
  const order = files.indexOf(scenario.numberedFile)
  return { ...scenario, requires: stateAt(order), next: order < files.length - 1 ? stateAt(order + 1) : undefined }
}

function numberedFilesBeside(view: View, { file }: Interaction, name: string): readonly string[] {
  const known = numberedFilesOf(view)
  const key = `${file}\n${name}`
  if (!known.has(key)) {
    const isStep = (other: string): boolean => folderOf(other) === folderOf(file) && NUMBERED.test(nameOf(other))
    const files = view.files.filter((other) => other.key === file || isStep(other.key))
    if (!files.every(({ isOpen }) => isOpen)) throw new NotOpen(files)
    const stubs = files.flatMap(({ contract }) => [...contract.interactions, ...(contract.leftOut ?? [])])
    const names = stubs.flatMap(({ scenario }) => (scenario?.name === name && scenario.numberedFile) || [])
    // A broken file keeps its turn, or the next one would answer in its place.
    const broken = isStep(file) ? view.unserved.map((one) => one.file).filter(isStep) : []
    known.set(key, [...new Set([...names, ...broken.map(nameOf)])].sort())
  }
  return known.get(key) ?? []
}
