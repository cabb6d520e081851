export * from './disk/disk-channel.js';
export * from './disk/file-checkpoints.js';
export * from './memory-checkpoints.js';
export * from './pipeline.js';
export * from './run-pipeline.js';
export * from './source-rows.js';
export * from './stages.js';
export * from './tally-book.js';
