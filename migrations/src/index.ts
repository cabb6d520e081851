import { Backbone1798166400000 } from './1798166400000-backbone.js';

/** Oldest first. One that has been released is never edited: add another. */
import { Jobs1798174800000 } from './1798174800000-jobs.js';

export const migrations = [Backbone1798166400000, Jobs1798174800000];
