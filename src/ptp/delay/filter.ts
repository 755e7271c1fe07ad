import type { LinkDelayFilterConfig } from '../config.ts';
import { RunningMean } from './running-mean.ts';
import { SlidingMean } from './sliding-mean.ts';

export interface LinkDelayFilter {
  /** Takes a measurement, and returns the new mean. */
  update(delayNs: number): number;
  reset(): void;
}

export const createLinkDelayFilter = ({ type, window }: LinkDelayFilterConfig): LinkDelayFilter =>
  type === 'running' ? new RunningMean(window) : new SlidingMean(window);
