import type { SparkFunction } from './define.ts';

export const DATES: SparkFunction[] = [];
