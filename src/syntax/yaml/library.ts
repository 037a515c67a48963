// A module of its own, so that a bundle has only these parts of the library.
export { EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml'
