import type { TransformDefinition } from '@weir/core';
import { select } from './select.js';
import { where } from './where.js';

export const transforms: readonly TransformDefinition[] = [select, where];
