// Spring's numbered files know nothing of one another, so their states are worked out here, as Spring names them.

import { memo } from '../base/memo.ts'
import type { Interaction } from '../contract/interaction.ts'
import { FIRST_STATE, type ScenarioStep } from '../contract/scenario.ts'
import { NotOpen } from './served-file.ts'
import type { View } from './view.ts'

const numberedFilesOf = memo((_: View) => new Map<string, readonly string[]>())

const folderOf = (key: string): string => key.slice(0, key.lastIndexOf('/') + 1)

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
    const isNumbered = (other: string): boolean => /^\d+_/.test(other.slice(folderOf(other).length))
    const files = view.files.filter(
      (other) => other.key === file || (folderOf(other.key) === folderOf(file) && isNumbered(other.key)),
    )
    if (!files.every(({ isOpen }) => isOpen)) throw new NotOpen(files)
    const stubs = files.flatMap(({ contract }) => [...contract.interactions, ...(contract.leftOut ?? [])])
    const names = stubs.flatMap(({ scenario }) => (scenario?.name === name && scenario.numberedFile) || [])
    known.set(key, [...new Set(names)].sort())
  }
  return known.get(key) ?? []
}
