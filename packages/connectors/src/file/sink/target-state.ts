import { type LoadTarget, NewerFormatError } from '@weir/core';

/** Covers all that is in a work folder: its names, its spools and its plan. */
export const WORK_FORMAT = 1;

/** The path of the load's work folder, and what the names of its files start with. */
export type TargetState = { format: number; work: string; stem: string };

export function stateOf(target: LoadTarget | undefined): TargetState {
  const state = target?.state as TargetState;
  if (state.format > WORK_FORMAT) throw new NewerFormatError(`${state.work} has format ${state.format}.`);
  return state;
}
