import { Backbone1798166400000 } from './1798166400000-backbone.js';

/** Oldest first. One that has been released is never edited: add another. */
export const migrations = [Backbone1798166400000];
