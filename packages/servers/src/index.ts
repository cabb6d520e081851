export * from './binaries.js';
export * from './ports.js';
export * from './postgres.js';
export { findOnPath, runProgram } from './programs.js';
export * from './redis.js';
export { endLeftover, type Launch, Supervised } from './supervised.js';
