// Loaded late in place of the package itself, whose named exports a bundler loses in a dynamic import of CommonJS.
export { argon2id, scrypt } from 'hash-wasm';
