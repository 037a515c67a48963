// A module of its own, which loads with the first jar. The package's build for Node needs Node's own modules.
export { Inflate } from 'fflate/browser'
