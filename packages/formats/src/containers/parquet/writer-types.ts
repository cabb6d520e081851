import type { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import type { writeMetadata } from 'hyparquet-writer/src/metadata.js';

// The writing library has its own version of the reading one, whose types it does not export.

export type PageHeader = Parameters<typeof writePageHeader>[1];
export type RowGroup = Parameters<typeof writeMetadata>[1]['row_groups'][number];
export type ColumnChunk = RowGroup['columns'][number];
