import { parseXml } from '@rgrove/parse-xml'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fill, templateOf } from '../../src/responding/templates/template.ts'
import { fuzz } from '../support/fuzz.ts'

const template = (contentType, text) =>
  templateOf({ value: { kind: 'text', text }, contentType, rules: [], generators: [] }, (_, place) => [...place])

it('finds every JSON value at its path', () => {
  fuzz(
    fc.property(fc.jsonValue(), fc.nat(2), (value, indent) => {
      const text = JSON.stringify(value, null, indent)
      for (const [{ start, end }, path] of template('application/json', text).slots) {
        expect(JSON.parse(text.slice(start, end))).toEqual(path.reduce((inner, step) => inner[step], JSON.parse(text)))
      }
    }),
  )
})

it('writes any text into XML so that it reads back, or declines', () => {
  const { text, slots } = template('text/xml', `<!DOCTYPE a [<!ELEMENT a ANY>]><a b='&lt;'/>`)
  expect(slots.map(([slot]) => slot.example)).toEqual(['<', ''])
  fuzz(
    fc.property(fc.string({ unit: 'binary' }), (value) => {
      fc.pre(slots[0][0].write(value) !== undefined)
      const { root } = parseXml(
        fill(
          text,
          slots.map(([slot]) => [slot, slot.write(value)]),
        ),
      )
      expect([root.attributes.b, root.text]).toEqual([value, value])
    }),
  )
})

it('keeps slots within any text, however broken', () => {
  const unit = fc.constantFrom(
    '<a',
    '</a',
    '>',
    '/>',
    ' b="',
    '"',
    '<!--',
    '<![CDATA[',
    ']]>',
    '&#x',
    ';',
    '=',
    '&',
    '[',
    '<?',
  )
  const type = fc.constantFrom('text/xml', 'application/json', 'application/x-www-form-urlencoded')
  fuzz(
    fc.property(type, fc.string({ unit, size: 'medium' }), (type, text) => {
      const slots = template(type, text)?.slots ?? []
      expect(
        fill(
          text,
          slots.map(([slot]) => [slot, text.slice(slot.start, slot.end)]),
        ),
      ).toBe(text)
    }),
  )
})
