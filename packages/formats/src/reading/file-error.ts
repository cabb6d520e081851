import { ConnectorError, type ErrorDetails } from '@weir/core';

export interface Place {
  readonly unit: 'line' | 'row';
  readonly position: number;
}

/** An error about a file's content, which trying again cannot mend. */
export function fileError(file: string, details: ErrorDetails, place?: Place): ConnectorError {
  const where = place === undefined ? file : `${file}, ${place.unit} ${place.position}`;
  return new ConnectorError({ ...details, problem: `${where}: ${details.problem}`, retryable: false });
}
