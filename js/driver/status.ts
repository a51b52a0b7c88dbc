// Reads the status of a step, which `wire.rs` describes.
import { STATUS } from '../wire.js';

/** Why the step ended: one of the kinds in `STATUS`. */
export const kindOfStatus = (status: number): number => status % STATUS.hasAbsorbed;

/** Whether a status has one of the flags in `STATUS`. */
export const hasFlag = (status: number, flag: number): boolean => ((status % STATUS.scale) & flag) !== 0;

/** How many bytes of output have not been taken. */
export const readyBytes = (status: number): number => Math.floor(status / STATUS.scale);
