export * from './database.js';
export * from './http.js';
export * from './job-worker.js';
export * from './key-ring.js';
export * from './logger.js';
export * from './member.js';
export * from './role.js';
