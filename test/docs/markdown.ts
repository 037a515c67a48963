// Reads the parts of the manual's pages that the tests check.
import { readFileSync } from 'node:fs'

const FENCED = /^```(.*)\n([\s\S]*?)^```$/gm

/** A page's fenced blocks. After its language, a fence may say `skip` or `file=PATH`. */
export function blocksOf(page) {
  return [...readFileSync(page, 'utf8').matchAll(FENCED)].map(([, label, text]) => {
    const [language, option] = label.split(' ')
    return { language, text, skip: option === 'skip', file: /^file=(.+)/.exec(option ?? '')?.[1] }
  })
}

const proseOf = (page) => readFileSync(page, 'utf8').replace(FENCED, '')

/** Where a page's links and images lead, within the repository. */
export function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '')
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link).filter((link) => !/^https?:/.test(link))
}

/** The anchors that GitHub gives to a page's headings. */
export function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}
