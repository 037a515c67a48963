import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { anchorsOf, linksOf } from './markdown.ts'

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => pattern.test(path) && !path.includes('node_modules'))

const MANUAL = filesIn('docs', /\.md$/)
const PAGES = ['README.md', 'examples/README.md', ...MANUAL]

function isBroken(link, page) {
  const [path, anchor] = link.split('#')
  const target = path ? join(dirname(page), path) : page
  return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
}

test.each(PAGES)('no link or anchor in %s is broken', (page) => {
  expect(linksOf(page).filter((link) => isBroken(link, page))).toEqual([])
})

test('every page is a guide, a reference or about internals, and the README lists it', () => {
  expect(MANUAL.filter((page) => !/^docs\/(?:guides|reference|internals)\//.test(page))).toEqual([])
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(MANUAL))
})

test('the pages that the code names exist', () => {
  const code = ['src', 'test', 'scripts', 'bench', 'infra'].flatMap((folder) => filesIn(folder, /\.(?:tsx?|mjs|sh)$/))
  const named = code.flatMap((file) => readFileSync(file, 'utf8').match(/(?<![\w/])docs\/[\w/-]+\.md/g) ?? [])
  expect(named).not.toEqual([])
  expect(named.filter((page) => !existsSync(page))).toEqual([])
})
