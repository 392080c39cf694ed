// The package's build for Node is CommonJS, which fails inside a bundle that is an ES module.
export { parse, stringify } from 'yaml';
