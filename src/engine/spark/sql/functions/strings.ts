import type { SparkFunction } from './define.ts';

export const STRINGS: SparkFunction[] = [];
