export * from './job-rig.js';
export * from './memory-sink.js';
export * from './memory-source.js';
