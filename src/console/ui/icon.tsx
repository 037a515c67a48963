import type { VNode } from 'preact'

const PATHS = {
  brand: 'M4 6h8l-2-2M12 10H4l2 2',
  reload: 'M13 8a5 5 0 1 1-1.6-3.7L13 6M13 2.5V6H9.5',
  lock: 'M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2',
  search: 'M11 7a4 4 0 1 1-8 0 4 4 0 0 1 8 0M10 10l3.5 3.5',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3v-.5h-8v8H3',
  done: 'M3 8.5l3.2 3L13 4.5',
  upload: 'M8 10.5v-8M5 5.5l3-3 3 3M2.5 10.5v3h11v-3',
  download: 'M8 2.5v8M5 7.5l3 3 3-3M2.5 10.5v3h11v-3',
  delete: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  history: 'M13.5 8a5.5 5.5 0 1 1-11 0 5.5 5.5 0 0 1 11 0M8 5v3l2 1.5',
  close: 'M4 4l8 8M12 4l-8 8',
  unknown: 'M5 5.5a3 3 0 1 1 4.5 2.6C8.5 8.7 8 9 8 10.2M8 13.2v.1',
  back: 'M9.5 3.5L5 8l4.5 4.5',
}

export function Icon({ name }: { readonly name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  )
}
