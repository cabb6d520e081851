export * from './folders.js';
export * from './servers.js';
export * from './until.js';
export * from './receiver.js';
